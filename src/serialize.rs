//! The `serde` feature. What comes in is checked, so that each type keeps its invariant.
//!
//! Points count from 1, as in every text of this crate, so the JSON of a [`Record`] is a line that the reader takes.

use std::borrow::Cow;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::arith::is_prime;
use crate::io::{Record, parse_order};
use crate::perm::check_degree;
use crate::{Certainty, Factored, MAX_DEGREE, Perm};

/// The list of images, from 1. O(n).
impl Serialize for Perm {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.images().iter().map(|image| image + 1))
    }
}

/// Refuses a list that is no permutation of `1..=n`. O(n).
impl<'de> Deserialize<'de> for Perm {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let images = Vec::<u32>::deserialize(deserializer)?.into_iter().map(|image| image.checked_sub(1));
        let images = images.collect::<Option<_>>().ok_or_else(|| D::Error::custom("expected points from 1, got 0"))?;
        Self::from_images(images).map_err(D::Error::custom)
    }
}

/// The list of pairs of a prime and its exponent. Linear in their number.
impl Serialize for Factored {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.factors().serialize(serializer)
    }
}

/// Refuses what the order of no permutation group has: the primes must ascend up to at most [`MAX_DEGREE`], and the
/// exponents lie between 1 and that number. One test of primality for each pair.
impl<'de> Deserialize<'de> for Factored {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let factors = Vec::<(u64, u32)>::deserialize(deserializer)?;
        if !factors.is_sorted_by(|a, b| a.0 < b.0) {
            return Err(D::Error::custom("expected ascending primes"));
        }
        let in_range = |number: u64| (1..=MAX_DEGREE as u64).contains(&number);
        match factors.iter().find(|&&(base, exponent)| !(in_range(base) && in_range(exponent.into()) && is_prime(base)))
        {
            Some((base, exponent)) => Err(D::Error::custom(format_args!(
                "expected a prime and a positive exponent, both at most {MAX_DEGREE}, got {base}^{exponent}"
            ))),
            None => Ok(Self::from_factors(factors)),
        }
    }
}

/// The [error bound](Certainty::error_bound), which is 0 for a certain answer. O(1).
impl Serialize for Certainty {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(self.error_bound())
    }
}

/// Refuses a number that is no chance below 1. O(1).
impl<'de> Deserialize<'de> for Certainty {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match f64::deserialize(deserializer)? {
            0.0 => Ok(Self::Certain),
            bound @ 0.0..1.0 => Ok(Self::MonteCarlo(bound)),
            bound => Err(D::Error::custom(format_args!("expected an error bound from 0 to below 1, got {bound}"))),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Record")]
struct Fields<'a> {
    name: Option<Cow<'a, str>>,
    degree: usize,
    generators: Cow<'a, [Perm]>,
    order: Option<String>,
}

/// The four fields, with the order as a decimal string. O(degree · generators).
impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (name, order) = (self.name.as_deref().map(Cow::from), self.order.as_ref().map(ToString::to_string));
        Fields { name, degree: self.degree, generators: Cow::from(&self.generators), order }.serialize(serializer)
    }
}

/// Refuses a generator that moves a point past the degree, and a degree or an order past the
/// [limits](crate::io#limits). O(degree · generators).
impl<'de> Deserialize<'de> for Record {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Fields { name, degree, generators, order } = Fields::deserialize(deserializer)?;
        check_degree(degree).map_err(D::Error::custom)?;
        if let Some(point) = generators.iter().map(Perm::moved_degree).find(|&point| point > degree) {
            return Err(D::Error::custom(format_args!("expected points up to the degree {degree}, got {point}")));
        }
        let order = order.as_deref().map(parse_order).transpose().map_err(D::Error::custom)?;
        let mut record = Self::new(generators.into_owned());
        (record.name, record.degree, record.order) = (name.map(Cow::into_owned), degree, order);
        Ok(record)
    }
}
