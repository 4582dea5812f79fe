//! How many links the joiners make: k each, apart from the shares that a mix names.

use std::{fmt, str::FromStr};

use serde::{Serialize, Serializer};

use crate::base::text::{count, listed, quoted};
use crate::base::{Error, Order, Result, parse};

/// Shares are whole millionths, so that the order of the joiners is exact and repeats.
pub const ALL_JOINERS: u32 = 1_000_000;
pub const ONE_PERCENT: u32 = ALL_JOINERS / 100;

pub(super) const MOST_SIZES: usize = 16;
/// No cutoff is above it.
const LARGEST_SIZE: u64 = 999_999;
const EXAMPLE: &str = "20%:4 or 10%:4,2%:10";

/// The joiners that make one number of links, which is called their size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Group {
    pub size: u32,
    /// Their share of all joiners.
    pub millionths: u32,
}

impl Group {
    pub fn share(self) -> f64 {
        f64::from(self.millionths) / f64::from(ALL_JOINERS)
    }
}

/// The groups of joiners that make more than k links, by ascending size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mix {
    groups: [Group; MOST_SIZES],
    length: usize,
}

impl Mix {
    pub const NONE: Self =
        Self { groups: [Group { size: 0, millionths: 0 }; MOST_SIZES], length: 0 };

    /// The mix of these groups, with those of one size merged and the empty ones left out. `None` if
    /// there are too many sizes, or more joiners than all.
    pub fn of(groups: impl IntoIterator<Item = Group>) -> Option<Self> {
        let mut groups: Vec<Group> = groups.into_iter().collect();
        groups.retain(|group| group.millionths > 0);
        groups.order_by_key(|group| group.size);
        let mut mix = Self::NONE;
        for alike in groups.chunk_by(|a, b| a.size == b.size) {
            let millionths = alike.iter().map(|group| group.millionths).sum();
            *mix.groups.get_mut(mix.length)? = Group { size: alike[0].size, millionths };
            mix.length += 1;
        }
        (mix.millionths() <= ALL_JOINERS).then_some(mix)
    }

    pub fn groups(&self) -> &[Group] {
        &self.groups[..self.length]
    }

    pub fn is_none(&self) -> bool {
        self.length == 0
    }

    /// The share of the joiners that it names.
    pub fn millionths(&self) -> u32 {
        self.groups().iter().map(|group| group.millionths).sum()
    }

    /// Such as "20% of the joiners make 4 links and 5% make 10".
    pub fn in_words(&self) -> String {
        let words = |(index, group): (usize, &Group)| {
            let share = percent(group.millionths);
            let size = count(group.size);
            if index == 0 {
                format!("{share}% of the joiners make {size} links")
            } else {
                format!("{share}% make {size}")
            }
        };
        listed(&self.groups().iter().enumerate().map(words).collect::<Vec<_>>())
    }

    /// The share of the joiners that it gives more than so many links.
    pub fn share_above(&self, links: u32) -> f64 {
        let above = self.groups().iter().filter(|group| group.size > links);
        f64::from(above.map(|group| group.millionths).sum::<u32>()) / f64::from(ALL_JOINERS)
    }
}

/// All the joiners. Without a mix they are one group, of size k.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Joiners {
    pub k: u32,
    pub mix: Mix,
}

impl From<u32> for Joiners {
    fn from(k: u32) -> Self {
        Self { k, mix: Mix::NONE }
    }
}

impl Joiners {
    /// Those that make k links, and then the groups of the mix.
    pub fn groups(&self) -> impl Iterator<Item = Group> {
        let rest = Group { size: self.k, millionths: ALL_JOINERS - self.mix.millionths() };
        [rest].into_iter().chain(self.mix.groups().iter().copied())
    }

    /// K, the mean number of links that a joiner makes. It is k without a mix.
    pub fn mean(&self) -> f64 {
        self.links_of_a_million() as f64 / f64::from(ALL_JOINERS)
    }

    /// 2K, as every link has two ends.
    pub fn mean_degree(&self) -> f64 {
        2.0 * self.mean()
    }

    /// The mean degree as in `2k = 4`, or with a mix as in `2K = 4.8`.
    pub fn show_mean_degree(&self) -> String {
        format!("2{} = {}", if self.mix.is_none() { 'k' } else { 'K' }, self.mean_degree())
    }

    /// K·`joiners`, rounded up.
    pub fn links_of(&self, joiners: u32) -> u64 {
        let millionths = u128::from(self.links_of_a_million()) * u128::from(joiners);
        millionths.div_ceil(ALL_JOINERS.into()) as u64
    }

    /// Whether k is at least 1, and is the least that a joiner makes.
    pub fn start_at_k(&self) -> bool {
        self.k >= 1 && self.mix.groups().iter().all(|group| group.size > self.k)
    }

