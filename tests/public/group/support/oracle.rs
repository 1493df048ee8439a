//! The answers of the model, from the definitions. `g` is the group that is asked about.

use super::model::{Model, Set};
use super::primes_of;

/// The distinct terms of a series, up to the one that repeats.
fn series(first: Set, next: impl Fn(&Set) -> Set) -> Vec<Set> {
    std::iter::successors(Some(first), |last| Some(next(last)).filter(|term| term != last)).collect()
}

impl Model {
    pub fn normalizes(&self, g: &Set, h: &Set) -> bool {
        h.generators.iter().all(|&x| g.generators.iter().all(|&by| h.has(self.conjugate(x, by))))
    }

    pub fn is_normal(&self, g: &Set, h: &Set) -> bool {
        g.holds(h) && self.normalizes(g, h)
    }

    pub fn is_abelian(&self, g: &Set) -> bool {
        g.generators.iter().all(|&a| g.generators.iter().all(|&b| self.commutator(a, b) == 0))
    }

    /// The least group that holds `h` and that `g` normalizes.
    pub fn closure(&self, g: &Set, mut h: Set) -> Set {
        let mut done = 0;
        while let Some(&x) = h.generators.get(done) {
            h = self.extended(h, g.generators.iter().map(|&by| self.conjugate(x, by)));
            done += 1;
        }
        h
    }

    /// The largest subgroup of `h` that `g` normalizes.
    pub fn core(&self, g: &Set, h: &Set) -> Set {
        let shrink = |h: &Set| self.filter(h, |x| g.generators.iter().all(|&by| h.has(self.conjugate(x, by))));
        series(h.clone(), shrink).pop().unwrap()
    }

    pub fn centralizer(&self, g: &Set, h: &Set) -> Set {
        self.filter(g, |x| h.generators.iter().all(|&y| self.mul(x, y) == self.mul(y, x)))
    }

    pub fn commutators(&self, g: &Set, h: &Set) -> Set {
        let seeds = g.generators.iter().flat_map(|&a| h.generators.iter().map(move |&b| self.commutator(a, b)));
        self.closure(&self.join(g, h), self.generated(seeds))
    }

    /// The series of normal closures from `g` down, where it ends at `h`.
    pub fn subnormal_series(&self, g: &Set, h: &Set) -> Option<Vec<Set>> {
        let terms = g.holds(h).then(|| series(g.clone(), |term| self.closure(term, h.clone())));
        terms.filter(|terms| terms.last() == Some(h))
    }

    pub fn derived_series(&self, g: &Set) -> Vec<Set> {
        series(g.clone(), |term| self.commutators(term, term))
    }

    pub fn is_solvable(&self, g: &Set) -> bool {
        self.derived_series(g).last().unwrap().order() == 1
    }

    pub fn lower_central_series(&self, g: &Set) -> Vec<Set> {
        series(g.clone(), |term| self.commutators(g, term))
    }

    pub fn upper_central_series(&self, g: &Set) -> Vec<Set> {
        series(self.trivial(), |term| self.filter(g, |x| g.generators.iter().all(|&y| term.has(self.commutator(x, y)))))
    }

    /// The normal subgroups that `below` and one more conjugacy class generate. Every normal subgroup above `below`
    /// is a product of these.
    pub fn class_closures(&self, g: &Set, below: &Set) -> Vec<Set> {
        let key = [g.generators.clone(), below.generators.clone()];
        self.closures.lock().unwrap().entry(key).or_insert_with(|| self.find_class_closures(g, below)).clone()
    }

    fn find_class_closures(&self, g: &Set, below: &Set) -> Vec<Set> {
        let mut seen = vec![false; g.elements.iter().max().unwrap() + 1];
        let mut closures = Vec::new();
        below.elements.iter().for_each(|&x| seen[x] = true);
        for &x in &g.elements {
            if seen[x] {
                continue;
            }
            // Conjugates, and elements of one coset, have the same closure.
            let mut like = vec![x];
            while let Some(y) = like.pop() {
                if !std::mem::replace(&mut seen[y], true) {
                    like.extend(g.generators.iter().map(|&by| self.conjugate(y, by)));
                    like.extend(below.generators.iter().map(|&by| self.mul(y, by)));
                }
            }
            let closure = self.closure(g, self.extended(below.clone(), [x]));
            if !closures.contains(&closure) {
                closures.push(closure);
            }
        }
        closures
    }

