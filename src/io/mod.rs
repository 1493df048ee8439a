//! Reading and writing permutation groups as text.
//!
//! [`Reader`] reads files and streams in every [`Format`], which it tells from the content, and [`parse`] reads a
//! string. [`write()`] and [`save`] write GAP, Magma, MeatAxe and JSON. Input that is cut short or can be read in two
//! ways is refused with its line and column.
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

// From bytes to permutations.
mod budget;
mod build;
mod bulk;
mod detect;
mod digits;
mod fault;
mod numbers;
mod scanner;
mod source;

// The languages that two formats share.
mod python;
mod script;
mod value;

// The formats.
mod bliss;
mod gap;
mod groups;
mod json;
mod magma;
mod meataxe;
mod nauty;
mod plain;
mod sage;
mod sympy;

// The public face.
mod format;
mod order;
mod reader;
mod record;
mod text;
mod write;

pub use format::Format;
pub use order::parse_order;
pub use reader::{ReadError, Reader};
pub use record::Record;
pub use text::parse;
pub use write::{OutputFile, save, write};
