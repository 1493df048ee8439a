//! Group orders, in decimal or as products of powers.

use num_traits::{One, Zero};

use super::fault::{Fault, Parsed};
use super::scanner::{Scanner, parse_all};

use crate::{BigUint, Result};

/// The largest order has this many bits, which is about 315,000 digits: more than that of Sym(70,000).
pub const MAX_BITS: u64 = 1 << 20;

/// Reads a positive integer that is written as `244823040` or `2^10 * 3^3 * 5`. O(digits²).
///
/// # Errors
/// [`Error::Parse`](crate::Error::Parse) for 0 and for other text; [`Error::TooLarge`](crate::Error::TooLarge) past
/// 2^20 bits, which is found before any large power is computed.
///
/// ```
/// use smallbase::io::parse_order;
///
/// assert_eq!(parse_order("2^4 * 3^2 * 5 * 11")?, 7920u32.into());
/// assert!(parse_order("2^99999999999").is_err());
/// # Ok::<(), smallbase::Error>(())
/// ```
pub fn parse_order(text: &str) -> Result<BigUint> {
    parse_all(text, "`*`, `^` or the end of the order", read)
}

pub fn read(s: &mut Scanner) -> Parsed<BigUint> {
    let mut order = BigUint::one();
    loop {
        let start = s.token_start();
        let too_large = || Fault::too_large(start, format!("the order exceeds the limit of {MAX_BITS} bits"));
        let digits = &s.rest()[..s.rest().iter().take_while(|byte| byte.is_ascii_digit()).count()];
        // A digit is worth more than three bits.
        if digits.len() as u64 > MAX_BITS / 3 {
            return Err(too_large());
        }
        let base = BigUint::parse_bytes(digits, 10).filter(|base| !base.is_zero());
        let base = base.ok_or_else(|| s.expected("a positive integer"))?;
        s.at += digits.len();
        let exponent = if s.eat("^") { s.number("an exponent")? } else { 1 };
        if !base.is_one() {
            // The power has more bits than this, and at most twice as many.
            if (base.bits() - 1).saturating_mul(exponent) >= MAX_BITS {
                return Err(too_large());
            }
            order *= base.pow(exponent as u32);
        }
        if order.bits() > MAX_BITS {
            return Err(too_large());
        }
        if !s.eat("*") {
            return Ok(order);
        }
    }
}
