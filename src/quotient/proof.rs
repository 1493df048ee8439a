//! Completing the chain of a subgroup at less than the deterministic test costs.
//!
//! That test sifts several elements for each point of an orbit on which the stabilizers are small. An element that
//! normalizes a group of known order needs none, so a solvable group is proved along its derived series.

use crate::Result;
use crate::chain::Word;
use crate::context::{Context, Threshold};
use crate::subgroup::{Realized, Span};

/// On fewer points than this the test is the cheaper way.
const LARGE_ORBIT: Threshold = Threshold { usual: 1 << 10, in_tests: 4 };

/// The proved subgroup with its chain.
pub(super) fn finish(span: Span, cx: &mut Context) -> Result<Realized> {
    proved(span, cx)?.finish(cx)
}

/// A complete span of the same group.
pub(crate) fn proved(mut span: Span, cx: &mut Context) -> Result<Span> {
    let (ambient, words) = (span.ambient().clone(), span.generators().to_vec());
    let is_dear = !span.is_complete() && span.tower().trees().any(|tree| tree.orbit().len() >= LARGE_ORBIT.get(cx));
    // The size only suggests that the group is solvable.
    if is_dear && (span.size().factors().len() < 3 || ambient.all_commute(&words, &words, cx)?) {
        let derived = derived(&span, &words, cx)?;
        if derived.tower().log2_size() + 0.5 < span.tower().log2_size() {
            drop(span);
            let mut built = proved(derived, cx)?;
            words.iter().try_for_each(|word| built.extend_normalizing(word, cx).map(drop))?;
            return Ok(built);
        }
    }
    span.prove(cx).map(|_| span)
}

/// The derived subgroup, whose chain is not yet proved.
fn derived(span: &Span, words: &[Word], cx: &mut Context) -> Result<Span> {
    let ambient = span.ambient();
    let pairs = words.iter().enumerate().flat_map(|(place, a)| words[..place].iter().map(move |b| (a, b)));
    let mut derived = Span::generated(ambient, &cx.each(pairs, |(a, b)| ambient.reduce(&a.commutator(b)))?, cx)?;
    let mut checked = 0;
    while let Some(generator) = derived.generators().get(checked).cloned() {
        derived.extend(&cx.each(words, |by| ambient.reduce(&generator.conjugate(by)))?, ambient.order(), cx)?;
        checked += 1;
    }
    Ok(derived)
}
