//! The one definition of a quantile.

/// Among `count` values in ascending order, the place from 1 of the first that so many percent of
/// them do not exceed.
pub fn rank(percent: u32, count: u64) -> u64 {
    (u64::from(percent) * count).div_ceil(100)
}
