//! A question about G/K for a group with a chain, after K has been made as small as orbits allow.
//!
//! Where K is transitive on an orbit of G, the quotient is that of the stabilizers of a point. Where K is the whole
//! kernel on its own orbits, the quotient is the group on those.

use super::{Lazy, Question, Words, answer};
use crate::action::{Classes, Hom};
use crate::chain::{Chain, Partition, Word, broken};
use crate::context::Context;
use crate::structure::{self, Class, Cores, Node};
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Factored, Result, normal};

/// The answer for a normal subgroup of its ambient group. Its chain is proved only where no order does that.
pub(crate) fn in_chain(normal: Span, question: &Question<Word>, cx: &mut Context) -> Result<Subgroup> {
    let group = &normal.ambient().clone();
    if normal.size() == *group.order() {
        return Ok(Subgroup::whole(group));
    }
    if cx.all(normal.generators(), |word| group.fixes_base(word))? {
        return in_group(group, question, cx);
    }
    let seems_transitive = normal.tower().trees().any(|tree| tree.orbit().len() == group.tree(0).orbit().len());
    if !seems_transitive && let Some(found) = on_orbits(&normal, question, cx)? {
        return Ok(found);
    }
    let normal = super::finish(normal, cx)?;
    match in_stabilizer(&normal, question, cx)? {
        Some(found) => Ok(found),
        None => Ok(answer(&Words::new(group), &Lazy::from(normal), question, cx)?.subgroup().clone()),
    }
}

/// The answer where K is trivial.
fn in_group(group: &Chain, question: &Question<Word>, cx: &mut Context) -> Result<Subgroup> {
    match question {
        Question::Radical => structure::core(&mut Node::new(group), Class::Solvable, cx),
        Question::PCore(prime) => structure::core(&mut Node::new(group), Class::PrimePower(*prime), cx),
        Question::Fitting => Ok(Cores::new(&mut Node::new(group), cx)?.fitting()),
        Question::Center => normal::centralizer(&Realized::whole(group), cx),
        Question::Centralizer(words) => normal::centralizer(&Span::generated(group, words, cx)?, cx),
    }
}

fn in_stabilizer(normal: &Realized, question: &Question<Word>, cx: &mut Context) -> Result<Option<Subgroup>> {
    let (group, embedding) = (normal.ambient(), normal.embedding());
    let (length, point) = (group.tree(0).orbit().len(), embedding.base()[0]);
    if length == 1 || length > embedding.degree() || !Factored::of(length as u64).divides(normal.order()) {
        return Ok(None);
    }
    let own = match normal.chain().base()[0] == point {
        true => normal.chain().clone(),
        false => normal.chain().with_base_prefix(&[point], cx)?,
    };
    if own.tree(0).orbit().len() < length {
        return Ok(None);
    }
    let (stabilizer, lower) = (group.stabilizer(1), own.stabilizer(1));
    let fixing = |word: &Word| {
        let mut image = [point];
        embedding.apply(word, &mut image).ok_or_else(broken)?;
        stabilizer.reduce(&word.clone().over(&embedding.lift(&own, &own.tree(0).path_to(image[0], &own))?))
    };
    let generators = cx.each(lower.generator_words(0), |word| stabilizer.reduce(&embedding.lift(&own, &word)?))?;
    let lower = Span::of(&stabilizer, &Subgroup { generators, order: lower.order().clone() }, cx)?;
    let found = in_chain(lower, &question.with(|words| cx.each(words, fixing))?, cx)?;
    let orbit = Subgroup { generators: normal.generators().to_vec(), order: Factored::of(length as u64) };
    Ok(Some(orbit.times(found)))
}

/// The kernel holds K, so it is K if it is no larger than the span.
fn on_orbits(normal: &Span, question: &Question<Word>, cx: &mut Context) -> Result<Option<Subgroup>> {
    let (group, own) = (normal.ambient(), normal.tower());
    let classes = {
        let _lease = cx.reserve(4 * group.degree() * (4 + normal.generators().len()))?;
        let perms = match own.degree() == group.degree() {
            true => own.generators_at(0).iter().map(|&letter| own.perm(letter).clone()).collect(),
            false => cx.each(normal.generators(), |word| group.product(word, cx))?,
        };
        let tables: Vec<&[u32]> = perms.iter().map(crate::Perm::images).collect();
        let orbits = Partition::all_orbits(group.degree(), &tables, None, cx)?;
        Classes::of(group.degree(), &orbits.classes().collect::<Vec<_>>()).ok_or_else(broken)?
    };
    let hom = Hom::of(group, classes, cx)?;
    if *hom.kernel().order() != normal.size() {
        return Ok(None);
    }
    let descend = |word: &Word| hom.image().match_on_base(&hom.apply(word, cx)?).ok_or_else(broken);
    let found = in_group(hom.image(), &question.with(|words| cx.each(words, descend))?, cx)?;
    hom.preimage(found, cx).map(Some)
}
