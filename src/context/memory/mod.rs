//! How much memory the system leaves to this process, as Linux tells in files.

mod cgroup;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The text of a file, where it exists.
type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The limits of `ulimit -v` and `ulimit -d`, each with the kilobytes that count against it.
const RESOURCES: [(&str, &str); 2] = [("Max address space", "VmSize:"), ("Max data size", "VmData:")];

/// The least of the free memory and of what the resource limits and the control groups leave.
pub(super) fn free() -> Option<u64> {
    free_in(&|path| {
        // These files tell no size, and would be read a few bytes at a time.
        let mut bytes = Vec::with_capacity(4096);
        File::open(path).ok()?.read_to_end(&mut bytes).ok()?;
        // The name of a process or of a mount point may hold any bytes.
        Some(String::from_utf8_lossy(&bytes).into_owned())
    })
}

fn free_in(files: Files) -> Option<u64> {
    let [system, limits, status] = ["/proc/meminfo", "/proc/self/limits", "/proc/self/status"]
        .map(|path| files(path.as_ref()).unwrap_or_default());
    let bytes = |text, key| number_after(text, key).map(|kilobytes| kilobytes.saturating_mul(1024));
    let left = |(limit, used)| Some(number_after(&limits, limit)?.saturating_sub(bytes(&status, used).unwrap_or(0)));
    RESOURCES.map(left).into_iter().chain([bytes(&system, "MemAvailable:"), cgroup::free(files)]).flatten().min()
}

/// The number that follows `key` and a blank at the start of a line.
fn number_after(text: &str, key: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix([' ', '\t']))?;
    rest.split_whitespace().next()?.parse().ok()
}
