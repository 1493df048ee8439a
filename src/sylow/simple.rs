//! A Sylow subgroup of a group with a nonabelian socle, inside the centralizer of an element of order p.
//!
//! This is the one place where Sylow subgroups need a search. A p-subgroup that is not Sylow has a central element of
//! order p whose centralizer holds a larger one, since a larger p-group that normalizes it centralizes such an element.

use super::{Descent, Purpose, involution};
use crate::backtrack::{self, Normalized, Problem, Side, Source, Within};
use crate::chain::{Chain, Draft, Word, broken};
use crate::context::{Context, Threshold};
use crate::normal::centralizer;
use crate::subgroup::{Realized, Span, Subgroup};
use crate::{Error, Factored, Perm, Result};

/// The elements that are tried at one stage. Far fewer suffice unless the order of the group is false.
const MOST_TRIES: usize = 1 << 20;

/// The involutions at one stage whose centralizers are guessed, before they are searched for.
const MOST_GUESSES: Threshold = Threshold { usual: 40, in_tests: 1 };

/// The centralizer of an element of order p that is central in a Sylow subgroup, and the way on from there. Where the
/// way is not wanted, it may be a subgroup of odd index in that centralizer.
pub(super) struct ByCentralizer {
    group: Chain,
    prime: u64,
    element: Word,
    centralizer: Realized,
    inner: Descent,
}

fn gave_up() -> Error {
    Error::Inconclusive("no element with a large enough centralizer was found")
}

/// Puts a question to the engine about the group of a chain.
fn within<T>(group: &Chain, cx: &mut Context, ask: impl FnOnce(Within, &mut Context) -> Result<T>) -> Result<T> {
    let draw = |cx: &mut Context| group.carried(&group.random(cx), &(0..group.degree() as u32).collect::<Vec<_>>(), cx);
    ask(
        Within::Group(&Source {
            degree: group.degree(),
            order: group.order(),
            draw: &draw,
            chain: Some(group.clone()),
        }),
        cx,
    )
}

fn centralizer_of(group: &Chain, element: &Word, cx: &mut Context) -> Result<Subgroup> {
    let known = [group.product(element, cx)?];
    let side = Side::of_elements(group.degree(), &known);
    let found =
        within(group, cx, |within, cx| backtrack::stabilizer(&Problem::new(within, [&side; 2]), &known, false, cx))?;
    let generators = cx.each(&found.generators, |perm| group.match_on_base(perm).ok_or_else(broken))?;
    Ok(Subgroup { generators, order: found.order })
}

/// Gives random elements of order p that are central in a p-subgroup, or any of order p where that is trivial.
struct Central(Realized, u64);

impl Central {
    fn of(group: &Chain, subgroup: &Subgroup, prime: u64, cx: &mut Context) -> Result<Self> {
        if subgroup.is_trivial() {
            return Ok(Self(Realized::whole(group), prime));
        }
        let own = Realized::new(group, subgroup, cx)?;
        let center = own.lift_subgroup(centralizer(&Realized::whole(own.chain()), cx)?, cx)?;
        Ok(Self(Realized::new(group, &center, cx)?, prime))
    }

    /// The first for which `test` gives a value. Products reach those that are no powers of elements of greater order.
    fn find<T>(&self, cx: &mut Context, mut test: impl FnMut(Word, &mut Context) -> Result<Option<T>>) -> Result<T> {
        let (Self(source, prime), mut product) = (self, Word::default());
        let group = source.ambient();
        for _ in 0..MOST_TRIES {
            cx.poll()?;
            let Some(element) = group.power_of_order(&source.random(cx)?, *prime, cx)? else { continue };
            let keeps = group.commute(&product, &element) && cx.below(2) == 0;
            product = group.reduce(&if keeps { product.then(&element) } else { element })?;
            if let Some(found) = (!product.is_empty()).then(|| test(product.clone(), cx)).transpose()?.flatten() {
                return Ok(found);
            }
        }
        Err(gave_up())
    }
}

impl ByCentralizer {
    /// The group has a trivial centre.
    pub fn new(group: &Chain, prime: u64, purpose: Purpose, cx: &mut Context) -> Result<Self> {
        let mut reached = Subgroup::default();
        loop {
            let own = Self::above(group, &reached, prime, purpose, cx)?;
            reached = own.sylow(cx)?;
            if reached.order == group.order().part(prime) {
                return Ok(own);
            }
        }
    }

