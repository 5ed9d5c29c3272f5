const SIDE: usize = 3;

pub fn row_sums(square: &[[u8; SIDE]; SIDE]) -> [u32; SIDE] {
    square.map(|row| row.into_iter().map(u32::from).sum())
}
