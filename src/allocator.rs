//! The command's allocator. It reuses freed tables and asks for huge pages: a fresh table from the system costs two passes.

use std::ffi::c_long;

use libmimalloc_sys::{mi_option_set_default, mi_option_t};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The number of `mi_option_purge_delay`, for which the bindings have no name.
const PURGE_DELAY: mi_option_t = 15;

/// Freed pages go back to the system after this many milliseconds. The allocator's own 10 are about one pass, so that
/// most tables would be fresh, and on small pages.
const KEPT_MILLISECONDS: c_long = 500;

/// Call this before any thread is started. `MIMALLOC_PURGE_DELAY` in the environment still decides.
#[allow(unsafe_code)]
pub fn keep_freed_pages() {
    // SAFETY: the call takes no pointer and checks the option's number. No other thread reads the options yet.
    unsafe { mi_option_set_default(PURGE_DELAY, KEPT_MILLISECONDS) }
}
