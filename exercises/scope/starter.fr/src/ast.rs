//! Les types du sujet. La notation utilise sa propre copie : n'y touchez pas.

/// Un opérateur binaire.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Op {
    /// `+`
    Add,
    /// `*`
    Mul,
}

/// Une expression. Elle a une valeur, et ne modifie rien.
#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    /// `n`
    Int(i64),
    /// `x`
    Var(String),
    /// `e1 + e2`, `e1 * e2`
    Binop(Op, Box<Expr>, Box<Expr>),
    /// `let x := e1 in e2`
    Let(String, Box<Expr>, Box<Expr>),
}

/// Une commande. Elle peut afficher, et modifier des variables.
#[derive(Debug, Clone, PartialEq)]
pub enum Cmd {
    /// `skip`
    Skip,
    /// `print e`
    Print(Expr),
    /// `x := e`
    Assign(String, Expr),
    /// `c1; c2`
    Seq(Box<Cmd>, Box<Cmd>),
    /// `if e { c1 } else { c2 }`
    If(Expr, Box<Cmd>, Box<Cmd>),
    /// `let x := e in c`
    Local(String, Expr, Box<Cmd>),
    /// `proc f { c1 } in c2`
    Proc(String, Box<Cmd>, Box<Cmd>),
    /// `f()`
    Call(String),
    /// `var x := e`, à la question 6 seulement.
    Declare(String, Expr),
}

/// Une liaison. Dans un environnement, la plus récente est la dernière.
pub type Binding = (String, i64);

/// Ce qu'une commande a fait.
#[derive(Debug, Clone, PartialEq)]
pub struct Outcome {
    /// Les entiers affichés, dans l'ordre.
    pub printed: Vec<i64>,
    /// Les liaisons reçues, dans le même ordre, avec leurs valeurs finales.
    pub env: Vec<Binding>,
}

/// Pourquoi un calcul ne peut pas continuer.
#[derive(Debug, Clone, PartialEq)]
pub enum Fault {
    /// Aucune variable de ce nom n'est visible.
    Unbound(String),
    /// Aucune procédure de ce nom n'est visible.
    UnknownProc(String),
}
