//! Shows a right answer to all nine questions, with a stack machine in place of recursion.

use std::collections::BTreeSet;
use std::rc::Rc;

use expressions::{ArbreEval as A, Env, Erreur, Evaluateur, Valeur as V};

pub struct Solution;

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Result<V, Erreur> {
        env.iter()
            .find_map(|(name, value)| (name == x).then(|| value.clone()))
            .ok_or_else(|| Erreur::BadArg(x.into()))
    }

    fn eval_all(env: &Env, e: &A) -> Result<V, Erreur> {
        let mut machine = Machine::default();
        machine.schedule(env, &Rc::new(e.clone()));
        while let Some(task) = machine.tasks.pop() {
            match task {
                Task::Start(env, e) => machine.start(env, e),
                Task::Finish(env, e) => machine.finish(&env, &e)?,
            }
        }
        Ok(machine.values.remove(0))
    }

    fn list_var_libres(e: &A) -> Vec<String> {
        let mut free = BTreeSet::new();
        let mut pending = vec![(e, Vec::new())];
        while let Some((e, bound)) = pending.pop() {
            pending.extend(operands(e).into_iter().map(|e| (&**e, bound.clone())));
            match e {
                A::Nom(x) if !bound.contains(&x) => free.extend([x.clone()]),
                A::Decl(x, _, body) | A::Fct(x, body) => {
                    pending.push((body, [bound, vec![x]].concat()));
                }
                A::Fctrec(f, x, body) => pending.push((body, [bound, vec![f, x]].concat())),
                A::Altern(_, yes, no) => pending.extend([(&**yes, bound.clone()), (no, bound)]),
                _ => {}
            }
        }
        free.into_iter().collect()
    }

    fn analyser(texte: &str) -> Result<A, Erreur> {
        let tree = Tokens::of(texte).and_then(|mut tokens| {
            let tree = tokens.level(0)?;
            tokens.0.is_empty().then_some(tree)
        });
        tree.map(Rc::unwrap_or_clone).ok_or_else(|| Erreur::Failure("syntax error".into()))
    }
}

/// The parts of `e` that are always evaluated, in the environment of `e`.
fn operands(e: &A) -> Vec<&Rc<A>> {
    match e {
        A::Cste(_) | A::Nom(_) | A::Fct(..) | A::Fctrec(..) => vec![],
        A::Non(a) | A::Decl(_, a, _) | A::Altern(a, _, _) => vec![a],
        A::Plus(a, b) | A::Moins(a, b) | A::Mult(a, b) | A::Div(a, b) => vec![a, b],
        A::Inf(a, b) | A::Eq(a, b) | A::Et(a, b) | A::Ou(a, b) | A::Appl(a, b) => vec![a, b],
    }
}

enum Task {
    Start(Env, Rc<A>),
    /// The values of the operands are on top of the stack.
    Finish(Env, Rc<A>),
}

#[derive(Default)]
struct Machine {
    tasks: Vec<Task>,
    values: Vec<V>,
}

impl Machine {
    fn schedule(&mut self, env: &Env, e: &Rc<A>) {
        self.tasks.push(Task::Start(env.clone(), e.clone()));
    }

    fn start(&mut self, env: Env, e: Rc<A>) {
        self.tasks.push(Task::Finish(env.clone(), e.clone()));
        for operand in operands(&e).into_iter().rev() {
            self.schedule(&env, operand);
        }
    }

    fn finish(&mut self, env: &Env, e: &A) -> Result<(), Erreur> {
        let values = self.values.split_off(self.values.len() - operands(e).len());
        let bind = |env: &Env, x: &String, v: &V| env.cons((x.clone(), v.clone()));
        match (e, &values[..]) {
            (A::Decl(x, _, body), [v]) => self.schedule(&bind(env, x, v), body),
            (A::Altern(_, yes, no), [V::Vbool(b)]) => self.schedule(env, if *b { yes } else { no }),
            (A::Appl(..), [V::Vf(x, body, saved), v]) => self.schedule(&bind(saved, x, v), body),
            (A::Appl(..), [closure @ V::Vfrec(f, x, body, saved), v]) => {
                self.schedule(&bind(&bind(saved, f, closure), x, v), body);
            }
            _ => self.values.push(compute(env, e, &values)?),
        }
        Ok(())
    }
}

