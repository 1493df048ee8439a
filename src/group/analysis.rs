//! The main questions at once, sharing their work.

use super::{CompositionFactor, Group};
use crate::normal::centralizer;
use crate::structure::{Cores, composition_factors};
use crate::subgroup::{Realized, Subgroup};
use crate::{Method, Result};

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
    /// Radical, Fitting subgroup, centre, p-cores and composition factors, faster than one by one. Nearly linear.
    ///
    /// ```
    /// let analysis = smallbase::Group::named("AGL(2,7)")?.analyze()?;
    /// assert_eq!(analysis.fitting.order()?, 49u32.into());
    /// assert_eq!(analysis.composition_summary(), "L2(7), C7^2, C3, C2^2");
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn analyze(&self) -> Result<Analysis> {
        let (site, mut cx) = self.start("analyzing")?;
        let trivial = site.trivial(self);
        let mut analysis = Analysis {
            radical: trivial.clone(),
            fitting: trivial.clone(),
            p_cores: site.order.primes().map(|prime| (prime, trivial.clone())).collect(),
            center: trivial,
            composition: CompositionFactor::of_giant(&site, self),
        };
        if site.as_giant().is_some() {
            return Ok(analysis);
        }
        let view = site.view(self, &mut cx)?;
        let mut node = site.node(&view);
        let cores = Cores::new(&mut node, &mut cx)?;
        let fitting = cores.fitting();
        cx.phase("finding the centre");
        let center = if fitting.is_trivial() && self.options.method == Method::Auto {
            Subgroup::default()
        } else {
            centralizer(&Realized::whole(view.chain()), &mut cx)?
        };
        cx.phase("finding a composition series");
        analysis.composition = CompositionFactor::of_chain(&view, composition_factors(&mut node, &mut cx)?)?;
        for (prime, group) in &mut analysis.p_cores {
            if let Some((_, core)) = cores.p_cores.iter().find(|core| core.0 == *prime) {
                *group = view.own_group(core.clone())?;
            }
        }
        let [radical, fitting, center] = [cores.radical, fitting, center].map(|subgroup| view.own_group(subgroup));
        Ok(Analysis { radical: radical?, fitting: fitting?, center: center?, ..analysis })
    }
}
