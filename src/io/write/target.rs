//! What a path for output leads to: something to write through, or a place for a new file.
//!
//! Links are followed one at a time. The system would follow `/dev/stdout` all the way to the log that the shell has
//! opened, which must not be replaced, and would not say where a dangling link points.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// Linux gives up after as many links.
const MOST_LINKS: usize = 40;

pub(super) enum Target {
    /// A device, a pipe or an open descriptor.
    Stream(File),
    /// An absolute path without links, and the regular file that is there now.
    Place(PathBuf, Option<Metadata>),
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = std::path::absolute(path)?;
        for _ in 0..MOST_LINKS {
            let (folder, entry) = locate(&path)?;
            let old = match fs::symlink_metadata(&entry) {
                Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::Place(entry, None)),
                old => old?,
            };
            if lists_descriptors(&folder) {
                return descriptor(&entry, &old).map(Self::Stream);
            } else if old.is_symlink() {
                path = folder.join(fs::read_link(&entry)?);
            } else if old.is_dir() {
                return Err(is_a_folder());
            } else if old.is_file() {
                // A rename asks only for the folder's permission, so the file's is tried here.
                check_writable(&old)?;
                File::options().write(true).open(&entry)?;
                return Ok(Self::Place(entry, Some(old)));
            } else {
                return File::options().write(true).open(&entry).map(Self::Stream);
            }
        }
        Err(io::Error::other("its links form a circle"))
    }
}

/// The folder of an absolute path without links, and the path's entry in it.
fn locate(path: &Path) -> io::Result<(PathBuf, PathBuf)> {
    // `file_name` passes over a final `/` or `/.`, which only a folder may have.
    let name = path.file_name().filter(|name| path.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes()));
    let (folder, name) = path.parent().zip(name).ok_or_else(is_a_folder)?;
    let folder = fs::canonicalize(folder).map_err(|error| match error.kind() {
        ErrorKind::NotFound => io::Error::new(ErrorKind::NotFound, "its folder does not exist"),
        _ => error,
    })?;
    let entry = folder.join(name);
    Ok((folder, entry))
}

fn is_a_folder() -> io::Error {
    io::Error::new(ErrorKind::IsADirectory, "expected a file, got a folder")
}

/// The mode counts even for the superuser, whom the system would let write.
fn check_writable(metadata: &Metadata) -> io::Result<()> {
    if metadata.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    Ok(())
}

fn lists_descriptors(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
}

/// The stream of an entry in a folder of descriptors, whose mode says how it was opened.
fn descriptor(entry: &Path, metadata: &Metadata) -> io::Result<File> {
    check_writable(metadata)?;
    // Linux opens the file anew, at a position of its own. A copy of the descriptor shares the position.
    #[cfg(target_os = "linux")]
    if let Some(copy) = copy_of_own(entry) {
        return Ok(copy.into());
    }
    File::options().append(true).open(entry)
}

#[cfg(target_os = "linux")]
fn copy_of_own(entry: &Path) -> Option<std::os::fd::OwnedFd> {
    use std::os::fd::AsFd;

    use rustix::process::{PidfdFlags, PidfdGetfdFlags, getpid, pidfd_getfd, pidfd_open};

    let own = entry.strip_prefix(fs::canonicalize("/proc/self").ok()?).ok()?;
    match own.file_name()?.to_str()?.parse().ok()? {
        1 => io::stdout().as_fd().try_clone_to_owned().ok(),
        2 => io::stderr().as_fd().try_clone_to_owned().ok(),
        number => pidfd_getfd(pidfd_open(getpid(), PidfdFlags::empty()).ok()?, number, PidfdGetfdFlags::empty()).ok(),
    }
}
