//! The model answer of the `expressions` sheet.

use expressions::ArbreEval::*;
use expressions::Erreur::*;
use expressions::Valeur::*;
use expressions::{ArbreEval, Env, Erreur, Evaluateur, Valeur};

pub struct Solution;

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {
        for (name, value) in env {
            if name == x {
                return Ok(value.clone());
            }
        }
        Err(BadArg(x.to_owned()))
    }

    fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {
        match e {
            // R1
            Cste(n) => Ok(Vint(*n)),
            // R2
            Plus(e1, e2) => {
                let (n1, n2) = (integer(env, e1)?, integer(env, e2)?);
                unless_overflow(n1.checked_add(n2))
            }
            // R3
            Nom(x) => match Self::valeur_de(x, env) {
                Err(BadArg(x)) => Err(Failure(format!("{x} is unbound"))),
                found => found,
            },
            // R4
            Moins(e1, e2) => {
                let (n1, n2) = (integer(env, e1)?, integer(env, e2)?);
                unless_overflow(n1.checked_sub(n2))
            }
            // R5
            Mult(e1, e2) => {
                let (n1, n2) = (integer(env, e1)?, integer(env, e2)?);
                unless_overflow(n1.checked_mul(n2))
            }
            // R6
            Div(e1, e2) => match (integer(env, e1)?, integer(env, e2)?) {
                (_, 0) => Err(DivisionParZero),
                (n1, n2) => unless_overflow(n1.checked_div(n2)),
            },
            // R7
            Decl(x, e1, e2) => {
                let v1 = Self::eval_all(env, e1)?;
                Self::eval_all(&env.cons((x.clone(), v1)), e2)
            }
            // R8
            Inf(e1, e2) => Ok(Vbool(integer(env, e1)? <= integer(env, e2)?)),
            Eq(e1, e2) => match (Self::eval_all(env, e1)?, Self::eval_all(env, e2)?) {
                // R9
                (Vint(n1), Vint(n2)) => Ok(Vbool(n1 == n2)),
                // R10
                (Vbool(b1), Vbool(b2)) => Ok(Vbool(b1 == b2)),
                _ => Err(expected("two integers or two booleans")),
            },
            // R11
            Non(e1) => Ok(Vbool(!boolean(env, e1)?)),
            // R12: unlike `&&`, `&` evaluates both sides.
            Et(e1, e2) => Ok(Vbool(boolean(env, e1)? & boolean(env, e2)?)),
            // R13: and so does `|`.
            Ou(e1, e2) => Ok(Vbool(boolean(env, e1)? | boolean(env, e2)?)),
            Altern(e1, e2, e3) => match boolean(env, e1)? {
                // R14
                true => Self::eval_all(env, e2),
                // R15
                false => Self::eval_all(env, e3),
            },
            // R16
            Fct(x, body) => Ok(Vf(x.clone(), body.clone(), env.clone())),
            // R18
            Fctrec(f, x, body) => Ok(Vfrec(f.clone(), x.clone(), body.clone(), env.clone())),
            Appl(e1, e2) => match Self::eval_all(env, e1)? {
                // R17
                Vf(x, body, ev) => {
                    let v = Self::eval_all(env, e2)?;
                    Self::eval_all(&ev.cons((x, v)), &body)
                }
                // R19
                Vfrec(f, x, body, ev) => {
                    let itself = Vfrec(f.clone(), x.clone(), body.clone(), ev.clone());
                    let v = Self::eval_all(env, e2)?;
                    Self::eval_all(&ev.cons((f, itself)).cons((x, v)), &body)
                }
                _ => Err(expected("a function")),
            },
        }
    }

    fn list_var_libres(e: &ArbreEval) -> Vec<String> {
        let free = Self::list_var_libres;
        match e {
            Cste(_) => Vec::new(),
            Nom(x) => vec![x.clone()],
            Plus(e1, e2) | Moins(e1, e2) | Mult(e1, e2) | Div(e1, e2) => union(free(e1), free(e2)),
            Inf(e1, e2) | Eq(e1, e2) | Et(e1, e2) | Ou(e1, e2) => union(free(e1), free(e2)),
            Appl(e1, e2) => union(free(e1), free(e2)),
            Non(e1) => free(e1),
            Altern(e1, e2, e3) => union(free(e1), union(free(e2), free(e3))),
            Decl(x, e1, e2) => union(free(e1), without(free(e2), x)),
            Fct(x, body) => without(free(body), x),
            Fctrec(f, x, body) => without(without(free(body), f), x),
        }
    }

    fn analyser(texte: &str) -> Result<ArbreEval, Erreur> {
        parser::parse(texte).map_err(Failure)
    }
}

