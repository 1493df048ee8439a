//! From bytes to permutations: the cursor, the inner loops, the memory budget and faults. It knows no format.

mod budget;
mod build;
mod bulk;
mod digits;
mod fault;
mod numbers;
pub mod order;
mod scanner;

pub use budget::{Budget, DEFAULT_LIMIT, OVERHEAD};
pub use build::{Base, check_degree, check_not_run_together, check_within, split};
pub use fault::{Fault, Kind, Parsed, position};
pub use numbers::{CYCLE_END, end_cycle};
pub use scanner::{Dialect, Scanner, is_in_word, is_line_end, parse_all};
