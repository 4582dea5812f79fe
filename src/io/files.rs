//! Paths as people type them, reading that can be called off, and writing that never leaves half a
//! file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::base::{Error, Progress, Result};

/// The temporary files that are being written.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Expands a leading `~` to the home folder.
pub fn expand(path: impl AsRef<Path>) -> PathBuf {
    let path = path.as_ref();
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}

/// A typed or pasted path without the quotes or backslashes that a terminal puts around a dropped file.
pub fn unquoted(typed: &str) -> String {
    let has_escapes = ["\\ ", "\\(", "\\'", "\\&"].iter().any(|escape| typed.contains(escape));
    let is_quoted = typed.starts_with(['\'', '"']) || has_escapes;
    if !is_quoted || expand(typed).exists() {
        return typed.into();
    }
    if cfg!(windows) {
        return typed.trim_matches('"').into();
    }
    match shlex::split(typed).as_deref() {
        Some([word]) if word.contains(['/', '.']) => word.clone(),
        _ => typed.into(),
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Makes the folder if need be, and makes sure that files can be written in it.
pub fn prepare_folder(folder: &Path) -> Result<()> {
    let probe = fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
    probe.map(drop).map_err(|error| Error::writing(folder, error))
}

/// Opens a file to read. `-` is standard input.
pub fn open(path: &Path, progress: &Progress) -> Result<Box<dyn Read>> {
    let refusal = |error: io::Error| Error::invalid(format!("cannot be opened: {error}"));
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    #[cfg(unix)]
    if super::pipe::is_at(path) {
        return Ok(Box::new(super::pipe::Pipe::open(path, progress).map_err(refusal)?));
    }
    progress.check()?;
    Ok(Box::new(File::open(path).map_err(refusal)?))
}

/// `path`, and then each place that its links lead to. The last need not exist.
fn links_from(path: &Path) -> impl Iterator<Item = PathBuf> {
    /// As many as Linux follows.
    const MOST: usize = 40;
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST)
}

fn destination(path: &Path) -> io::Result<PathBuf> {
    let end = links_from(path).last().filter(|end| !end.is_symlink());
    end.ok_or_else(|| io::Error::other("its links go round in a circle"))
}

/// The number of the open file that a path such as `/dev/stdout` or `/dev/fd/3` stands for.
pub fn descriptor(path: &Path) -> Option<u32> {
    let own = fs::canonicalize("/dev/fd").ok()?;
    let mut links = links_from(path);
    let link =
        links.find(|link| fs::canonicalize(folder_of(link)).is_ok_and(|folder| folder == own))?;
    link.file_name()?.to_str()?.parse().ok()
}

/// Opens what is written in place, because it cannot be replaced: a device, a pipe, or a file that
/// the shell has opened. `None` for an ordinary file.
pub fn open_in_place(path: &Path) -> io::Result<Option<Box<dyn Write>>> {
    let is_special = || fs::metadata(path).is_ok_and(|old| !old.is_file());
    Ok(Some(match descriptor(path) {
        Some(1) => Box::new(io::stdout()),
        Some(2) => Box::new(io::stderr()),
        None if !is_special() => return Ok(None),
        _ => Box::new(File::options().append(true).open(path)?),
    }))
}

/// Makes sure that [`write()`] could put a file at `path`, so that no work is done in vain.
pub fn check_writable(path: &Path) -> Result<()> {
    let probe = match fs::metadata(path) {
        Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() || descriptor(path).is_some() => Ok(()),
        Ok(old) if old.permissions().readonly() => Err(read_only()),
        _ => destination(path).and_then(|end| tempfile::tempfile_in(folder_of(&end))).map(drop),
    };
    probe.map_err(|error| Error::writing(path, error))
}

fn read_only() -> io::Error {
    io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only")
}

/// Writes a file whole or not at all: the content goes to a temporary file beside it, which then
/// takes its name. Links are followed. See also [`open_in_place`].
pub fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let fill = |file: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        content(&mut out)?;
        out.flush()
    };
    let attempt = || {
        if let Some(mut out) = open_in_place(path)? {
            return fill(&mut out);
        }
        let end = destination(path)?;
        let old = fs::metadata(path).ok().map(|old| old.permissions());
        if old.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(read_only());
        }
        let mut draft = start_draft(folder_of(&end), old.is_some())?;
        let name = draft.path().to_owned();
        let finish = || {
            fill(draft.as_file_mut())?;
            if let Some(old) = old {
                draft.as_file().set_permissions(old)?;
            }
            draft.as_file().sync_all()?;
            draft.persist(&end).map(drop).map_err(|failure| failure.error)
        };
        let outcome = finish();
        drafts().retain(|other| *other != name);
        outcome
    };
    attempt().map_err(|error| Error::writing(path, error))
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that replaces another stays private until it gets that one's permissions.
fn start_draft(folder: &Path, is_private: bool) -> io::Result<tempfile::NamedTempFile> {
    let mut drafts = drafts();
    let builder = tempfile::Builder::new();
    let draft = if is_private {
        builder.tempfile_in(folder)?
    } else {
        builder.make_in(folder, |at| File::create_new(at))?
    };
    drafts.push(draft.path().to_owned());
    Ok(draft)
}

/// Removes the files that are half written, as the process is about to end. No other is started
/// while the result is held.
pub fn abandon_drafts() -> impl Sized {
    let drafts = drafts();
    for draft in drafts.iter() {
        let _ = fs::remove_file(draft);
    }
    drafts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("kept.ron");
        write(&path, |out| out.write_all(b"old")).unwrap();
        let failure = write(&path, |out| {
            out.write_all(&vec![b'x'; 100_000])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(failure.unwrap_err().to_string().contains("kept.ron"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    #[cfg(unix)]
    fn a_private_file_stays_private_and_a_dangling_link_stays_a_link() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [link, file] = ["link", "file"].map(|name| folder.path().join(name));
        symlink("file", &link).unwrap();
        write(&link, |out| out.write_all(b"old")).unwrap();
        fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
        let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        write(&link, |out| {
            let paths = fs::read_dir(&folder)?.map(|entry| entry.unwrap().path());
            let drafts = paths.filter(|path| ![&link, &file].contains(&path));
            assert_eq!(drafts.map(|draft| mode(&draft)).collect::<Vec<_>>(), [0o600]);
            out.write_all(b"new")
        })
        .unwrap();
        assert!(link.is_symlink() && fs::read(&file).unwrap() == b"new" && mode(&file) == 0o640);
    }

    #[test]
    fn a_dropped_path_loses_the_quotes_of_its_system() {
        let mut forms = vec!["\"/tmp/my net.txt\"", "/tmp/my net.txt"];
        if !cfg!(windows) {
            forms.extend(["'/tmp/my net.txt'", "/tmp/my\\ net.txt"]);
        }
        for typed in forms {
            assert_eq!(unquoted(typed), "/tmp/my net.txt");
        }
        assert_eq!(unquoted("./a\\b.ron"), "./a\\b.ron");
    }

    #[test]
    fn only_a_leading_tilde_is_the_home_folder() {
        assert_eq!(expand("~/a.ron"), std::env::home_dir().unwrap().join("a.ron"));
        assert_eq!([expand("~a"), expand("a/~")], [Path::new("~a"), Path::new("a/~")]);
    }
}
