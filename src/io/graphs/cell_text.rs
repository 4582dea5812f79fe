//! What the text of a cell stands for.

/// A whole number in the one way that programs write it: digits, without a leading zero.
#[inline]
pub fn plain(text: &str) -> Option<u64> {
    match text.as_bytes() {
        [b'0'] | [b'1'..=b'9', ..] => text.parse().ok(),
        _ => None,
    }
}

/// A whole number, also from a column of reals: `3.0`, `3.000e+00`, `1e+05`. Without the sign, `1e5`
/// may as well be hexadecimal.
#[inline]
pub fn whole(text: &str) -> Option<u64> {
    plain(text).or_else(|| {
        let is_real = text.contains('.') || text.contains("e+") || text.contains("E+");
        let is_unpadded = plain(text.split(['.', 'e', 'E']).next()?).is_some();
        if is_real && is_unpadded { amount(text) } else { None }
    })
}

/// A whole number where no name can stand, in any spelling.
pub fn amount(text: &str) -> Option<u64> {
    let exact = |value: &f64| (0.0..9e15).contains(value) && value.fract() == 0.0;
    text.parse().ok().or_else(|| text.parse().ok().filter(exact).map(|value: f64| value as u64))
}

pub fn is_number(text: &str) -> bool {
    text.parse().is_ok_and(f64::is_finite)
}

/// A number with a fraction, after a point or a comma.
pub fn is_fraction(text: &str) -> bool {
    let is_real =
        |text: &str| text.parse().is_ok_and(|value: f64| value.is_finite() && value.fract() != 0.0);
    text.contains('.') && is_real(text) || text.contains(',') && is_real(&text.replace(',', "."))
}

/// A spreadsheet's error value.
pub fn is_error(text: &str) -> bool {
    const ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
    text.starts_with('#') && ERRORS.iter().any(|error| text.starts_with(error))
}

/// What R, pandas and databases write for a missing value.
pub fn is_missing(text: &str) -> bool {
    const MISSING: [&str; 11] =
        ["NA", "N/A", "n/a", "Infinity", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N"];
    MISSING.contains(&text)
}

/// A long number as a spreadsheet shows and saves it: `6.12346E+17`.
pub fn is_rounded(text: &str) -> bool {
    /// A spreadsheet writes out numbers of up to 11 digits.
    const LEAST_EXPONENT: u32 = 11;
    /// It keeps six digits of a longer one. A text with more was written by something else.
    const LONGEST: usize = "6.12346E+17".len();
    let exponent = text.split_once("E+").and_then(|(_, exponent)| exponent.parse::<u32>().ok());
    exponent.is_some_and(|exponent| exponent >= LEAST_EXPONENT) && text.len() <= LONGEST
}

/// The pattern of a name, in which every run of digits is the same: `peer#`.
pub fn shape(text: &str) -> String {
    let mut marks: Vec<_> =
        text.chars().map(|c| if c.is_ascii_digit() { '#' } else { c }).collect();
    marks.dedup_by(|a, b| *a == '#' && *b == '#');
    if marks.len() == 1 && marks[0] != '#' { "a".into() } else { marks.into_iter().collect() }
}

/// The pieces between the marks that stand outside these kinds of quotes. Quotes stay on them.
pub fn words<'a>(
    line: &'a str,
    quotes: &'static str,
    is_mark: impl Fn(char) -> bool,
) -> impl Iterator<Item = &'a str> {
    let mut open = None;
    let pieces = line.split(move |c: char| {
        if open == Some(c) {
            open = None;
        } else if open.is_none() && quotes.contains(c) && !is_mark(c) {
            open = Some(c);
        }
        open.is_none() && is_mark(c)
    });
    pieces.filter(|piece| !piece.is_empty())
}

pub fn unquoted(word: &str) -> &str {
    let word = word.trim();
    let inside = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(word)
}
