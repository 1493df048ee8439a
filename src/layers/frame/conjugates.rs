//! A faithful action with blocks for a primitive group whose socle has several simple factors.

use std::collections::HashMap;

use crate::action::Action;
use crate::chain::{Chain, Images, Word, broken};
use crate::context::Context;
use crate::subgroup::Realized;
use crate::{Perm, Result, structure};

/// Conjugacy classes of elements of the simple factors of a socle, one in each minimal normal subgroup. The group acts
/// faithfully on them, and the factors give it blocks.
#[derive(Default)]
pub(super) struct Conjugates {
    words: Vec<Word>,
    numbers: HashMap<Images, u32>,
}

impl Conjugates {
    pub fn in_socle(chain: &Chain, cx: &mut Context) -> Result<Self> {
        let mut all = Self::default();
        for factors in structure::nonabelian_minimal_normal(&mut structure::Node::new(chain), cx)? {
            let simple = Realized::new(chain, factors.first().ok_or_else(broken)?, cx)?;
            let primes: Vec<u64> = simple.order().primes().collect();
            // The classes race under a growing limit, so that a small one is taken.
            for round in 0.. {
                let prime = if round % 2 == 0 { 2 } else { *cx.pick(&primes) };
                if let Some(word) = chain.power_of_order(&simple.random(cx)?, prime, cx)?
                    && all.add_class(chain, word, chain.degree() << (round / 8).min(30), cx)?
                {
                    break;
                }
            }
        }
        Ok(all)
    }

    /// Adds the class of the word, unless it has more than `most` elements.
    fn add_class(&mut self, chain: &Chain, word: Word, most: usize, cx: &mut Context) -> Result<bool> {
        let _lease = cx.reserve(most * 4 * size_of::<Word>())?;
        let (first, mut pending) = (self.words.len(), vec![word]);
        while let Some(word) = pending.pop() {
            cx.poll()?;
            if let std::collections::hash_map::Entry::Vacant(slot) = self.numbers.entry(chain.base_images(&word)) {
                slot.insert(self.words.len() as u32);
                let word = chain.reduce(&word)?;
                pending.extend(chain.generator_words(0).iter().map(|by| word.conjugate(by)));
                self.words.push(word);
            }
            if self.words.len() > first + most {
                self.words.truncate(first);
                self.numbers.retain(|_, number| (*number as usize) < first);
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Action for Conjugates {
    fn degree(&self) -> usize {
        self.words.len()
    }

    fn image(&self, ambient: &Chain, word: &Word, cx: &Context) -> Result<Perm> {
        let number =
            |own: &Word| self.numbers.get(&ambient.base_images(&own.conjugate(word))).copied().ok_or_else(broken);
        cx.each(&self.words, number).map(Perm::new)
    }
}