    /// A centralizer that holds the p-subgroup, which is not Sylow, and has a larger Sylow subgroup.
    fn above(group: &Chain, subgroup: &Subgroup, prime: u64, purpose: Purpose, cx: &mut Context) -> Result<Self> {
        // Any subgroup with a larger Sylow subgroup leads on. Only a way needs the whole centralizer.
        let mut guesses = 0..if prime == 2 && purpose == Purpose::Subgroup { MOST_GUESSES.get(cx) } else { 0 };
        let (element, found) = Central::of(group, subgroup, prime, cx)?.find(cx, |element, cx| {
            let found = if guesses.next().is_some() {
                let words = [involution::commuting(group, &element, cx)?, subgroup.generators.clone()].concat();
                Span::generated(group, &words, cx)?.prove(cx)?
            } else {
                centralizer_of(group, &element, cx)?
            };
            Ok((found.order.exponent(prime) > subgroup.order.exponent(prime)).then_some((element, found)))
        })?;
        if found.order == *group.order() {
            return Err(broken());
        }
        let centralizer = Realized::new(group, &found, cx)?;
        let inner = Descent::new(centralizer.chain(), prime, purpose, cx)?;
        Ok(Self { group: group.clone(), prime, element, centralizer, inner })
    }

    pub fn sylow(&self, cx: &Context) -> Result<Subgroup> {
        self.centralizer.lift_subgroup(self.inner.sylow().clone(), cx)
    }

    /// For a p-subgroup of the centralizer.
    fn inner_conjugator(&self, words: &[Word], cx: &mut Context) -> Result<Word> {
        self.centralizer.lift(&self.inner.conjugator(&self.centralizer.lower_all(words, cx)?, cx)?)
    }

    /// The subgroup is enlarged to a Sylow subgroup, whose centre holds a conjugate of the element.
    pub fn conjugator(&self, words: &[Word], cx: &mut Context) -> Result<Word> {
        let (group, prime) = (&self.group, self.prime);
        let conjugates =
            |words: &[Word], by: &Word, cx: &Context| cx.each(words, |word| group.reduce(&word.conjugate(by)));
        let mut reached = Span::generated(group, words, cx)?.prove(cx)?;
        if reached.is_trivial() {
            return Ok(Word::default());
        }
        while reached.order != group.order().part(prime) {
            let own = Self::above(group, &reached, prime, Purpose::Way, cx)?;
            let (back, larger) = (own.inner_conjugator(&reached.generators, cx)?.inverse(), own.sylow(cx)?);
            reached = Subgroup { generators: conjugates(&larger.generators, &back, cx)?, order: larger.order };
        }
        let side = |word: &Word, cx: &mut Context| -> Result<(Side, Perm)> {
            let perm = group.product(word, cx)?;
            Ok((Side::of_groups(group.degree(), Normalized::parts(&perm, group.degree(), cx)?), perm))
        };
        let (goal, element) = side(&self.element, cx)?;
        let all = |cx: &mut Context| cx.each(self.centralizer.generators(), |word| group.product(word, cx));
        let found = Central::of(group, &reached, prime, cx)?.find(cx, |central, cx| {
            let (own, known) = (side(&central, cx)?.0, std::slice::from_ref(&element));
            within(group, cx, |within, cx| {
                backtrack::transporter(&Problem::new(within, [&own, &goal]), known, &all, cx)
            })
        })?;
        let first = group.match_on_base(&found).ok_or_else(broken)?;
        let further = self.inner_conjugator(&conjugates(words, &first, cx)?, cx)?;
        Ok(first.then(&further))
    }

    pub fn normalizer_index(&self, cx: &mut Context) -> Result<Factored> {
        let (group, sylow) = (&self.group, self.sylow(cx)?);
        let words = sylow.few_generators(group, cx)?;
        let perms = cx.each(&words, |word| group.product(word, cx))?;
        let mut draft = Draft::within(group.degree(), group.base());
        draft.add_generators(&perms, cx)?;
        let side = Side::of_groups(group.degree(), vec![Normalized::new(draft.finish(&sylow.order, cx)?, &perms, cx)?]);
        let found =
            within(group, cx, |within, cx| backtrack::stabilizer(&Problem::new(within, [&side; 2]), &perms, true, cx))?;
        Ok(found.order.without(self.prime))
    }
}
