//! From a stream or a string to records: decoding, telling the format, and handing the text to its reader.

mod detect;
mod reader;
pub mod source;
mod text;

pub use reader::{ReadError, Reader};
pub use text::parse;
