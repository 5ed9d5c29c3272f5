//! Shows what is left open: right operand first, other messages, free variables in another order.

use expressions::{ArbreEval, ArbreEval::*, Env, Erreur, Evaluateur, Valeur, Valeur::*};

pub struct Solution;

type Resultat = Result<Valeur, Erreur>;

fn mal_type<T>(attendu: &str) -> Result<T, Erreur> {
    Err(Erreur::ErreurDeType(format!("il fallait {attendu}")))
}

fn paire(env: &Env, gauche: &ArbreEval, droite: &ArbreEval) -> Result<(Valeur, Valeur), Erreur> {
    let d = Solution::eval_all(env, droite)?;
    let g = Solution::eval_all(env, gauche)?;
    Ok((g, d))
}

fn entiers(env: &Env, gauche: &ArbreEval, droite: &ArbreEval) -> Result<(i64, i64), Erreur> {
    match paire(env, gauche, droite)? {
        (Vint(g), Vint(d)) => Ok((g, d)),
        _ => mal_type("deux entiers"),
    }
}

fn booleens(env: &Env, gauche: &ArbreEval, droite: &ArbreEval) -> Result<(bool, bool), Erreur> {
    match paire(env, gauche, droite)? {
        (Vbool(g), Vbool(d)) => Ok((g, d)),
        _ => mal_type("deux booléens"),
    }
}

fn libres_sauf(e: &ArbreEval, liees: &[&String]) -> Vec<String> {
    let libres = Solution::list_var_libres(e).into_iter();
    libres.filter(|x| !liees.contains(&x)).collect()
}

impl Evaluateur for Solution {
    fn valeur_de(x: &str, env: &Env) -> Resultat {
        match env.uncons() {
            None => Err(Erreur::BadArg(x.to_string())),
            Some(((y, v), _)) if y == x => Ok(v.clone()),
            Some((_, suite)) => Self::valeur_de(x, suite),
        }
    }

    fn eval_all(env: &Env, e: &ArbreEval) -> Resultat {
        match e {
            Cste(n) => Ok(Vint(*n)),
            Nom(x) => Self::valeur_de(x, env).or(Err(Erreur::Failure("variable inconnue".into()))),
            Plus(g, d) => entiers(env, g, d).map(|(g, d)| Vint(g + d)),
            Moins(g, d) => entiers(env, g, d).map(|(g, d)| Vint(g - d)),
            Mult(g, d) => entiers(env, g, d).map(|(g, d)| Vint(g * d)),
            Div(g, d) => entiers(env, g, d)
                .and_then(|(g, d)| g.checked_div(d).map(Vint).ok_or(Erreur::DivisionParZero)),
            Inf(g, d) => entiers(env, g, d).map(|(g, d)| Vbool(g <= d)),
            Et(g, d) => booleens(env, g, d).map(|(g, d)| Vbool(g && d)),
            Ou(g, d) => booleens(env, g, d).map(|(g, d)| Vbool(g || d)),
            Eq(g, d) => match paire(env, g, d)? {
                (g @ Vint(_), d @ Vint(_)) | (g @ Vbool(_), d @ Vbool(_)) => Ok(Vbool(g == d)),
                _ => mal_type("deux valeurs comparables"),
            },
            Non(e) => match Self::eval_all(env, e)? {
                Vbool(b) => Ok(Vbool(!b)),
                _ => mal_type("un booléen"),
            },
            Decl(x, e, corps) => Self::eval_all(&env.cons((x.clone(), Self::eval_all(env, e)?)), corps),
            Altern(si, alors, sinon) => match Self::eval_all(env, si)? {
                Vbool(b) => Self::eval_all(env, if b { alors } else { sinon }),
                _ => mal_type("une condition"),
            },
            Fct(x, corps) => Ok(Vf(x.clone(), corps.clone(), env.clone())),
            Fctrec(f, x, corps) => Ok(Vfrec(f.clone(), x.clone(), corps.clone(), env.clone())),
            Appl(g, d) => {
                let (fermeture, v) = paire(env, g, d)?;
                match fermeture.clone() {
                    Vf(x, corps, ev) => Self::eval_all(&ev.cons((x, v)), &corps),
                    Vfrec(f, x, corps, ev) => Self::eval_all(&ev.cons((f, fermeture)).cons((x, v)), &corps),
                    _ => mal_type("une fonction"),
                }
            }
        }
    }

    fn list_var_libres(e: &ArbreEval) -> Vec<String> {
        let libres = Self::list_var_libres;
        match e {
            Cste(_) => vec![],
            Nom(x) => vec![x.clone()],
            Non(e) => libres(e),
            Plus(g, d)
            | Moins(g, d)
            | Mult(g, d)
            | Div(g, d)
            | Inf(g, d)
            | Eq(g, d)
            | Et(g, d)
            | Ou(g, d)
            | Appl(g, d) => [libres(d), libres(g)].concat(),
            Altern(si, alors, sinon) => [libres(sinon), libres(alors), libres(si)].concat(),
            Decl(x, e, corps) => [libres_sauf(corps, &[x]), libres(e)].concat(),
            Fct(x, corps) => libres_sauf(corps, &[x]),
            Fctrec(f, x, corps) => libres_sauf(corps, &[f, x]),
        }
    }
}