    /// The product of `below` and the class closures above it that pass a test.
    fn product_of(&self, g: &Set, below: &Set, test: impl Fn(&Set) -> bool) -> Set {
        let add = |product: Set, next: &Set| {
            if !product.holds(next) && test(next) { self.join(&product, next) } else { product }
        };
        self.class_closures(g, below).iter().fold(below.clone(), add)
    }

    pub fn radical(&self, g: &Set) -> Set {
        if self.is_solvable(g) { g.clone() } else { self.product_of(g, &self.trivial(), |n| self.is_solvable(n)) }
    }

    pub fn p_core(&self, g: &Set, prime: usize) -> Set {
        self.product_of(g, &self.trivial(), |n| primes_of(n.order()) == [prime])
    }

    /// The preimage of the Fitting subgroup of `g / below`.
    pub fn fitting_over(&self, g: &Set, below: &Set) -> Set {
        self.product_of(g, below, |n| primes_of(n.order() / below.order()).len() == 1)
    }

    pub fn fitting_series(&self, g: &Set) -> Vec<Set> {
        series(self.trivial(), |term| self.fitting_over(g, term))
    }

    /// The minimal normal subgroups of `g / below`.
    pub fn minimal_normal(&self, g: &Set, below: &Set) -> Vec<Set> {
        let all = self.class_closures(g, below);
        all.iter().filter(|n| !all.iter().any(|m| m.order() < n.order() && n.holds(m))).cloned().collect()
    }

    pub fn socle(&self, g: &Set) -> Set {
        self.minimal_normal(g, &self.trivial()).iter().fold(self.trivial(), |socle, n| self.join(&socle, n))
    }

    /// G′ with the given powers of all elements.
    pub fn power_residual(&self, g: &Set, exponent: usize) -> Set {
        self.extended(self.commutators(g, g), g.generators.iter().map(|&x| self.power(x, exponent)))
    }

    pub fn abelian_residual(&self, g: &Set) -> Set {
        primes_of(g.order()).into_iter().fold(g.clone(), |rest, p| self.meet(&rest, &self.power_residual(g, p)))
    }

    /// The intersection of the maximal normal subgroups. Those with a nonabelian quotient hold the radical.
    pub fn semisimple_residual(&self, g: &Set) -> Set {
        let (mut residual, mut open) = (self.abelian_residual(g), vec![self.radical(g)]);
        while let Some(normal) = open.pop() {
            let above = self.minimal_normal(g, &normal);
            if above == [g.clone()] {
                residual = self.meet(&residual, &normal);
            }
            open.extend(above);
        }
        residual
    }

    /// The invariants of G/G′. Each one of at least p^k adds a factor p to the number of elements of order p^k.
    pub fn abelian_invariants(&self, g: &Set) -> Vec<u64> {
        let mut invariants = Vec::new();
        let derived = self.commutators(g, g);
        for p in primes_of(g.order() / derived.order()) {
            let (mut powers, mut counts) = (g.elements.clone(), vec![derived.order()]);
            while counts.len() < 2 || counts[counts.len() - 1] > counts[counts.len() - 2] {
                powers.iter_mut().for_each(|x| *x = self.power(*x, p));
                counts.push(powers.iter().filter(|&&x| derived.has(x)).count());
            }
            let at_least: Vec<u32> = counts.windows(2).map(|pair| (pair[1] / pair[0]).ilog(p)).collect();
            for (pair, k) in at_least.windows(2).zip(1..) {
                invariants.extend((pair[1]..pair[0]).map(|_| p.pow(k) as u64));
            }
        }
        super::sorted(invariants)
    }

    /// Whether no subgroup lies strictly between `h` and the larger group `g`.
    pub fn is_maximal(&self, g: &Set, h: &Set) -> bool {
        let mut seen = vec![false; g.elements.iter().max().unwrap() + 1];
        let generates = |&x: &usize| {
            if h.has(x) || seen[x] {
                return true;
            }
            let mut double_coset = vec![x];
            while let Some(y) = double_coset.pop() {
                if !std::mem::replace(&mut seen[y], true) {
                    double_coset.extend(h.generators.iter().flat_map(|&z| [self.mul(y, z), self.mul(z, y)]));
                }
            }
            self.extended(h.clone(), [x]) == *g
        };
        h.order() < g.order() && g.elements.iter().all(generates)
    }

    pub fn is_primitive(&self, g: &Set, degree: usize) -> bool {
        degree > 1 && self.orbit(g, 0).len() == degree && self.is_maximal(g, &self.stabilizer(g, &[0]))
    }
}
