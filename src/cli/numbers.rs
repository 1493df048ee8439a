//! Orders and lists as text.

use std::fmt::Display;
use std::sync::mpsc;
use std::time::Instant;

use smallbase::Factored;

/// A reader gets the decimal form of an order up to this many digits.
const SHORT_DIGITS: f64 = 30.0;

/// Writing out more digits than this takes long enough to count against a time limit.
const SLOW_DIGITS: f64 = 50_000.0;

/// The primes that are shown of an order that has more than twice as many.
const FIRST_PRIMES: usize = 8;

fn log10(order: &Factored) -> f64 {
    order.factors().iter().map(|&(prime, exponent)| f64::from(exponent) * (prime as f64).log10()).sum()
}

/// All the digits; `None` where the deadline passes first.
pub fn decimal(order: &Factored, deadline: Option<Instant>) -> Option<String> {
    let Some(deadline) = deadline.filter(|_| log10(order) > SLOW_DIGITS) else {
        return Some(order.value().to_string());
    };
    // Arithmetic on big numbers cannot be interrupted, only left behind.
    let ((sender, receiver), order) = (mpsc::channel(), order.clone());
    std::thread::Builder::new().spawn(move || sender.send(order.value().to_string())).ok()?;
    receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()
}

/// The factors and the size of an order, within about a line.
pub fn readable(order: &Factored) -> String {
    let (factors, digits) = (order.factors(), log10(order));
    if matches!(factors, [] | [(_, 1)]) {
        return order.to_string();
    }
    if digits < SHORT_DIGITS {
        return format!("{} = {order}", order.value());
    }
    // Cut off and not rounded, so that 9.999 does not become 10.00.
    let size = format!("about {:.2}e{}", (10f64.powf(digits.fract()) * 100.0 + 1e-6).floor() / 100.0, digits.floor());
    if factors.len() <= 2 * FIRST_PRIMES {
        return format!("{order}, {size}");
    }
    let power = |&(prime, exponent): &(u64, u32)| match exponent {
        1 => prime.to_string(),
        _ => format!("{prime}^{exponent}"),
    };
    let first: Vec<_> = factors[..FIRST_PRIMES].iter().map(power).collect();
    format!("{} * ... * {} ({} primes), {size}", first.join(" * "), power(&factors[factors.len() - 1]), factors.len())
}

/// The items with commas between them, or `none`.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() { "none".into() } else { items.join(", ") }
}

/// The runs of equal neighbours, as `text` or `text (3 times)`.
pub fn runs(items: &[String]) -> impl Iterator<Item = String> {
    items.chunk_by(PartialEq::eq).map(|run| match run.len() {
        1 => run[0].clone(),
        count => format!("{} ({count} times)", run[0]),
    })
}
