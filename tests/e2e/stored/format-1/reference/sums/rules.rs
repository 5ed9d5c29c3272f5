use sums::Expr::*;
use sums::calls::Call;

pub fn rule(Call::eval(e): &Call) -> Option<(&'static str, Vec<Call>)> {
    Some(match e {
        Int(_) => ("int", Vec::new()),
        Add(a, b) => ("add", vec![Call::eval(*a.clone()), Call::eval(*b.clone())]),
    })
}