/// The premise `env ⊢ e ⇝ Vint n`.
fn integer(env: &Env, e: &ArbreEval) -> Result<i64, Erreur> {
    match Solution::eval_all(env, e)? {
        Vint(n) => Ok(n),
        _ => Err(expected("an integer")),
    }
}

/// The premise `env ⊢ e ⇝ Vbool b`.
fn boolean(env: &Env, e: &ArbreEval) -> Result<bool, Erreur> {
    match Solution::eval_all(env, e)? {
        Vbool(b) => Ok(b),
        _ => Err(expected("a boolean")),
    }
}

fn expected(kind: &str) -> Erreur {
    ErreurDeType(format!("expected {kind}"))
}

fn unless_overflow(result: Option<i64>) -> Result<Valeur, Erreur> {
    match result {
        Some(n) => Ok(Vint(n)),
        None => Err(Failure("integer overflow".to_owned())),
    }
}

fn union(mut names: Vec<String>, others: Vec<String>) -> Vec<String> {
    for name in others {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn without(mut names: Vec<String>, bound: &str) -> Vec<String> {
    names.retain(|name| name != bound);
    names
}

/// Question 9, by precedence climbing.
mod parser {
    use expressions::ArbreEval::{self, *};
    use std::rc::Rc;

    /// Whatever walks a tree is recursive, even dropping it, so its depth has a limit.
    const MAX_DEPTH: usize = 500;
    /// Leaves room for a pair of parentheses at each level of the deepest tree.
    const MAX_NESTING: usize = 2 * MAX_DEPTH;

    /// An expression with its depth, or a message.
    type Parsed = Result<(Rc<ArbreEval>, usize), String>;
    type Operator = fn(Rc<ArbreEval>, Rc<ArbreEval>) -> ArbreEval;

    pub fn parse(text: &str) -> Result<ArbreEval, String> {
        let mut parser = Parser { text, token: "", rest: text, nesting: 0 };
        parser.advance()?;
        let (e, _) = parser.expression(0)?;
        match parser.token {
            "" => Ok((*e).clone()),
            _ => Err(parser.expected("an operator or the end of the text")),
        }
    }

    /// An operator's level, and the lowest level allowed on its right: its own level makes it
    /// associate to the right.
    fn infix(token: &str) -> Option<(Operator, u8, u8)> {
        Some(match token {
            "||" => (Ou, 1, 1),
            "&&" => (Et, 2, 2),
            "=" => (Eq, 3, 4),
            "<=" => (Inf, 3, 4),
            "+" => (Plus, 4, 5),
            "-" => (Moins, 4, 5),
            "*" => (Mult, 5, 6),
            "/" => (Div, 5, 6),
            _ => return None,
        })
    }

    fn is_name(token: &str) -> bool {
        match token {
            "let" | "in" | "if" | "then" | "else" | "fun" | "function" | "rec" => false,
            "not" | "true" | "false" => false,
            _ => matches!(token.as_bytes(), [b'a'..=b'z' | b'_', ..]),
        }
    }

    fn is_number(token: &str) -> bool {
        matches!(token.as_bytes(), [b'0'..=b'9', ..])
    }

    fn starts_atom(token: &str) -> bool {
        is_name(token) || is_number(token) || matches!(token, "(" | "true" | "false")
    }

    /// The length of the first token: a word, a symbol, or any other character.
    fn token_length(text: &str) -> usize {
        let bytes = text.as_bytes();
        let mut word = 0;
        while let [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\'', ..] = bytes[word..] {
            word += 1;
        }
        match bytes {
            _ if word > 0 => word,
            [b'(', b'*', ..] | [b'*', b')', ..] | [b'-', b'>', ..] => 2,
            [b'<', b'=', ..] | [b'&', b'&', ..] | [b'|', b'|', ..] => 2,
            _ => text.chars().next().map_or(0, char::len_utf8),
        }
    }

    struct Parser<'a> {
        text: &'a str,
        /// Empty at the end of the text.
        token: &'a str,
        rest: &'a str,
        nesting: usize,
    }

    impl Parser<'_> {
        /// Operands joined by operators of level `lowest` or above.
        fn expression(&mut self, lowest: u8) -> Parsed {
            self.nesting += 1;
            if self.nesting > MAX_NESTING {
                return Err(self.expected("less nesting"));
            }
            let mut left = self.operand()?;
            while let Some((operator, level, right_level)) = infix(self.token)
                && level >= lowest
            {
                self.advance()?;
                let right = self.expression(right_level)?;
                left = self.node(operator(left.0, right.0), left.1.max(right.1))?;
            }
            self.nesting -= 1;
            Ok(left)
        }

        fn operand(&mut self) -> Parsed {
            match self.token {
                "let" => self.declaration(),
                "if" => self.conditional(),
                "fun" | "function" => self.function(),
                "rec" => self.recursive_function(),
                "-" => self.negative_number(),
                _ => self.application(),
            }
        }

        fn declaration(&mut self) -> Parsed {
            self.advance()?;
            let x = self.name()?;
            let (e1, d1) = self.after("=")?;
            let (e2, d2) = self.after("in")?;
            self.node(Decl(x, e1, e2), d1.max(d2))
        }

        fn conditional(&mut self) -> Parsed {
            let (e1, d1) = self.after("if")?;
            let (e2, d2) = self.after("then")?;
            let (e3, d3) = self.after("else")?;
            self.node(Altern(e1, e2, e3), d1.max(d2).max(d3))
        }

        fn function(&mut self) -> Parsed {
            self.advance()?;
            let x = self.name()?;
            let (body, depth) = self.after("->")?;
            self.node(Fct(x, body), depth)
        }

        fn recursive_function(&mut self) -> Parsed {
            self.advance()?;
            let (f, x) = (self.name()?, self.name()?);
            let (body, depth) = self.after("=")?;
            self.node(Fctrec(f, x, body), depth)
        }

        fn application(&mut self) -> Parsed {
            let mut left = match self.token {
                "not" => self.negation(),
                _ => self.atom(),
            }?;
            while starts_atom(self.token) {
                let right = self.atom()?;
                left = self.node(Appl(left.0, right.0), left.1.max(right.1))?;
            }
            Ok(left)
        }

        fn negation(&mut self) -> Parsed {
            self.advance()?;
            let (e, depth) = self.atom()?;
            self.node(Non(e), depth)
        }

        fn atom(&mut self) -> Parsed {
            match self.token {
                "(" => self.parenthesised(),
                "true" => self.zero_equals(0),
                "false" => self.zero_equals(1),
                token if is_number(token) => self.number(""),
                token if is_name(token) => self.variable(),
                _ => Err(self.expected("an expression")),
            }
        }

        fn parenthesised(&mut self) -> Parsed {
            let inside = self.after("(")?;
            self.skip(")")?;
            Ok(inside)
        }

        fn variable(&mut self) -> Parsed {
            let x = self.name()?;
            self.node(Nom(x), 0)
        }

        /// The language has no boolean constant.
        fn zero_equals(&mut self, n: i64) -> Parsed {
            self.advance()?;
            self.node(Eq(Rc::new(Cste(0)), Rc::new(Cste(n))), 1)
        }

        fn negative_number(&mut self) -> Parsed {
            self.advance()?;
            self.number("-")
        }

        /// The sign is read with the digits: the smallest integer has no opposite.
        fn number(&mut self, sign: &str) -> Parsed {
            let Ok(n) = format!("{sign}{}", self.token).parse() else {
                return Err(self.expected("a 64-bit integer"));
            };
            self.advance()?;
            self.node(Cste(n), 0)
        }

        fn name(&mut self) -> Result<String, String> {
            let name = self.token;
            if !is_name(name) {
                return Err(self.expected("a name"));
            }
            self.advance()?;
            Ok(name.to_owned())
        }

        /// `token`, then an expression that extends as far as it can.
        fn after(&mut self, token: &str) -> Parsed {
            self.skip(token)?;
            self.expression(0)
        }

        fn skip(&mut self, token: &str) -> Result<(), String> {
            if self.token != token {
                return Err(self.expected(&format!("`{token}`")));
            }
            self.advance()
        }

        /// Moves to the next token outside comments, which nest.
        fn advance(&mut self) -> Result<(), String> {
            let mut comments = 0_usize;
            loop {
                let rest = self.rest.trim_ascii_start();
                (self.token, self.rest) = rest.split_at(token_length(rest));
                match self.token {
                    "(*" => comments += 1,
                    _ if comments == 0 => return Ok(()),
                    "*)" => comments -= 1,
                    "" => return Err(self.expected("`*)`")),
                    _ => {}
                }
            }
        }

        /// `e`, whose deepest part has depth `below`.
        fn node(&self, e: ArbreEval, below: usize) -> Parsed {
            if below >= MAX_DEPTH {
                return Err(self.expected(&format!("a tree at most {MAX_DEPTH} deep")));
            }
            Ok((Rc::new(e), below + 1))
        }

        fn expected(&self, what: &str) -> String {
            let start = self.text.len() - self.rest.len() - self.token.len();
            let column = self.text[..start].chars().count() + 1;
            format!("column {column}: expected {what}")
        }
    }
}
