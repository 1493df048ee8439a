//! What each name of a script holds, and how code that was only skimmed makes that unknown.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::changes::{Reach, Skimmed};
use super::value::{Shape, Value};
use crate::io::scan::{Budget, Fault, OVERHEAD, Parsed};

#[derive(Default)]
pub struct Names {
    /// Each value, with the number of loads before it was assigned. One that is older than the last load is unknown.
    values: BTreeMap<String, (Value, usize)>,
    loads: usize,
    last_load: Option<Value>,
    /// The names that the script's own functions may touch, and whether they may assign each.
    latent: BTreeMap<String, bool>,
    latent_load: bool,
    /// Those of them that have got a value since such a function last ran.
    exposed: Vec<String>,
}

/// Why a name is unknown after the statement at `at`.
fn changed(name: &str, at: usize) -> Rc<Fault> {
    let cause = format!("expected a group that can be evaluated, got one that needs `{name}`, which this may change");
    Rc::from(Fault::unknown(at, cause))
}

impl Names {
    /// The value of a name, which may be unknown.
    pub fn get(&self, name: &str) -> Option<&Value> {
        let (value, loads) = self.values.get(name)?;
        if *loads == self.loads { Some(value) } else { self.last_load.as_ref() }
    }

    /// The value of a name or of a field such as `r.gens`.
    pub fn get_path(&self, path: &str) -> Option<Value> {
        let mut parts = path.split(['.', '`']);
        let root = self.get(parts.next()?)?.clone();
        parts.try_fold(root, |record, key| if record.known().is_ok() { record.field(key) } else { Some(record) })
    }

    pub fn set(&mut self, budget: &mut Budget, name: &str, value: Value) -> Parsed<()> {
        self.expose(budget, name)?;
        match self.values.get_mut(name) {
            Some(slot) => *slot = (value, self.loads),
            None => {
                budget.hold(OVERHEAD + name.len())?;
                self.values.insert(name.into(), (value, self.loads));
            }
        }
        Ok(())
    }

    /// Gives a name back to the language.
    pub fn remove(&mut self, name: &str) {
        self.values.remove(name);
    }

    fn expose(&mut self, budget: &mut Budget, name: &str) -> Parsed<()> {
        if self.latent.contains_key(name) { budget.append(&mut self.exposed, name.into()) } else { Ok(()) }
    }

    /// Makes every name unknown, since the statement at `at` runs code from elsewhere.
    pub fn forget_all(&mut self, at: usize) {
        let cause = "expected a group that can be evaluated, got one that the code which this runs may change";
        self.last_load = Some(Value::Unknown(Rc::from(Fault::unknown(at, cause))));
        self.loads += 1;
    }

    /// Makes unknown what the statement at `at` may change. `fault` is why it was not evaluated.
    pub fn forget(
        &mut self,
        budget: &mut Budget,
        skimmed: &Skimmed,
        shares_lists: bool,
        fault: &Fault,
        at: usize,
    ) -> Parsed<()> {
        for (name, used) in &skimmed.later.uses {
            if used.assignments > 0 || shares_lists && (used.reach > Reach::Nothing || !used.fields.is_empty()) {
                budget.hold(OVERHEAD + name.len())?;
                *self.latent.entry(name.clone()).or_default() |= used.assignments > 0;
                self.expose(budget, name)?;
            }
        }
        self.latent_load |= skimmed.later.loads;

        // Whatever is unknown may be, or hold, one of the script's functions.
        let uses = &skimmed.now.uses;
        let is_unknown = |name| self.get(name).is_some_and(Value::may_hold_unknown);
        let reads_unknown = uses
            .iter()
            .any(|(name, used)| (used.mentions > used.assignments || used.reach > Reach::Nothing) && is_unknown(name));
        if skimmed.calls_own || reads_unknown {
            self.run_latent(budget, at)?;
        }

        for (name, used) in uses {
            if let Some(value @ Value::List(_)) = self.get(name).filter(|_| shares_lists) {
                match used.reach {
                    Reach::Nothing => {}
                    Reach::Members => value.spoil_members(&changed(name, at)),
                    Reach::Whole => value.spoil(&changed(name, at)),
                }
            }
            // The fault of a plain assignment says more than that the name may change.
            let reason = || if skimmed.assigns { Rc::new(fault.clone()) } else { changed(name, at) };
            if used.assignments > 0 {
                budget.hold(2 * OVERHEAD)?;
                self.set(budget, name, Value::Unknown(reason()))?;
            }
            if let Some(record) = self.get(name).filter(|value| value.shape() == Some(Shape::Record)) {
                for key in used.fields.iter().filter(|_| record.known().is_ok()) {
                    record.set_field(budget, key, (Value::Unknown(reason()), at))?;
                }
            }
        }
        if skimmed.now.loads {
            self.forget_all(at);
        }
        Ok(())
    }

    fn run_latent(&mut self, budget: &mut Budget, at: usize) -> Parsed<()> {
        for name in std::mem::take(&mut self.exposed) {
            budget.hold(2 * OVERHEAD)?;
            let reason = changed(&name, at);
            self.get(&name).inspect(|value| value.spoil(&reason));
            if self.latent.get(&name) == Some(&true) {
                self.values.insert(name, (Value::Unknown(reason), self.loads));
            }
        }
        if self.latent_load {
            self.forget_all(at);
        }
        Ok(())
    }
}
