//! The free memory of made-up systems.

use super::*;

const MEMINFO: (&str, &str) = ("/proc/meminfo", "MemTotal:  9000 kB\nMemFree:  1 kB\nMemAvailable:    8000 kB\n");

fn free_with(files: &[(&str, &str)]) -> Option<u64> {
    free_in(&|path| files.iter().find(|file| Path::new(file.0) == path).map(|file| file.1.into()))
}

#[test]
fn resource_limits_count_less_what_is_mapped() {
    let status = ("/proc/self/status", "Name:\tsmallbase\nVmSize:\t    3 kB\nVmData:\t    1 kB\n");
    for (data, space, expected) in
        [("unlimited", "unlimited", 8000 * 1024), ("5024", "9000", 4000), ("5024", "4072", 1000), ("10", "9000", 0)]
    {
        let limits = format!("Max data size    {data}    unlimited  bytes\nMax address space  {space}  99999  bytes\n");
        assert_eq!(free_with(&[MEMINFO, status, ("/proc/self/limits", &limits)]), Some(expected), "{limits}");
    }
    assert_eq!(free_with(&[]), None);
}

#[test]
fn the_tightest_ancestor_counts_in_version_2() {
    let mut files = vec![
        MEMINFO,
        ("/proc/self/cgroup", "1:name=systemd:/other\n0::/slurm/job:7/step\n"),
        ("/proc/self/mountinfo", "1 0 8:1 / / rw - ext4 /dev/a rw\n2 1 0:9 / /c\\040g rw shared:4 - cgroup2 none rw\n"),
        ("/c g/other/memory.max", "1\n"),
        ("/c g/slurm/job:7/step/memory.max", "max\n"),
        ("/c g/slurm/job:7/memory.max", "5000\n"),
        ("/c g/slurm/job:7/memory.current", "3000\n"),
        ("/c g/slurm/job:7/memory.stat", "anon 900\nfile 2100\ninactive_file 1500\nactive_file 500\n"),
        ("/c g/slurm/memory.max", "90000\n"),
    ];
    assert_eq!(free_with(&files), Some(4000));
    files.push(("/c g/slurm/job:7/step/memory.high", "3500\n"));
    assert_eq!(free_with(&files), Some(3500));
    files.push(("/c g/slurm/memory.current", "90001\n"));
    assert_eq!(free_with(&files), Some(0));
}

#[test]
fn version_1_is_found_beside_other_hierarchies() {
    let mounts = "1 0 0:1 / /cg/cpu rw - cgroup cgroup rw,cpu\n2 0 0:2 / /cg/mem rw - cgroup cgroup rw,blkio,memory\n\
                  3 0 0:3 / /cg/unified rw - cgroup2 cgroup2 rw\n";
    let files = [
        ("/proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/slurm/job/step\n0::/\n"),
        ("/proc/self/mountinfo", mounts),
        ("/cg/cpu/slurm/job/memory.limit_in_bytes", "1\n"),
        ("/cg/mem/slurm/job/step/memory.limit_in_bytes", "9223372036854771712\n"),
        ("/cg/mem/slurm/job/memory.limit_in_bytes", "5000\n"),
        ("/cg/mem/slurm/job/memory.usage_in_bytes", "3000\n"),
        ("/cg/mem/slurm/job/memory.stat", "inactive_file 7\ntotal_inactive_file 200\ntotal_active_file 100\n"),
    ];
    assert_eq!(free_with(&files), Some(2300));
}

#[test]
fn a_container_sees_its_own_part_of_the_hierarchy() {
    let within = |group| {
        free_with(&[
            ("/proc/self/cgroup", group),
            ("/proc/self/mountinfo", "2 0 0:2 /docker/a /cg ro - cgroup cgroup rw,memory\n"),
            ("/cg/memory.limit_in_bytes", "7000\n"),
            ("/cg/memory.stat", "hierarchical_memory_limit 6000\n"),
            ("/cg/job/memory.limit_in_bytes", "5000\n"),
        ])
    };
    assert_eq!([within("4:memory:/docker/a"), within("4:memory:/docker/a/job")], [Some(6000), Some(5000)]);
    assert_eq!(["4:memory:/docker/ab", "4:memory:/docker/a/../b", "nonsense"].map(within), [None; 3]);
}
