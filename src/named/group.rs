//! The public entry to the named groups.

use crate::context::Context;
use crate::{Group, Options, Perm, Result};

impl Group {
    /// The group with a name such as `M24`, `AGL(2,1009)` or `Wreath(PSL(2,7),S3)`; see `docs/named-groups.md`.
    ///
    /// Only the generators are made, in about O(n). The name tells the algorithms nothing.
    ///
    /// # Errors
    /// [`Parse`](crate::Error::Parse) for an unknown name, [`InvalidArgument`](crate::Error::InvalidArgument) for
    /// parameters that give no group, and the limits on degree and memory.
    ///
    /// ```
    /// let group = smallbase::Group::named("PSL(3,4)")?;
    /// assert_eq!((group.degree(), group.order()?), (21, 20160u32.into()));
    /// # Ok::<(), smallbase::Error>(())
    /// ```
    pub fn named(name: &str) -> Result<Self> {
        Self::named_with(name, Options::new())
    }

    /// Like [`named`](Self::named), within the limits of the options, which the group then has.
    ///
    /// # Errors
    /// As for [`named`](Self::named).
    pub fn named_with(name: &str, options: Options) -> Result<Self> {
        // Proved, and with a fixed seed, so that a name always gives the same generators.
        let exact = options.clone().verify(true).seed(0);
        let on_cosets = |group: &[Perm], subgroup: &[Perm]| {
            let whole = Self::new(group.iter().cloned()).with_options(exact.clone());
            let action = whole.action_on_cosets(&Self::new(subgroup.iter().cloned()))?;
            group.iter().map(|generator| action.apply(generator)).collect()
        };
        let mut cx = Context::new(&options, &Default::default(), 0);
        cx.phase("building the named group");
        Ok(Self::new(super::build(name, &on_cosets, &cx)?).with_options(options))
    }

    /// Whether the text starts like a name that [`named`](Self::named) knows. O(1).
    pub fn is_name(text: &str) -> bool {
        super::parse::is_name(text)
    }
}
