//! The memory limits of this process's own control groups, as Slurm, systemd and containers set them.

use std::fs::read_to_string;
use std::path::Path;

/// Where one version of control groups keeps its figures.
struct Version {
    mount: &'static str,
    limit: &'static str,
    /// The lines of `memory.stat` for what cannot be given back, unlike cached files.
    held: [&'static str; 2],
}

const ONE: Version = Version {
    mount: "sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    held: ["total_rss", "total_shmem"],
};

const TWO: Version =
    Version { mount: "sys/fs/cgroup", limit: "memory.max", held: ["anon", "shmem"] };

/// The least that the process's group, or any above it, has left. `root` holds `proc` and `sys`.
pub fn left(root: &Path) -> Option<u64> {
    let groups = read_to_string(root.join("proc/self/cgroup")).ok()?;
    let left_along = |line: &str| {
        let (_hierarchy, rest) = line.split_once(':')?;
        let (controllers, group) = rest.split_once(':')?;
        let version = if controllers.is_empty() {
            TWO
        } else if controllers.split(',').any(|controller| controller == "memory") {
            ONE
        } else {
            return None;
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(|group| left_in(&root.join(version.mount).join(group), &version)).min()
    };
    groups.lines().filter_map(left_along).min()
}

fn left_in(group: &Path, version: &Version) -> Option<u64> {
    let limit: u64 = read_to_string(group.join(version.limit)).ok()?.trim().parse().ok()?;
    let figures = read_to_string(group.join("memory.stat")).unwrap_or_default();
    let figures = figures.lines().filter_map(|line| line.split_once(' '));
    let held = figures.filter(|(name, _)| version.held.contains(name));
    Some(limit.saturating_sub(held.filter_map(|(_, bytes)| bytes.parse::<u64>().ok()).sum()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn left_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        left(root.path())
    }

    #[test]
    fn a_jobs_limit_is_found_above_its_step_in_either_version() {
        let two = [
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "1000\n"),
            ("sys/fs/cgroup/job/memory.stat", "anon 100\nfile 800\nshmem 50\n"),
        ];
        assert_eq!((left_with(&two), left_with(&two[..2])), (Some(850), None));
        let one = [
            ("proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "500\n"),
            ("sys/fs/cgroup/memory/job/memory.stat", "rss 1\ntotal_rss 20\n"),
        ];
        assert_eq!(left_with(&one), Some(480));
    }
}
