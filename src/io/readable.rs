//! Waiting until a pipe or a terminal can be read.

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::time::Duration;

use rustix::event::{FdSetElement, Timespec, fd_set_insert, fd_set_num_elements, select};
use rustix::io::retry_on_intr;

/// Says whether data, or the file's end, came within the time-out.
///
/// It uses `select`, because on macOS `poll` misses the end of a named pipe.
pub fn wait(file: &File, timeout: Option<Duration>) -> io::Result<bool> {
    let timeout = timeout.map(Timespec::try_from).transpose().map_err(io::Error::other)?;
    let bound = file.as_raw_fd() + 1;
    let ready = retry_on_intr(|| {
        let mut watched = vec![FdSetElement::default(); fd_set_num_elements(1, bound)];
        fd_set_insert(&mut watched, file.as_raw_fd());
        // SAFETY: the set holds one descriptor, which stays open while `file` is borrowed.
        unsafe { select(bound, Some(&mut watched), None, None, timeout.as_ref()) }
    })?;
    Ok(ready > 0)
}
