//! Primes of machine size.

/// The prime factors of `n` with their exponents, in ascending order, by trial division.
pub(crate) fn factorize(mut n: u64) -> Vec<(u64, u32)> {
    let mut factors = Vec::new();
    let mut p = 2;
    while p <= n / p {
        let mut exponent = 0;
        while n.is_multiple_of(p) {
            n /= p;
            exponent += 1;
        }
        if exponent > 0 {
            factors.push((p, exponent));
        }
        p += 1 + p % 2;
    }
    if n > 1 {
        factors.push((n, 1));
    }
    factors
}

/// Miller–Rabin with the first twelve primes as bases, which decides every 64-bit number.
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&p| n.is_multiple_of(p)) {
        return BASES.contains(&n);
    }
    let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(n)) as u64;
    let twos = (n - 1).trailing_zeros();
    let odd = (n - 1) >> twos;
    BASES.iter().all(|&base| {
        let bits = (0..=odd.ilog2()).rev();
        let start = bits.fold(1, |x, bit| times(times(x, x), if odd >> bit & 1 == 1 { base } else { 1 }));
        start == 1 || std::iter::successors(Some(start), |&x| Some(times(x, x))).take(twos as usize).any(|x| x == n - 1)
    })
}

/// `(p, d)` where `n = p^d` with `d ≥ 1`.
pub(crate) fn prime_power(n: u64) -> Option<(u64, u32)> {
    match factorize(n)[..] {
        [only] => Some(only),
        _ => None,
    }
}

/// The primes that are at most `limit`, by a sieve.
pub(crate) fn primes_up_to(limit: u64) -> Vec<u64> {
    let mut composite = vec![false; limit as usize + 1];
    let mut primes = Vec::new();
    for p in 2..=limit {
        if !composite[p as usize] {
            primes.push(p);
            (p * p..=limit).step_by(p as usize).for_each(|multiple| composite[multiple as usize] = true);
        }
    }
    primes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_views_of_primality_agree() {
        let primes = primes_up_to(5000);
        for n in 0..=5000 {
            assert_eq!(is_prime(n), primes.contains(&n), "{n}");
            assert_eq!(is_prime(n), prime_power(n) == Some((n, 1)), "{n}");
        }
        assert!(is_prime(u64::MAX - 58));
        assert!(!is_prime(3_215_031_751));
    }
}
