#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub struct Meters(pub u32);

pub struct TooFar;

pub fn add(a: Meters, b: &Meters) -> Result<Meters, TooFar> {
    a.0.checked_add(b.0).map(Meters).ok_or(TooFar)
}
