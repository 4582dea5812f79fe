//! Numbers as people type them.

use super::{Error, Result, text::quoted};

/// Up to here an `f64` holds every whole number.
const LARGEST_EXACT: f64 = (1u64 << 53) as f64;

/// A finite number: `2.5`, `2,5` or `25e-1`.
pub fn real(text: &str) -> Result<f64> {
    match text.trim().replacen(',', ".", 1).parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err(refusal(text, "is not finite; give an ordinary number such as 2.5")),
        Err(_) => Err(refusal(text, "is not a number; write it like 2.5")),
    }
}

/// A whole number that is not negative: `50000`, `50,000`, `50_000`, `50k`, `1.5M` or `5e4`.
pub fn whole(text: &str) -> Result<u64> {
    let plain = text.trim().replace('_', "");
    let plain = ungrouped(&plain, &[',', ' ']).unwrap_or(plain);
    if let Ok(value) = plain.parse() {
        return Ok(value);
    }
    if ungrouped(&plain, &['.']).is_some() {
        return Err(refusal(
            text,
            "may have a decimal point or a thousands mark; use digits alone",
        ));
    }
    let suffixes = [('k', "e3"), ('K', "e3"), ('m', "e6"), ('M', "e6"), ('g', "e9"), ('G', "e9")];
    let scientific = suffixes
        .iter()
        .find_map(|(suffix, power)| Some(plain.strip_suffix(*suffix)?.to_owned() + power));
    match real(&scientific.unwrap_or(plain)) {
        Ok(value) if value > LARGEST_EXACT => Err(refusal(text, "is too large; give less")),
        Ok(value) if value >= 0.0 && value.fract() == 0.0 => Ok(value as u64),
        _ => Err(refusal(text, "is not a whole number from 0 up; write it like 50, 50k or 5e4")),
    }
}

/// A share from 0 to 1: `0.01` or `1%`.
pub fn fraction(text: &str) -> Option<f64> {
    let share = match text.trim().strip_suffix('%') {
        Some(percent) => real(&format!("{}e-2", percent.trim())),
        None => real(text),
    };
    share.ok().filter(|share| (0.0..=1.0).contains(share)).map(f64::abs)
}

/// The same, but below 1.
pub fn share(text: &str) -> Option<f64> {
    fraction(text).filter(|&share| share < 1.0)
}

/// The digits of a number written in groups of three with one of `marks` between them.
fn ungrouped(text: &str, marks: &[char]) -> Option<String> {
    let groups: Vec<&str> = text.split(marks).collect();
    let grouped = groups.len() > 1
        && groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
        && (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    grouped.then(|| groups.concat())
}

/// The refusal of a text that is not what `rule` describes.
pub fn is_not(text: &str, rule: &str) -> Error {
    refusal(text, &format!("is not {rule}"))
}

fn refusal(text: &str, complaint: &str) -> Error {
    Error::invalid(format!("{} {complaint}", quoted(text.trim())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_usual_spellings() {
        for text in ["50000", " 50,000 ", "50 000", "50_000", "50k", "5e4", "0.05M", "0,05M"] {
            assert_eq!(whole(text).unwrap(), 50_000, "{text}");
        }
        assert_eq!(whole("18446744073709551615").unwrap(), u64::MAX);
        assert_eq!([real("2,5").unwrap(), real("25e-1").unwrap()], [2.5, 2.5]);
    }

    #[test]
    fn refuses_what_it_would_have_to_guess() {
        for text in ["", "-1", "2.5", "2,5", "10.000", "NaN", "inf", "1e30", "k", "0,050"] {
            assert!(whole(text).is_err(), "{text}");
        }
        for text in ["", "NaN", "-inf", "1e999", "2,5,1", "two"] {
            assert!(real(text).is_err(), "{text}");
        }
    }
}
