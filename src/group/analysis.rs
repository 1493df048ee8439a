//! The main questions at once, sharing their work.

use super::{CompositionFactor, Group};
use crate::Result;
use crate::kind::Body;

/// The normal structure of a group at a glance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// The solvable radical.
    pub radical: Group,
    /// The Fitting subgroup.
    pub fitting: Group,
    /// The centre.
    pub center: Group,
    /// Each prime of the order, in ascending order, with its core.
    pub p_cores: Vec<(u64, Group)>,
    /// The composition factors from the top.
    pub composition: Vec<CompositionFactor>,
    /// A chief series as [`ChiefFactor::shape`](super::ChiefFactor::shape) writes it, such as `2^2.3.2` for S4.
    ///
    /// Where the base is long, an elementary abelian section of a dimension above 128 is not split. It appears as its
    /// order in brackets, such as `[2^400]`. [`Group::chief_series`] splits every section.
    pub shape: String,
}

impl Analysis {
    /// The composition factors with their multiplicities, largest first, such as `L2(7), C3, C2^2`; `1` where there
    /// are none. O(k log k) for k factors.
    pub fn composition_summary(&self) -> String {
        let mut factors: Vec<_> = self.composition.iter().collect();
        factors.sort_by(|a, b| {
            let by_order = b.order().log2().total_cmp(&a.order().log2());
            a.is_abelian().cmp(&b.is_abelian()).then(by_order).then(a.name().cmp(b.name()))
        });
        let power = |run: &[&CompositionFactor]| match run.len() {
            1 => run[0].name().to_owned(),
            count => format!("{}^{count}", run[0].name()),
        };
        let powers: Vec<_> = factors.chunk_by(|a, b| a.name() == b.name()).map(power).collect();
        if powers.is_empty() { "1".into() } else { powers.join(", ") }
    }
}

impl Group {
    /// Radical, Fitting subgroup, centre, p-cores, composition factors and the shape of a chief series, faster than
    /// one by one. Nearly linear.
    ///
    /// ```
    /// let analysis = smallbase::Group::named("AGL(2,7)")?.analyze()?;
    /// assert_eq!(analysis.fitting.order()?, 49u32.into());
    /// assert_eq!(analysis.composition_summary(), "L2(7), C7^2, C3, C2^2");
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn analyze(&self) -> Result<Analysis> {
        let ((found, order), claims) = self.ask("analyzing", |kind, cx| Ok((kind.analysis(cx)?, kind.order())))?;
        let group = |body: Body| self.derive(body, &claims);
        let trivial = group(Body::trivial(self.degree()));
        let cores: std::collections::HashMap<u64, Body> = found.p_cores.into_iter().collect();
        let core = |prime| (prime, cores.get(&prime).map_or_else(|| trivial.clone(), |core| group(core.clone())));
        Ok(Analysis {
            radical: group(found.radical),
            fitting: group(found.fitting),
            center: group(found.center),
            p_cores: order.primes().map(core).collect(),
            shape: super::factors::shape(found.chief.iter().map(String::as_str)),
            composition: CompositionFactor::all(self, found.composition, &claims),
        })
    }
}
