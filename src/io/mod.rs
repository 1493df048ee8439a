//! Reading and writing permutation groups as text.
//!
//! [`Reader`] reads files and streams in every [`Format`], which it tells from the content, and [`parse`] reads a
//! string. [`write()`] and [`save`] write GAP, Magma, MeatAxe and JSON. Input that is cut short or can be read in two
//! ways is refused with its line and column, and a record's [`Origin`] tells what was chosen in reading it.
//!
//! ```
//! use smallbase::io::{self, Format};
//!
//! let record = io::parse("a := (1,2,3);; G := Group(a^-1, (1,2));")?;
//! let mut json = Vec::new();
//! io::write(&mut json, &record, Format::Json)?;
//! assert_eq!(json, b"{\"degree\":3,\"generators\":[\"(1,3,2)\",\"(1,2)\"]}\n");
//! # Ok::<(), smallbase::Error>(())
//! ```
//!
//! # Limits
//! A degree is at most [`MAX_DEGREE`](crate::MAX_DEGREE), brackets nest 64 deep, and an order has at most 2^20 bits.
//! The text and the permutations of one group take at most 8 GiB unless [`Reader::memory_limit`] says otherwise.

// The types that reading and writing share.
mod format;
mod groups;
mod origin;
mod record;

// Reading, from the bottom up. Each folder imports only those before it.
mod scan;

mod eval;

mod languages;

mod listings;

mod read;

mod graphs;

mod write;

pub use format::Format;
pub use origin::Origin;
pub use read::{ReadError, Reader, parse};
pub use record::Record;
pub use scan::order::parse_order;
pub use write::{OutputFile, save, write};
