//! Degrees as Python and R print them: `[3, 1]`, `array([3, 1])`, `c(3, 1)`, `[1] 3 1`, and nodes with
//! their degrees, `[(0, 3), (1, 1)]` or `{0: 3, 1: 1}`.

use super::degree_counts::DegreeCounts;
use super::{Reading, cell_text::plain, cell_text::words, table::says_nothing};
use crate::base::{Error, Result};
use crate::io::decode::{Lines, at_line};

/// The calls that wrap a listing or its values.
const WRAPPERS: [&str; 10] = [
    "c",
    "array",
    "np.array",
    "tensor",
    "list",
    "dict_values",
    "DegreeView",
    "np.int64",
    "np.int32",
    "np.float64",
];

/// The first line that says anything, from its first bracket on, if the text is a listing.
pub(super) fn start(head: &str) -> Option<&str> {
    let first = head.split(['\n', '\r']).find(|line| !says_nothing(line))?;
    let value = unassigned(first).trim_start();
    let (call, rest) = value.split_at(value.find(['[', '(', '{'])?);
    (call.is_empty() || call == "Counter" || WRAPPERS.contains(&call)).then_some(rest)
}

/// A line without a leading `name =` or `name <-`.
fn unassigned(line: &str) -> &str {
    let is_name = |name: &str| !name.contains(['[', '(', '{', ',']) && name.trim() != "dtype";
    let split = line.split_once("<-").or_else(|| line.split_once('='));
    split.filter(|(name, _)| is_name(name)).map_or(line, |(_, value)| value)
}

pub(super) fn read(mut lines: Lines, counts: &mut DegreeCounts) -> Result<Reading> {
    let opening: String = start(&lines.head)
        .unwrap_or_default()
        .chars()
        .filter(|c| !c.is_whitespace())
        .take(3)
        .collect();
    let has_pairs = opening.contains('{') || opening.contains("[(");
    let first = lines.head.split(['\n', '\r']).find(|line| !says_nothing(line)).unwrap_or_default();
    // R starts each line with the position of its first value.
    let is_r = first.trim_start().strip_prefix("[1]").is_some_and(|rest| rest.starts_with(' '));
    if first.contains("Counter(") {
        return Err(Error::invalid(
            "this is a Python Counter; save it as a table under the header degree,count",
        ));
    }
    let mut reading = Reading::of(if has_pairs {
        "a listing of nodes and degrees"
    } else {
        "a listing of degrees"
    });
    let is_sure = first.contains("DegreeView");
    let mut depth = 0i64;
    let mut is_after_node = false;
    let mut lowest_node = u64::MAX;
    // The brackets that are not a call's.
    let mut groups = 0;
    while let Some((number, line)) = lines.read()? {
        if says_nothing(&line) {
            reading.skipped_lines += 1;
            continue;
        }
        let line = line.split(" #").next().unwrap_or_default();
        let line = if is_r {
            line.split_once(']').map_or(line, |(_, values)| values)
        } else {
            unassigned(line)
        };
        if depth == 0 && !is_r && counts.total > 0 {
            return Err(at_line(number, "a second listing starts here; give one"));
        }
        depth += line.matches(['[', '(', '{']).count() as i64
            - line.matches([']', ')', '}']).count() as i64;
        groups += line
            .match_indices(['[', '(', '{'])
            .filter(|&(at, _)| !line[..at].ends_with(char::is_alphanumeric))
            .count() as u64;
        let is_value = |word: &&str| !WRAPPERS.contains(word) && !word.starts_with("dtype=");
        let is_mark = |c: char| c.is_whitespace() || "[](){},:".contains(c);
        for word in words(line, "'\"", is_mark).filter(is_value) {
            // In pairs, the words are a node and its degree by turns.
            is_after_node = has_pairs && !is_after_node;
            if is_after_node {
                lowest_node = lowest_node.min(plain(word).unwrap_or(0));
            } else {
                counts.add(number, word.trim_end_matches('L'), 1)?;
            }
        }
    }
    if depth != 0 || is_after_node {
        return Err(at_line(lines.number - 1, "the listing does not close; is it cut off?"));
    }
    let is_one_list_of_tuples = opening.contains("[(") && groups == counts.total + 1;
    if groups > 1 && !is_one_list_of_tuples {
        return Err(Error::invalid(
            "this listing is nested; give a flat list of degrees, or a table under the header degree,count",
        ));
    }
    if !has_pairs {
        reading.warnings.extend(counts.doubt_of_order());
    } else if !is_sure && lowest_node > 0 {
        reading.warnings.push(
            "its pairs were read as a node and its degree; if they are a degree and its count, save them as a table under the header degree,count".into(),
        );
    }
    Ok(reading)
}
