//! The size of a message and the speed of an uplink, as people type them.

use std::{fmt, str::FromStr};

use super::text::{count, quoted};
use super::{Error, Result, parse};

/// A size, from nothing to a terabyte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bytes(pub u64);

/// A speed above zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BitsPerSecond(pub u64);

/// The highest size in bytes, and the highest speed in bits a second.
pub const MOST: u64 = 1_000_000_000_000;

/// The prefixes of a unit, in the order in which they are preferred for printing.
const PREFIXES: [(&str, u64); 9] = [
    ("T", 1_000_000_000_000),
    ("G", 1_000_000_000),
    ("M", 1_000_000),
    ("k", 1000),
    ("Ti", 1 << 40),
    ("Gi", 1 << 30),
    ("Mi", 1 << 20),
    ("Ki", 1 << 10),
    ("", 1),
];

/// Reads `1.5 MB` as 1,500,000 and the unit `B`.
fn amount_and_unit(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let number = text.trim_end_matches(|c: char| !c.is_ascii_digit() && c != '.');
    let suffix = text[number.len()..].trim_start();
    // `1,000` is a thousand, as sftui prints it, and `1,5` is one and a half.
    let number = parse::whole(number).map(|whole| whole as f64).or_else(|_| parse::real(number));
    let is_prefix = |prefix: &str| {
        suffix.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
    };
    let matching = PREFIXES.iter().filter(|(prefix, _)| is_prefix(prefix));
    let &(prefix, factor) = matching.max_by_key(|(prefix, _)| prefix.len())?;
    Some((number.ok()? * factor as f64, &suffix[prefix.len()..]))
}

/// Writes an amount with the first prefix under which two decimals are exact.
fn write_amount(f: &mut fmt::Formatter, amount: u64, unit: &str) -> fmt::Result {
    let is_exact = |factor: u64| amount >= factor && (100 * amount).is_multiple_of(factor);
    match PREFIXES.iter().find(|&&(_, factor)| factor > 1 && is_exact(factor)) {
        Some(&(prefix, factor)) => write!(f, "{} {prefix}{unit}", amount as f64 / factor as f64),
        None => write!(f, "{} {unit}", count(amount)),
    }
}

/// `100kB`, `100 KB`, `1MiB` or `512`. People also write `kb` for kilobytes, so only `bit` means bits.
impl FromStr for Bytes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let bytes = |(amount, unit): (f64, &str)| match unit.to_lowercase().as_str() {
            "" | "b" | "byte" | "bytes" => Some(amount),
            "bit" | "bits" => Some(amount / 8.0),
            _ => None,
        };
        match amount_and_unit(text).and_then(bytes) {
            Some(bytes) if bytes == 0.0 || (1.0..=MOST as f64).contains(&bytes) => {
                Ok(Self(bytes.round() as u64))
            }
            _ => Err(Error::invalid(format!(
                "{} is not one size, which is 0 or from 1 B to 1 TB; give it like 100kB or 1MiB",
                quoted(text.trim())
            ))),
        }
    }
}

/// `10Mbit/s`, `10Mbps` or `1.25MB/s`. Here `b` is a bit and `B` a byte, and a bare number is
/// refused, as it could mean either.
impl FromStr for BitsPerSecond {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let bits = |(amount, unit): (f64, &str)| match unit
            .to_lowercase()
            .replace("/sec", "/s")
            .as_str()
        {
            "b/s" | "bps" if unit.starts_with('B') => Some(8.0 * amount),
            "byte/s" | "bytes/s" => Some(8.0 * amount),
            "b/s" | "bps" | "bit" | "bits" | "bit/s" | "bits/s" => Some(amount),
            _ => None,
        };
        match amount_and_unit(text).and_then(bits) {
            Some(bits) if (1.0..=MOST as f64).contains(&bits) => Ok(Self(bits.round() as u64)),
            _ => Err(Error::invalid(format!(
                "{} is not a speed from 1 bit/s to 1 Tbit/s; give it with its unit, like 10Mbit/s \
                 or 1.25MB/s",
                quoted(text.trim())
            ))),
        }
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self(bytes) = *self;
        write_amount(f, bytes, "B")
    }
}

impl fmt::Display for BitsPerSecond {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self(bits) = *self;
        write_amount(f, bits, "bit/s")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn sizes_are_read_as_people_type_them() {
        for text in
            ["100kB", " 100 KB ", "100kb", "100k", "0,1 MB", "1e5", "100,000 bytes", "800kbit"]
        {
            assert_eq!(text.parse::<Bytes>().unwrap(), Bytes(100_000), "{text}");
        }
        let shown = ["1MiB", "1.5 mb", "0", "1234567"].map(|text| text.parse::<Bytes>().unwrap());
        assert_eq!(shown.map(|size| size.to_string()), ["1 MiB", "1.5 MB", "0 B", "1,234,567 B"]);
        for text in ["", "kB", "-1kB", "5 parsecs", "1MB/s", "2TB", "0.1", "1é", "NaN", "1kB2"] {
            assert!(text.parse::<Bytes>().unwrap_err().to_string().contains("100kB"), "{text}");
        }
    }

    #[test]
    fn speeds_are_read_as_people_type_them() {
        for text in [
            "10Mbit/s",
            "10Mbps",
            "10 mbps",
            "10Mb/s",
            "1.25MB/s",
            "1250 kBps",
            "10Mbit",
            "10Mbits/sec",
        ] {
            assert_eq!(text.parse::<BitsPerSecond>().unwrap().to_string(), "10 Mbit/s", "{text}");
        }
        for text in ["0Mbit/s", "-1Mbps", "10", "10M", "10MB", "10 Mbit/h", "fast"] {
            let error = text.parse::<BitsPerSecond>().unwrap_err();
            assert!(error.to_string().contains("10Mbit/s"), "{text}");
        }
    }

    proptest! {
        #![proptest_config(crate::base::seeded(500))]

        #[test]
        fn what_is_printed_is_read_back(digits in 1..1000u64, unit in 0..PREFIXES.len(), tenths in 0..3u32) {
            let (_, factor) = PREFIXES[unit];
            let amount = (digits * factor / 10u64.pow(tenths)).clamp(1, MOST);
            prop_assert_eq!(Bytes(amount).to_string().parse::<Bytes>().unwrap(), Bytes(amount));
            let speed = BitsPerSecond(amount);
            prop_assert_eq!(speed.to_string().parse::<BitsPerSecond>().unwrap(), speed);
        }
    }
}
