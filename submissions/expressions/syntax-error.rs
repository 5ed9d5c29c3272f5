//! Shows a file that does not parse: the `if` of `valeur_de` is never closed.

use expressions::{ArbreEval, Env, Erreur, Evaluateur, Valeur};

pub struct Solution;

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Result<Valeur, Erreur> {
        for (name, value) in env.iter() {
            if name == x {
                return Ok(value.clone());
        }
        Err(Erreur::BadArg(x.to_string()))
    }

    fn eval_all(env: &Env, e: &ArbreEval) -> Result<Valeur, Erreur> {
        match e {
            ArbreEval::Cste(n) => Ok(Valeur::Vint(*n)),
            ArbreEval::Nom(x) => Self::valeur_de(x, env).map_err(|_| Erreur::Failure(x.clone())),
            _ => todo!(),
        }
    }

    fn list_var_libres(_e: &ArbreEval) -> Vec<String> {
        todo!()
    }
}
