use sums::Expr::*;
use sums::calls::Call;

pub fn generate(_: &str, rng: &mut tme_runtime::Rng) -> Call {
    Call::eval(Add(Int(rng.int(0..=99)).into(), Int(rng.int(1..=99)).into()))
}
