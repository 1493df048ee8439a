//! What a statement that is not evaluated may do.

use std::collections::BTreeMap;

/// What code may do to the list that a name holds.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    #[default]
    Nothing,
    /// It may change or keep the lists in it.
    Members,
    /// It may change the list, or keep it under another name.
    Whole,
}

/// What code may do with one name.
#[derive(Default)]
pub struct Use {
    pub reach: Reach,
    /// How often the name stands in the code, and how often as the target of an assignment.
    pub mentions: usize,
    pub assignments: usize,
    /// The fields or attributes that are assigned.
    pub fields: Vec<String>,
}

#[derive(Default)]
pub struct Changes {
    pub uses: BTreeMap<String, Use>,
    /// Whether code from elsewhere runs, which may assign any name.
    pub loads: bool,
}

#[derive(Default)]
pub struct Skimmed {
    /// What the statement may do, and what the functions that it defines may do once they are called.
    pub now: Changes,
    pub later: Changes,
    /// Whether it defines a function, and whether it may also call that at once.
    pub defines: bool,
    pub calls_own: bool,
    /// Whether such a function calls a builder.
    pub defines_builder: bool,
    /// Whether it assigns a name outside any block.
    pub assigns: bool,
    /// The function whose call starts the statement, or the value that it assigns.
    pub head: Option<String>,
    /// Whether a builder gives that value, and how many are called outside functions.
    pub builds: bool,
    pub builders: usize,
}

impl Skimmed {
    /// Notes that what the statement does now may happen again in a later call; its assignments only if it `assigns`.
    pub fn may_recur(&mut self, assigns: bool) {
        for (name, used) in &self.now.uses {
            let later = self.later.uses.entry(name.clone()).or_default();
            later.reach = later.reach.max(used.reach);
            later.assignments += if assigns { used.assignments } else { 0 };
        }
        self.later.loads |= self.now.loads;
    }
}