fn compute(env: &Env, e: &A, values: &[V]) -> Result<V, Erreur> {
    Ok(match (e, values) {
        (A::Cste(n), _) => V::Vint(*n),
        (A::Nom(x), _) => Solution::valeur_de(x, env).map_err(|_| Erreur::Failure(x.clone()))?,
        (A::Fct(x, body), _) => V::Vf(x.clone(), body.clone(), env.clone()),
        (A::Fctrec(f, x, body), _) => V::Vfrec(f.clone(), x.clone(), body.clone(), env.clone()),
        (A::Plus(..), [V::Vint(a), V::Vint(b)]) => V::Vint(a + b),
        (A::Moins(..), [V::Vint(a), V::Vint(b)]) => V::Vint(a - b),
        (A::Mult(..), [V::Vint(a), V::Vint(b)]) => V::Vint(a * b),
        (A::Div(..), [V::Vint(_), V::Vint(0)]) => return Err(Erreur::DivisionParZero),
        (A::Div(..), [V::Vint(a), V::Vint(b)]) => V::Vint(a / b),
        (A::Inf(..), [V::Vint(a), V::Vint(b)]) => V::Vbool(a <= b),
        (A::Eq(..), [V::Vint(a), V::Vint(b)]) => V::Vbool(a == b),
        (A::Eq(..), [V::Vbool(a), V::Vbool(b)]) => V::Vbool(a == b),
        (A::Non(_), [V::Vbool(a)]) => V::Vbool(!a),
        (A::Et(..), [V::Vbool(a), V::Vbool(b)]) => V::Vbool(a & b),
        (A::Ou(..), [V::Vbool(a), V::Vbool(b)]) => V::Vbool(a | b),
        _ => return Err(Erreur::ErreurDeType("no rule applies".into())),
    })
}

type Node = fn(Rc<A>, Rc<A>) -> A;

/// Loosest first. The first two associate to the right.
const LEVELS: [&[(&str, Node)]; 5] = [
    &[("||", A::Ou)],
    &[("&&", A::Et)],
    &[("=", A::Eq), ("<=", A::Inf)],
    &[("+", A::Plus), ("-", A::Moins)],
    &[("*", A::Mult), ("/", A::Div)],
];
const SYMBOLS: &str = "-> <= && || + - * / = ( )";
const KEYWORDS: &str = "let in if then else fun function rec not true false";

/// The tokens left to read, the next one last.
struct Tokens<'a>(Vec<&'a str>);

impl<'a> Tokens<'a> {
    fn of(mut text: &'a str) -> Option<Self> {
        let in_word = |c: char| c.is_ascii_alphanumeric() || "_'".contains(c);
        let mut tokens = Vec::new();
        let mut comments = 0;
        while let Some(c) = text.chars().next() {
            let length = if text.starts_with("(*") {
                comments += 1;
                2
            } else if comments > 0 && text.starts_with("*)") {
                comments -= 1;
                2
            } else if comments > 0 || c.is_ascii_whitespace() {
                c.len_utf8()
            } else {
                let symbol = SYMBOLS.split(' ').find(|symbol| text.starts_with(symbol));
                let word = text.split(|c| !in_word(c)).next();
                let token = symbol.or(word).filter(|token| !token.is_empty())?;
                tokens.push(token);
                token.len()
            };
            text = &text[length..];
        }
        tokens.reverse();
        (comments == 0).then_some(Tokens(tokens))
    }

    fn eat(&mut self, token: &str) -> bool {
        self.0.pop_if(|next| *next == token).is_some()
    }

    fn name(&mut self) -> Option<String> {
        self.0.pop_if(|next| is_name(next)).map(String::from)
    }

    fn behind(&mut self, token: &str) -> Option<Rc<A>> {
        if self.eat(token) { self.level(0) } else { None }
    }

    fn level(&mut self, n: usize) -> Option<Rc<A>> {
        let Some(operators) = LEVELS.get(n) else {
            return self.operand().map(Rc::new);
        };
        let mut tree = self.level(n + 1)?;
        while let Some((_, node)) = operators.iter().find(|(symbol, _)| self.eat(symbol)) {
            tree = Rc::new(node(tree, self.level(if n < 2 { n } else { n + 1 })?));
        }
        Some(tree)
    }

    fn operand(&mut self) -> Option<A> {
        Some(if self.eat("let") {
            A::Decl(self.name()?, self.behind("=")?, self.behind("in")?)
        } else if self.eat("if") {
            A::Altern(self.level(0)?, self.behind("then")?, self.behind("else")?)
        } else if self.eat("fun") || self.eat("function") {
            A::Fct(self.name()?, self.behind("->")?)
        } else if self.eat("rec") {
            A::Fctrec(self.name()?, self.name()?, self.behind("=")?)
        } else if self.eat("-") {
            A::Cste(format!("-{}", self.0.pop()?).parse().ok()?)
        } else {
            let mut tree = match self.eat("not") {
                true => A::Non(self.atom()?.into()),
                false => self.atom()?,
            };
            while self.0.last().is_some_and(|next| starts_atom(next)) {
                tree = A::Appl(tree.into(), self.atom()?.into());
            }
            tree
        })
    }

    fn atom(&mut self) -> Option<A> {
        match self.0.pop()? {
            "(" => self.level(0).filter(|_| self.eat(")")).map(Rc::unwrap_or_clone),
            "true" => Some(A::Eq(A::Cste(0).into(), A::Cste(0).into())),
            "false" => Some(A::Eq(A::Cste(0).into(), A::Cste(1).into())),
            token if is_name(token) => Some(A::Nom(token.into())),
            token => token.parse().ok().map(A::Cste),
        }
    }
}

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_lowercase() || c == '_')
        && !KEYWORDS.split(' ').any(|keyword| keyword == token)
}

fn starts_atom(token: &str) -> bool {
    is_name(token) || token.parse::<i64>().is_ok() || ["(", "true", "false"].contains(&token)
}
