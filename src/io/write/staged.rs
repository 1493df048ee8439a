//! A file that has no name until it is whole, so that the system removes it however the process ends.
//!
//! Linux can give a name to such a file, on most local file systems. Elsewhere the finished text is copied.

use std::fs::{File, Metadata};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

/// Where a nameless file is to go.
#[derive(Debug)]
pub(super) struct Staged {
    path: PathBuf,
    /// The file that it replaces.
    old: Option<Metadata>,
}

impl Staged {
    /// An empty file on the file system of `path`, which is absolute.
    pub fn create(path: PathBuf, old: Option<Metadata>) -> io::Result<(File, Self)> {
        let staged = Self { path, old };
        let file = linkable::create(staged.folder()).or_else(|_| tempfile::tempfile_in(staged.folder()))?;
        Ok((file, staged))
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// Puts the file in its place. Only a rename replaces a file in one step, so it gets a passing name first.
    pub fn publish(self, mut file: File) -> io::Result<()> {
        self.inherit(&file)?;
        file.sync_all()?;
        let named = match Builder::new().make_in(self.folder(), |name| linkable::link(&file, name)) {
            Ok(linked) => linked.into_temp_path(),
            Err(_) => self.copy(&mut file)?,
        };
        Ok(named.persist(&self.path)?)
    }

    fn copy(&self, file: &mut File) -> io::Result<TempPath> {
        // Opened like any new file, so that the umask decides who may read it.
        let (mut copy, name) = Builder::new().make_in(self.folder(), |name| File::create_new(name))?.into_parts();
        self.inherit(&copy)?;
        file.rewind()?;
        io::copy(file, &mut copy)?;
        copy.sync_all()?;
        Ok(name)
    }

    /// Hands on the old file's mode, and its group and owner as far as this user may.
    fn inherit(&self, file: &File) -> io::Result<()> {
        let Some(old) = &self.old else { return Ok(()) };
        file.set_permissions(old.permissions())?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(file, None, Some(old.gid())).and_then(|()| fchown(file, Some(old.uid()), None));
        }
        Ok(())
    }
}

#[cfg(target_os = "linux")]
mod linkable {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    use super::{File, Path, io};

    pub fn create(folder: &Path) -> io::Result<File> {
        Ok(open(folder, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, Mode::from_raw_mode(0o666))?.into())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, format!("/proc/self/fd/{}", file.as_raw_fd()), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod linkable {
    use super::{File, Path, io};

    pub fn create(_folder: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_that_cannot_be_linked_is_copied() -> io::Result<()> {
        let folder = tempfile::tempdir()?;
        let (path, name) = (folder.path().join("group.g"), folder.path().join("removed"));
        fs::write(&path, "old")?;
        let mut file = File::create_new(&name)?;
        fs::remove_file(name)?;
        file.write_all(b"new")?;
        Staged { path: path.clone(), old: Some(fs::metadata(&path)?) }.publish(file)?;
        assert_eq!((fs::read_to_string(path)?.as_str(), fs::read_dir(&folder)?.count()), ("new", 1));
        Ok(())
    }
}
