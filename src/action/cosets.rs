//! The action on the right cosets of a subgroup.

use std::collections::HashMap;

use super::Action;
use crate::chain::{Chain, Word, broken};
use crate::context::{Context, Lease};
use crate::perm::check_degree;
use crate::perm::threads;
use crate::subgroup::Realized;
use crate::{Error, Perm, Result};

/// The cosets in one task.
const RUN: usize = 256;

/// The right cosets of a subgroup in its ambient group, numbered from the subgroup itself.
pub(crate) struct Cosets {
    subgroup: Realized,
    /// The base images of the least element of each coset.
    least: Vec<Box<[u32]>>,
    numbers: HashMap<Box<[u32]>, u32>,
    _lease: Lease,
}

impl Cosets {
    pub fn new(subgroup: Realized, cx: &mut Context) -> Result<Self> {
        let group = subgroup.ambient().clone();
        let index = group.order().checked_div(subgroup.order()).ok_or_else(broken)?;
        let count = usize::try_from(index.value()).map_err(|_| Error::TooLarge(format!("there are {index} cosets")))?;
        check_degree(count)?;
        let _lease = cx.reserve(count * (8 * group.base().len() + 64))?;
        let mut cosets = Self { subgroup, least: Vec::new(), numbers: HashMap::with_capacity(count), _lease };
        cosets.insert(cosets.least_in(Word::default(), cx)?);
        let mut done = 0;
        while cosets.least.len() < count {
            cx.step(done, count)?;
            for generator in group.generator_words(0) {
                cosets.insert(cosets.times(cosets.least.get(done).ok_or_else(broken)?, &generator, cx)?);
            }
            done += 1;
        }
        Ok(cosets)
    }

    fn insert(&mut self, least: Box<[u32]>) {
        self.numbers.entry(least).or_insert_with_key(|least| {
            self.least.push(least.clone());
            self.least.len() as u32 - 1
        });
    }

    /// The element of the coset under which the subgroup's base has the least images, level by level.
    fn least_in(&self, mut word: Word, cx: &Context) -> Result<Box<[u32]>> {
        let (group, own) = (self.subgroup.ambient(), self.subgroup.chain());
        for tree in own.trees() {
            let mut images: Vec<u32> =
                tree.orbit().iter().map(|&point| self.subgroup.embedding().global(point)).collect();
            cx.poll()?;
            group.apply(&word, &mut images);
            let best = images.iter().zip(tree.orbit()).min().map_or(tree.root(), |pair| *pair.1);
            word = group.reduce(&self.subgroup.lift(&tree.path_to(best, own))?.then(&word))?;
        }
        Ok(group.base_images(&word)[..].into())
    }

    fn times(&self, coset: &[u32], word: &Word, cx: &Context) -> Result<Box<[u32]>> {
        cx.poll()?;
        let element = self.subgroup.ambient().word_with_images(&mut coset.to_vec()).ok_or_else(broken)?;
        self.least_in(element.then(word), cx)
    }
}

impl Action for Cosets {
    fn degree(&self) -> usize {
        self.least.len()
    }

    fn image(&self, _: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        let image = |coset: &[u32]| self.numbers.get(&self.times(coset, word, cx)?).copied().ok_or_else(broken);
        let runs: Vec<&[Box<[u32]>]> = self.least.chunks(RUN).collect();
        let of_run = |run: &&[Box<[u32]>]| run.iter().map(|coset| image(coset)).collect::<Result<Vec<u32>>>();
        let images = threads::collect(&runs, usize::MAX, of_run).into_iter().collect::<Result<Vec<_>>>()?;
        Ok(Perm::new(images.concat()))
    }
}
