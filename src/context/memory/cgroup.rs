//! The memory that the control groups of this process leave to it.
//!
//! Slurm and systemd put the limit on a group some levels above the process, so every ancestor counts. A group's
//! usage includes cached files, which the kernel drops before it kills anything.

use std::path::{Component, Path, PathBuf};

use super::{Files, number_after};

/// The names in one version of the control groups.
struct Version {
    file_system: &'static str,
    /// How the hierarchy is named in `/proc/self/cgroup` and in the options of its mount.
    controller: &'static str,
    limits: &'static [&'static str],
    usage: &'static str,
    /// The keys of the cached files in `memory.stat`.
    cache: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: "memory",
        limits: &["memory.limit_in_bytes"],
        usage: "memory.usage_in_bytes",
        cache: ["total_active_file", "total_inactive_file"],
    },
    Version {
        file_system: "cgroup2",
        controller: "",
        // Past `memory.high` a process lives, but crawls.
        limits: &["memory.max", "memory.high"],
        usage: "memory.current",
        cache: ["active_file", "inactive_file"],
    },
];

/// The least that any group of the process leaves, where one has a limit.
pub(super) fn free(files: Files) -> Option<u64> {
    let (groups, mounts) = (files("/proc/self/cgroup".as_ref())?, files("/proc/self/mountinfo".as_ref())?);
    let mut left = Vec::new();
    for version in &VERSIONS {
        let Some(own) = version.own_group(&groups) else { continue };
        for (root, folder) in mounts.lines().filter_map(|line| version.mount(line)) {
            // A container may see only the part of the hierarchy below `root`.
            let below =
                own.strip_prefix(root).ok().filter(|path| !path.components().any(|c| c == Component::ParentDir));
            let ancestors = below.into_iter().flat_map(Path::ancestors);
            left.extend(ancestors.filter_map(|group| version.free_in(&folder.join(group), files)));
        }
    }
    left.into_iter().min()
}

impl Version {
    fn is_among(&self, controllers: &str) -> bool {
        controllers.split(',').any(|name| name == self.controller)
    }

    /// The path in a line such as `4:cpu,memory:/slurm/job_1`.
    fn own_group<'a>(&self, groups: &'a str) -> Option<&'a Path> {
        let mut entries = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        entries.find(|entry| self.is_among(entry.0)).map(|entry| Path::new(entry.1))
    }

    /// The topmost group and its folder, from a line such as `36 32 0:33 / /sys/fs/cgroup rw - cgroup2 none rw`.
    fn mount(&self, line: &str) -> Option<(PathBuf, PathBuf)> {
        let (place, kind) = line.split_once(" - ")?;
        let (mut paths, mut kind) = (place.split(' ').skip(3).map(unescaped), kind.split(' '));
        let fits = kind.next()? == self.file_system && (self.controller.is_empty() || self.is_among(kind.nth(1)?));
        paths.next().zip(paths.next()).filter(|_| fits)
    }

    fn free_in(&self, group: &Path, files: Files) -> Option<u64> {
        let number = |name: &str| files(&group.join(name))?.trim().parse::<u64>().ok();
        let stat = files(&group.join("memory.stat")).unwrap_or_default();
        // Version 1 also tells the limit of ancestors that are out of sight.
        let inherited = number_after(&stat, "hierarchical_memory_limit");
        let limit = self.limits.iter().filter_map(|name| number(name)).chain(inherited).min()?;
        let cache = self.cache.iter().filter_map(|key| number_after(&stat, key));
        Some(limit.saturating_sub(cache.fold(number(self.usage).unwrap_or(0), u64::saturating_sub)))
    }
}

/// A path of the mount table, which writes blanks and backslashes in octal.
fn unescaped(path: &str) -> PathBuf {
    path.replace("\\040", " ").replace("\\011", "\t").replace("\\134", "\\").into()
}
