//! Reading a pipe whose writer may never come.

use std::fs::File;
use std::io::{self, Read};
use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::time::Duration;

use rustix::fs::{Mode, OFlags};

use super::readable;
use crate::base::Progress;

/// How often the wait is broken off to see whether the work is still wanted.
const MOMENT: Duration = Duration::from_millis(50);

pub struct Pipe {
    file: File,
    progress: Progress,
}

pub fn is_at(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.file_type().is_fifo())
}

impl Pipe {
    pub fn open(path: &Path, progress: &Progress) -> io::Result<Self> {
        let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        Ok(Self {
            file: rustix::fs::open(path, flags, Mode::empty())?.into(),
            progress: progress.clone(),
        })
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            self.progress.check().map_err(io::Error::other)?;
            if readable::wait(&self.file, Some(MOMENT))? {
                match self.file.read(buffer) {
                    Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                    outcome => return outcome,
                }
            }
        }
    }
}
