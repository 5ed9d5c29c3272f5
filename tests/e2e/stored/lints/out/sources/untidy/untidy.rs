pub fn total(numbers: &[u32]) -> u32 {
  return numbers.iter().sum( );
}
