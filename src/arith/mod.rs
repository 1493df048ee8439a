//! Number theory for group orders.

mod factored;
mod keyed;
mod primes;

pub use factored::Factored;
pub(crate) use keyed::{Keyed, scramble};
pub(crate) use primes::{factorize, is_prime, prime_power, primes_up_to};
