//! Shows a right answer split into modules, which reach each other by `crate::` paths.

mod environment;
mod eval;
mod free;

use expressions::{ArbreEval, Env, Erreur, Evaluateur, Valeur};

type Outcome<T = Valeur> = Result<T, Erreur>;

pub struct Solution;

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Outcome {
        environment::find(env, x).ok_or_else(|| Erreur::BadArg(x.to_owned()))
    }

    fn eval_all(env: &Env, e: &ArbreEval) -> Outcome {
        eval::eval(env, e)
    }

    fn list_var_libres(e: &ArbreEval) -> Vec<String> {
        free::names(e, &Env::new())
    }
}
