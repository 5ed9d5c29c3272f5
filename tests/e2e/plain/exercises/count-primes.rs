pub fn primes_below(limit: u64) -> usize {
    (2..limit).filter(|n| (2..*n).all(|d| n % d != 0)).count()
}
