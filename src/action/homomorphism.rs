//! Image, kernel and preimages of an action (Luks–Seress, Lemma 2.2).
//!
//! Image and kernel grow side by side from uniform elements of the source. Each size is a lower bound, so both
//! are complete as soon as their product is the order of the source.

use std::sync::Arc;

use super::Action;
use crate::chain::{Chain, Draft, Tower, Tree, Word, broken};
use crate::context::Context;
use crate::perm::threads;
use crate::subgroup::{Points, Realized, Span, Subgroup};
use crate::{Factored, Perm, Result};

/// How often an image that seems too small gets more probes: an element of a wreath product may fix the first ones.
const WIDENINGS: usize = 2;

/// Elements drawn at once.
const DRAWN: usize = 3;

/// While image or kernel is incomplete, each uniform element enlarges one with chance at least 1/2.
const MOST_IDLE_ROUNDS: usize = 200;

/// A stabilizer with more generators than this does not start a kernel, since all later work would have to handle them.
const MOST_INHERITED: usize = 12;

/// A stabilizer's tables are shared where it moves more than one point in this many.
const SHARED_FROM: usize = 6;

/// Building a label anew takes about so many passes.
const LABEL_PASSES: usize = 16;

/// A homomorphism from a subgroup of an ambient group onto a permutation group.
#[derive(Clone)]
pub(crate) struct Hom {
    action: Arc<dyn Action>,
    image: Chain,
    kernel: Realized,
    preimages: Preimages,
}

/// An ambient word over each generator of the image, and over as many of its labels as have been needed.
#[derive(Clone, Default)]
struct Preimages {
    generators: Vec<Word>,
    labels: Vec<Word>,
}

impl Preimages {
    fn catch_up(&mut self, ambient: &Chain, image: &Tower, cx: &Context) -> Result<()> {
        image.replay(
            &mut self.labels,
            |index| self.generators[index].clone(),
            |word, labels| ambient.substitute(word, labels, cx),
        )
    }
}

/// Whether the stabilizer at a level moves many points. One that moves few gets shorter tables of its own.
fn is_dense(chain: &Chain, level: usize) -> bool {
    let is_new = |own: usize| (level..own).all(|above| !chain.tree(above).contains(chain.base()[own]));
    let moved = (level..chain.base().len()).filter(|&own| is_new(own)).map(|own| chain.tree(own).orbit().len());
    SHARED_FROM * moved.sum::<usize>() > chain.degree()
}

/// The first group of the source's chain that is seen to act trivially, where its tables are worth sharing or it is the whole
/// kernel, and else the trivial group. `most` is a multiple of the order of the kernel.
pub(super) fn stabilizer_in_kernel(
    source: &Realized,
    action: &dyn Action,
    most: &Factored,
    cx: &mut Context,
) -> Result<Span> {
    let chain = source.chain();
    'levels: for level in 1..chain.base().len() {
        cx.poll()?;
        if chain.generators_at(level).len() > MOST_INHERITED || !chain.tail(level).size().divides(most) {
            continue;
        }
        let is_shared = is_dense(chain, level);
        if !is_shared && chain.tail(level).size() != *most {
            break;
        }
        let generators = source.lift_all(&chain.generator_words(level), cx)?;
        for word in &generators {
            let lookups = (word.len() + 1) * action.degree();
            if lookups > LABEL_PASSES * chain.degree() {
                break 'levels;
            }
            cx.count_lookups(lookups);
            if !action.image(source.ambient(), word, cx)?.is_identity() {
                continue 'levels;
            }
        }
        return match is_shared {
            true => Span::of_stabilizer(source, level, cx),
            false => Span::of(source.ambient(), &Subgroup { generators, order: most.clone() }, cx),
        };
    }
    Ok(Span::new(source.ambient()))
}

impl Hom {
    pub fn new(source: &Realized, action: impl Action + 'static, cx: &mut Context) -> Result<Self> {
        Self::of_shared(source, Arc::new(action), cx)
    }

    fn of_shared(source: &Realized, action: Arc<dyn Action>, cx: &mut Context) -> Result<Self> {
        let ambient = source.ambient();
        let induce = |words: &[Word], cx: &mut Context| {
            let passes = words.iter().map(|word| word.len() + 1).sum::<usize>();
            cx.count_lookups(passes * action.degree());
            let images = threads::collect(words, passes * action.degree(), |word| action.image(ambient, word, cx));
            images.into_iter().collect::<Result<Vec<_>>>()
        };
        let draw = |cx: &mut Context| (0..DRAWN).map(|_| source.random(cx)).collect::<Result<Vec<_>>>();
        let mut image = Draft::new(action.degree(), cx);
        let generators = match source.generators() {
            few if few.len() <= DRAWN + 1 => few.to_vec(),
            _ => draw(cx)?,
        };
        image.add_generators(&induce(&generators, cx)?, cx)?;
        let mut preimages = Preimages { generators, labels: Vec::new() };
        image.grow_toward(source.order(), cx)?;
        let most = source.order().checked_div(&image.size()).ok_or_else(broken)?;
        let mut kernel = stabilizer_in_kernel(source, &*action, &most, cx)?;
        let mut idle = 0;
        while &image.size() * &kernel.size() != *source.order() {
            let before = (image.size(), kernel.size());
            let mut found = Vec::new();
            let elements = draw(cx)?;
            for (induced, element) in induce(&elements, cx)?.into_iter().zip(elements) {
                if let Some(word) = image.factor(&induced, cx)? {
                    preimages.catch_up(ambient, &image, cx)?;
                    found.push(ambient.reduce(&element.over(&ambient.substitute(&word, &preimages.labels, cx)?))?);
                } else {
                    preimages.generators.push(element);
                    image.add_missing(&induced, cx)?;
                    image.grow_toward(source.order(), cx)?;
                }
            }
            let bound = source.order().checked_div(&image.size()).ok_or_else(broken)?;
            if !kernel.extend(&found, &bound, cx)? && before == (image.size(), kernel.size()) {
                kernel.settle(&bound, cx)?;
                idle += 1;
            }
            if idle > MOST_IDLE_ROUNDS {
                return Err(broken());
            }
        }
        let (image_order, kernel_order) = (image.size(), kernel.size());
        kernel.extend_to(&[], &kernel_order, cx)?;
        Ok(Self { action, image: image.finish(&image_order, cx)?, kernel: kernel.finish(cx)?, preimages })
    }

