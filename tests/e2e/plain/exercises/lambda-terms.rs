#[derive(Clone)]
pub enum Term {
    Var(String),
    Lam { x: String, body: Box<Self> },
    App(std::rc::Rc<Term>, std::rc::Rc<Term>),
}

pub fn body(term: Term) -> Term {
    match term {
        Term::Lam { x, body } if !x.is_empty() => *body,
        other => other,
    }
}
