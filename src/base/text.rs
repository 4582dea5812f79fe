//! Numbers and outside text, made fit to show.

use std::path::Path;

/// `1234567` as `1,234,567`.
pub fn count(value: impl Into<u64>) -> String {
    let digits = value.into().to_string();
    let mut out = String::new();
    for (i, digit) in digits.chars().enumerate() {
        if i > 0 && (digits.len() - i).is_multiple_of(3) {
            out.push(',');
        }
        out.push(digit);
    }
    out
}

/// A count with its noun: `1 link`, `2,000 links`.
pub fn plural(value: impl Into<u64>, noun: &str) -> String {
    let value = value.into();
    format!("{} {noun}{}", count(value), if value == 1 { "" } else { "s" })
}

/// A mean that is not negative: whole from 1,000 up, otherwise with one or two decimals.
pub fn mean(value: f64) -> String {
    match value {
        v if v >= 1e12 => format!("{v:.1e}"),
        v if v >= 999.95 => count(v.round() as u64),
        v if v >= 9.995 => format!("{v:.1}"),
        v if v > 0.0 => format!("{v:.2}"),
        _ => "0".into(),
    }
}

/// A value that is not negative, with three digits or all those before its point: `0.0595`, `14.2`.
pub fn three_digits(value: f64) -> String {
    match value {
        0.0 => "0".into(),
        ..0.0001 | 1e9.. => format!("{value:.1e}"),
        99.95.. => count(value.round() as u64),
        _ => {
            // A value such as 9.996 rounds up to one more digit before the point.
            let decimals = 2.0 - (value / 0.9995).log10().floor();
            format!("{value:.*}", decimals as usize)
        }
    }
}

/// A number in at most four characters, or five with a point.
pub fn brief(value: f64) -> String {
    match value {
        0.0 => "0".into(),
        ..999.5 => format!("{value:.0}"),
        ..9950.0 => format!("{:.1}k", value / 1e3),
        ..999_500.0 => format!("{:.0}k", value / 1e3),
        _ => format!("{value:.0e}"),
    }
}

/// The unit that suits a time in ms, and the ms in that unit.
pub fn time_unit(ms: f64) -> (&'static str, f64) {
    match ms {
        ..999.5 => ("ms", 1.0),
        ..999_500.0 => ("s", 1000.0),
        ..36e6 => ("min", 60_000.0),
        _ => ("h", 3.6e6),
    }
}

/// A time given in ms: `80 ms`, `2.07 s`.
pub fn duration(ms: f64) -> String {
    if (9.95..999.5).contains(&ms) {
        return format!("{ms:.0} ms");
    }
    let (unit, unit_ms) = time_unit(ms);
    format!("{} {unit}", three_digits(ms / unit_ms))
}

/// `decimals` decimals, or scientific notation where those would hide or swamp the value.
pub fn decimal(value: f64, decimals: usize) -> String {
    const SWAMPED_FROM: f64 = 1e6;
    let size = value.abs();
    let is_hidden = size != 0.0 && size < 10f64.powi(1 - decimals as i32);
    if is_hidden || size >= SWAMPED_FROM {
        format!("{value:.*e}", decimals.saturating_sub(4).max(1))
    } else {
        format!("{value:.decimals$}")
    }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `a`, `a and b`, or `a, b and c`.
pub fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// A share that is not negative, as a percentage with two digits: `35%`, `2.2%`, `0.04%`. Only the
/// whole is `100%`, and only nothing is `0%`.
pub fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "0%".into(),
        ..0.005 => "<0.01%".into(),
        percent @ ..0.995 => format!("{percent:.2}%"),
        percent @ ..9.95 => format!("{percent:.1}%"),
        percent @ 99.5..100.0 => format!("{:.1}%", percent.min(99.9)),
        percent => format!("{percent:.0}%"),
    }
}

/// A share that was typed, as a percentage with all its digits.
pub fn exact_percent(share: f64) -> String {
    format!("{}%", (1e12 * share).round() / 1e10)
}

/// A p-value to two decimals. It is rounded down, as rounding up could carry it across a level.
pub fn p_value(p: f64) -> String {
    /// Keeps 0.29, whose hundredfold is just below 29, from becoming 0.28.
    const ROUNDING: f64 = 1e-9;
    match (100.0 * p + ROUNDING).floor() / 100.0 {
        0.0 => "p < 0.01".into(),
        p => format!("p = {p:.2}"),
    }
}