    pub fn of(group: &Chain, action: impl Action + 'static, cx: &mut Context) -> Result<Self> {
        Self::new(&Realized::whole(group), action, cx)
    }

    /// The action on a set of ambient points that the source preserves, in any order.
    ///
    /// Where that set is the first basic orbit of the source and the base uses it up first, the top of the source's chain is
    /// one of the image, and the rest is one of the kernel.
    pub fn on_orbit(source: &Realized, orbit: &[u32], cx: &mut Context) -> Result<Self> {
        let (chain, ambient, embedding) = (source.chain(), source.ambient(), source.embedding());
        let is_first =
            |tree: &Tree| tree.orbit().len() == orbit.len() && orbit.contains(&embedding.global(tree.root()));
        let levels = if chain.trees().take(1).any(is_first) { chain.levels_of_first_orbit(cx)? } else { None };
        let Some(levels) = levels else { return Self::new(source, Points::new(ambient.degree(), orbit), cx) };
        let mut points = Points::new(chain.degree(), &chain.sorted_orbit(0));
        let (image, letters) = chain.on_first_orbit(levels, points.tables(), cx)?;
        if !chain.is(ambient) {
            points = Points::new(ambient.degree(), &Vec::from_iter(points.list().iter().map(|&p| embedding.global(p))));
        }
        let generators = cx.each(letters, |letter| source.lift(&Word::of(letter)))?;
        let kernel = if is_dense(chain, levels) && chain.generators_at(levels).len() <= MOST_INHERITED {
            Span::of_stabilizer(source, levels, cx)?
        } else {
            let generators = source.lift_all(&chain.generator_words(levels), cx)?;
            Span::of(ambient, &Subgroup { generators, order: chain.tail(levels).size() }, cx)?
        };
        let preimages = Preimages { labels: generators.clone(), generators };
        Ok(Self { action: Arc::new(points), image, kernel: kernel.finish(cx)?, preimages })
    }

    /// The homomorphism, where it is seen to be injective. A kernel is not sought, so `None` proves nothing.
    /// Short orbits should come first among the points, since those are probed.
    pub fn faithful(group: &Chain, action: impl Action + 'static, cx: &mut Context) -> Result<Option<Self>> {
        let mut preimages = Preimages { generators: group.generator_words(0), labels: Vec::new() };
        let mut image = Draft::new(action.degree(), cx);
        image.add_probes(0..action.degree().min(Draft::SHORT_ORBIT) as u32);
        image.add_generators(&cx.each(&preimages.generators, |word| action.image(group, word, cx))?, cx)?;
        let mut widenings = 0..WIDENINGS;
        while !image.grow_toward(group.order(), cx)? {
            let Some(_) = widenings.next() else { return Ok(None) };
            image.widen_probes(cx);
        }
        let image = image.finish(group.order(), cx)?;
        preimages.catch_up(group, &image, cx)?;
        Ok(Some(Self { action: Arc::new(action), image, kernel: Span::new(group).finish(cx)?, preimages }))
    }

    pub fn image(&self) -> &Chain {
        &self.image
    }

    pub fn kernel(&self) -> &Realized {
        &self.kernel
    }

    /// The image of an element of the source.
    pub fn apply(&self, word: &Word, cx: &Context) -> Result<Perm> {
        self.action.image(self.kernel.ambient(), word, cx)
    }

    /// One ambient word over each word of the image's chain.
    pub fn lift_all(&self, words: &[Word], cx: &Context) -> Result<Vec<Word>> {
        let ambient = self.kernel.ambient();
        let mut preimages = std::borrow::Cow::Borrowed(&self.preimages);
        if !words.is_empty() && preimages.labels.len() < self.image.recipes().len() {
            preimages.to_mut().catch_up(ambient, &self.image, cx)?;
        }
        words.iter().map(|word| ambient.substitute(word, &preimages.labels, cx)).collect()
    }

    /// The full preimage of a subgroup of the image.
    pub fn preimage(&self, subgroup: Subgroup, cx: &Context) -> Result<Subgroup> {
        let lifted = Subgroup { generators: self.lift_all(&subgroup.generators, cx)?, order: subgroup.order };
        Ok(self.kernel.subgroup().clone().times(lifted))
    }
}
