//! How much memory the system leaves to this process.

use std::fs::read_to_string;

/// The number that follows `key` at the start of a line of the file.
fn number_after(file: &str, key: &str) -> Option<u64> {
    let text = read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// The least of the free memory, the control group's limit and the unused address space, where Linux tells.
pub(super) fn free() -> Option<u64> {
    let mapped = || number_after("/proc/self/status", "VmSize:").unwrap_or(0) * 1024;
    let limits = [
        number_after("/proc/meminfo", "MemAvailable:").map(|kilobytes| kilobytes * 1024),
        number_after("/sys/fs/cgroup/memory.max", ""),
        number_after("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
        number_after("/proc/self/limits", "Max address space").map(|limit| limit.saturating_sub(mapped())),
    ];
    limits.into_iter().flatten().min()
}