    pub fn largest_size(&self) -> u32 {
        self.groups().map(|group| group.size).max().unwrap_or(0)
    }

    /// The lowest cutoff that lies above every size and above the mean degree.
    pub fn cutoff_above_all(&self) -> u32 {
        self.largest_size().max(self.mean_degree() as u32) + 1
    }

    fn links_of_a_million(&self) -> u64 {
        self.groups().map(|group| u64::from(group.size) * u64::from(group.millionths)).sum()
    }
}

fn percent(millionths: u32) -> f64 {
    f64::from(millionths) / f64::from(ONE_PERCENT)
}

impl fmt::Display for Mix {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_none() {
            return f.write_str("none");
        }
        let show = |group: &Group| format!("{}%:{}", percent(group.millionths), group.size);
        f.write_str(&self.groups().iter().map(show).collect::<Vec<_>>().join(","))
    }
}

impl fmt::Debug for Mix {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Mix {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl FromStr for Mix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(Self::NONE);
        }
        let refuse = |why: String| Error::invalid(format!("{why}, as in {EXAMPLE}"));
        let mut groups: Vec<Group> = Vec::new();
        for item in text.split(',') {
            let group = read_group(item, text).map_err(refuse)?;
            if groups.iter().any(|other| other.size == group.size) {
                let size = group.size;
                return Err(refuse(format!("the size {size} is given twice; give each size once")));
            }
            if groups.len() == MOST_SIZES {
                let given = count(text.split(',').count() as u64);
                return Err(refuse(format!(
                    "the mix has {given} sizes; give at most {MOST_SIZES}"
                )));
            }
            groups.push(group);
        }
        let total = percent(groups.iter().map(|group| group.millionths).sum());
        Self::of(groups).ok_or_else(|| {
            refuse(format!("the shares add up to {total}%; keep them within 100% in all"))
        })
    }
}

/// Reads one group, such as `20%:4`, or says what is wrong with it or with the `whole` text.
fn read_group(item: &str, whole: &str) -> Result<Group, String> {
    let shown = quoted(item.trim());
    let parts = item.split_once(':').and_then(|(share, size)| {
        let percent = parse::real(share.trim().strip_suffix('%')?).ok()?;
        Some((percent, parse::whole(size).ok()?))
    });
    let Some((percent, size)) = parts else {
        return Err(format!(
            "{} is not a mix; write none, or a percentage of the joiners with its % sign, a colon and their links",
            quoted(whole.trim())
        ));
    };
    if percent <= 0.0 || percent > 100.0 {
        return Err(format!("the share in {shown} must be above 0% and at most 100%"));
    }
    let millionths = percent * f64::from(ONE_PERCENT);
    if millionths < 0.5 || (millionths - millionths.round()).abs() > 1e-6 {
        return Err(format!("the share in {shown} has more than four decimals; round it"));
    }
    if size > LARGEST_SIZE {
        return Err(format!("the size in {shown} must be below the cutoff, which is at most 1M"));
    }
    Ok(Group { size: size as u32, millionths: millionths.round() as u32 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mix_is_read_in_any_order_and_printed_by_size() {
        let mix: Mix = " 5 % : 1k, 15.9%:4,0.0001%:7".parse().unwrap();
        assert_eq!(mix.to_string(), "15.9%:4,0.0001%:7,5%:1000");
        assert_eq!(mix.to_string().parse::<Mix>().unwrap(), mix);
        assert_eq!("None".parse::<Mix>().unwrap(), Mix::NONE);
        let joiners = Joiners { k: 2, mix: "20%:4,5%:10".parse().unwrap() };
        assert_eq!((joiners.mean(), joiners.links_of(11)), (2.8, 31));
        assert_eq!([3, 4, 10].map(|links| joiners.mix.share_above(links)), [0.25, 0.05, 0.0]);
    }

    #[test]
    fn mistakes_are_explained_with_an_example() {
        let seventeen = (3..20).map(|size| format!("1%:{size}")).collect::<Vec<_>>().join(",");
        for (text, cause) in [
            ("20%:4,5%:4", "4 is given twice"),
            ("60%:4,50.5%:5", "add up to 110.5%"),
            (&seventeen, "has 17 sizes"),
            ("0%:4", "above 0%"),
            ("-5%:4", "above 0%"),
            ("1e9%:4", "at most 100%"),
            ("0.00001%:4", "four decimals"),
            ("20%:1e9", "below the cutoff"),
            ("20:4", "is not a mix"),
            ("4:20%", "is not a mix"),
            ("20%:4.5", "is not a mix"),
            ("20%:4,", "is not a mix"),
            ("12,5%:4", "is not a mix"),
            ("", "is not a mix"),
        ] {
            let error = text.parse::<Mix>().unwrap_err().to_string();
            assert!(error.contains(cause) && error.ends_with(EXAMPLE), "{error}");
        }
    }
}
