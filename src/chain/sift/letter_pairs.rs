//! Shortening many words at once, by naming the pairs of letters that are frequent in them.
//!
//! This is byte pair encoding, with many pairs in each round.

use std::collections::HashMap;

use crate::chain::Letter;

/// A pair that occurs less often saves less than its table costs.
const LEAST_COUNT: usize = 3;

/// More tables than this would crowd the caches.
const MOST_PAIRS: usize = 300;

/// Words in the given letters and in further ones, each of which stands for a pair of earlier letters.
pub(in crate::chain) struct Paired {
    /// The pair of each further letter, in order.
    pub pairs: Vec<[Letter; 2]>,
    pub words: Vec<Vec<Letter>>,
}

impl Paired {
    /// The further letters start at `letters`.
    pub fn new(words: &[&[Letter]], letters: usize) -> Self {
        let mut paired = Self { pairs: Vec::new(), words: words.iter().map(|word| word.to_vec()).collect() };
        while paired.pairs.len() < MOST_PAIRS {
            let frequent = paired.frequent_pairs();
            if frequent.is_empty() {
                break;
            }
            let first = (letters + paired.pairs.len()) as Letter;
            let names: HashMap<[Letter; 2], Letter> = frequent.iter().copied().zip(first..).collect();
            paired.pairs.extend(frequent);
            paired.words.iter_mut().for_each(|word| *word = renamed(word, &names));
        }
        paired
    }

    /// Frequent pairs that cannot overlap: no letter ends one and starts another.
    fn frequent_pairs(&self) -> Vec<[Letter; 2]> {
        let mut all: Vec<[Letter; 2]> =
            self.words.iter().flat_map(|word| word.windows(2)).map(|pair| [pair[0], pair[1]]).collect();
        all.sort_unstable();
        let mut counted: Vec<_> = all.chunk_by(|a, b| a == b).filter(|run| run.len() >= LEAST_COUNT).collect();
        counted.sort_by_cached_key(|run| std::cmp::Reverse(run.len()));
        let mut chosen: Vec<[Letter; 2]> = Vec::new();
        for run in counted.iter().take_while(|run| 3 * run.len() >= counted[0].len()).take(MOST_PAIRS / 4) {
            if chosen.iter().all(|other| other[0] != run[0][1] && other[1] != run[0][0]) {
                chosen.push(run[0]);
            }
        }
        chosen
    }
}

fn renamed(mut rest: &[Letter], names: &HashMap<[Letter; 2], Letter>) -> Vec<Letter> {
    let mut word = Vec::with_capacity(rest.len());
    while let Some(&letter) = rest.first() {
        let name = rest.first_chunk().and_then(|pair| names.get(pair));
        word.push(name.copied().unwrap_or(letter));
        rest = &rest[1 + usize::from(name.is_some())..];
    }
    word
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Context;

    #[test]
    fn paired_words_are_shorter_and_spell_the_same() {
        let mut cx = Context::seeded(1);
        let words: Vec<Vec<Letter>> =
            (0..80).map(|length| (0..length).map(|_| cx.below(6) as Letter).collect()).collect();
        let paired = Paired::new(&words.iter().map(Vec::as_slice).collect::<Vec<_>>(), 6);
        let mut spellings: Vec<Vec<Letter>> = (0..6).map(|letter| vec![letter]).collect();
        for pair in &paired.pairs {
            spellings.push(pair.map(|letter| spellings[letter as usize].clone()).concat());
        }
        for (word, short) in words.iter().zip(&paired.words) {
            assert!(short.iter().flat_map(|&letter| &spellings[letter as usize]).eq(word.iter()));
        }
        assert!(2 * paired.words.concat().len() < words.concat().len());
    }
}
