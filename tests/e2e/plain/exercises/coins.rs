#[derive(Clone, Copy)]
pub enum Coin {
    Penny = 1,
    Nickel = 5,
    Dime = 10,
}
type Purse = [Coin; 4];

pub fn total(purse: Purse) -> u32 {
    purse.iter().map(|coin| *coin as u32).sum()
}
