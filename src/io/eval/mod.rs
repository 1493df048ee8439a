//! The evaluator under every scripting language.
//!
//! A statement is first evaluated. Where that fails, it is skimmed for its end and for the names that it may change,
//! and those become unknown. The failure shows only if the group that is chosen in the end depends on one of them.

mod arithmetic;
mod changes;
mod choice;
mod expression;
mod grammar;
mod names;
mod parts;
mod script;
mod skim;
mod statement;
mod value;

pub use arithmetic::{natural, range};
pub use grammar::{Grammar, among};
pub use script::{Language, Script};
pub use statement::Outcome;
pub use value::{Located, Shape, Value};
