//! How much memory there is, and large arrays that are quick to reach into.

use std::path::Path;

use sysinfo::System;

use super::{Error, Result, text::bytes};

/// Work below this size starts without asking the system.
const TRIFLE: u64 = 8 << 20;

/// What the program takes beside its work, and what huge pages round up.
const SLACK: u64 = 16 << 20;

/// How many tasks of `each` bytes fit side by side, up to `wanted`. Refuses if not even one does.
pub fn room_for(each: u64, wanted: usize) -> Result<usize> {
    if each.saturating_mul(wanted as u64) < TRIFLE {
        return Ok(wanted);
    }
    let available = available();
    let needed = each.saturating_add(SLACK);
    if needed > available {
        return Err(Error::invalid(format!(
            "this needs about {} of memory and {} is available; use a smaller network, or free \
             some memory",
            bytes(needed),
            bytes(available)
        )));
    }
    Ok(((available - SLACK) / each).min(wanted as u64) as usize)
}

/// Refuses work that needs more memory than is available.
pub fn require(needed: u64) -> Result<()> {
    room_for(needed, 1).map(drop)
}

/// The bytes that this process can still take.
pub fn available() -> u64 {
    let group = super::cgroup::left(Path::new("/"));
    [physical_left(), group, address_space_left()].into_iter().flatten().min().unwrap_or(u64::MAX)
}

/// What the machine has left.
fn physical_left() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    Some(system.available_memory()).filter(|&bytes| bytes > 0)
}

/// What `ulimit -v` leaves, after the stack and allocator arena that each thread will map.
#[cfg(target_os = "linux")]
fn address_space_left() -> Option<u64> {
    const PER_THREAD: u64 = 66 << 20;
    let limit = rustix::process::getrlimit(rustix::process::Resource::As).current?;
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mapped = status.lines().find_map(|line| line.strip_prefix("VmSize:"))?;
    let mapped_kib: u64 = mapped.split_whitespace().next()?.parse().ok()?;
    let left = limit.saturating_sub(mapped_kib << 10);
    let for_threads = PER_THREAD * rayon::current_num_threads() as u64;
    Some(left - for_threads.min(left / 2))
}

#[cfg(not(target_os = "linux"))]
fn address_space_left() -> Option<u64> {
    None
}

/// An empty vector with room for `capacity` items, on huge pages where the system has them.
/// Random access to a large array otherwise spends most of its time on address translation.
pub fn large_vec<T>(capacity: usize) -> Vec<T> {
    #[cfg_attr(not(target_os = "linux"), expect(unused_mut, reason = "only Linux is given advice"))]
    let mut vec = Vec::<T>::with_capacity(capacity);
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = vec.as_mut_ptr().cast::<u8>();
        let skip = start.align_offset(HUGE_PAGE);
        let length = (capacity * size_of::<T>()).saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            let advice = rustix::mm::Advice::LinuxHugepage;
            // SAFETY: the range lies inside the vector's allocation, and this advice changes
            // neither its contents nor its validity. A refusal only costs speed.
            let _ = unsafe { rustix::mm::madvise(start.add(skip).cast(), length, advice) };
        }
    }
    vec
}

/// Like `vec![value; length]`, on huge pages.
pub fn filled<T: Clone>(value: T, length: usize) -> Vec<T> {
    let mut vec = large_vec(length);
    vec.resize(length, value);
    vec
}

/// Starts loading `items[index]` into the cache. An index out of range does no harm.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, whatever the address, and every x86-64 processor has it.
    unsafe {
        std::arch::x86_64::_mm_prefetch(address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