/// A difference with its sign, which it loses if it rounds to nothing.
pub fn signed(value: f64, decimals: usize) -> String {
    let size = format!("{:.decimals$}", value.abs());
    let is_nothing = size.bytes().all(|digit| matches!(digit, b'0' | b'.'));
    if is_nothing {
        size
    } else if value > 0.0 {
        format!("+{size}")
    } else {
        format!("-{size}")
    }
}

/// The shortest form of a round number, for an axis: `0.25`, `20k`, `1e-5`.
pub fn tick(value: f64) -> String {
    let trimmed = |v: f64| format!("{v:.4}").trim_end_matches('0').trim_end_matches('.').to_owned();
    match value.abs() {
        0.0 => "0".into(),
        v if !(0.00099..1e12).contains(&v) => format!("{value:.0e}"),
        v if v >= 1e9 => trimmed(value / 1e9) + "G",
        v if v >= 1e6 => trimmed(value / 1e6) + "M",
        v if v >= 1e3 => trimmed(value / 1e3) + "k",
        _ => trimmed(value),
    }
}

/// An amount of memory.
pub fn bytes(value: u64) -> String {
    const MOST_MIB: f64 = 10_240.0;
    let mib = value as f64 / f64::from(1 << 20);
    if mib >= MOST_MIB { format!("{:.1} GiB", mib / 1024.0) } else { format!("{mib:.0} MiB") }
}

/// Spells out the characters that a terminal would obey rather than show.
pub fn printable(text: &str) -> String {
    let obeyed = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.chars()
        .map(|c| if obeyed(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// A user's text inside a message: printable, cut short and in backticks.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let head: String = text.chars().take(LONGEST).collect();
    format!("`{}{}`", printable(&head), if head.len() < text.len() { "…" } else { "" })
}

/// A path inside a message.
pub fn shown_path(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// The candidate that `typed` is most likely a slip for.
pub fn likeliest<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    /// No candidate is this long, and comparing takes time in proportion to the length.
    const LONGEST: usize = 64;
    /// A word with more than half of its letters wrong is no slip.
    const LEAST_LIKENESS: f64 = 0.5;
    let typed: String = typed.to_lowercase().chars().take(LONGEST).collect();
    candidates
        .into_iter()
        .map(|candidate| (strsim::normalized_damerau_levenshtein(&typed, candidate), candidate))
        .filter(|&(likeness, _)| likeness >= LEAST_LIKENESS)
        .max_by(|(a, _), (b, _)| a.total_cmp(b))
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_digits() {
        assert_eq!([count(0u32), count(999u32), count(1_234_567u32)], ["0", "999", "1,234,567"]);
        assert_eq!([mean(3.456), mean(276.04), mean(999.97)], ["3.46", "276.0", "1,000"]);
        assert_eq!([0.126, -0.004, -1.0].map(|value| signed(value, 2)), ["+0.13", "0.00", "-1.00"]);
        assert_eq!(
            [0.0, 1e-6, 0.0004, 0.0216, 0.346, 0.9999, 1.0].map(percent),
            ["0%", "<0.01%", "0.04%", "2.2%", "35%", "99.9%", "100%"]
        );
        assert_eq!(
            [0.05951, 9.996, 14.216, 155.96, 2e-5].map(three_digits),
            ["0.0595", "10.0", "14.2", "156", "2.0e-5"]
        );
        assert_eq!(
            [0.8, 80.0, 999.7, 16_338.0].map(duration),
            ["0.800 ms", "80 ms", "1.00 s", "16.3 s"]
        );
        assert_eq!([decimal(0.25, 6), decimal(1.234e-9, 6)], ["0.250000", "1.23e-9"]);
        assert_eq!(
            [tick(0.25), tick(20e3), tick(1e-5), tick(100.0)],
            ["0.25", "20k", "1e-5", "100"]
        );
    }

    #[test]
    fn escape_sequences_become_text() {
        assert_eq!(printable("é\x1b[2J\n\u{202e}"), "é\\u{1b}[2J\\n\\u{202e}");
    }
}
