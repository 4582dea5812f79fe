//! The ids of nodes. Every reader hands its ids to this one place, which says when two are the same.
//!
//! Ids are text, so `7` and `07` are two nodes. The exception is a whole number that a program has
//! written as a real, such as `7.0`. Wherever one id stands in two spellings and the file does not
//! settle whether they are one node, there is a warning.

use foldhash::{HashMap, HashSet};

use super::cell_text::{plain, whole};
use crate::base::text::quoted;

/// Marks a key as the index of a name rather than a number.
const NAME: u64 = 1 << 63;

/// Gives each id a key. A small whole number is its own key.
#[derive(Default)]
pub(super) struct Ids {
    names: HashMap<String, u64>,
}

/// An id that the file also has in another spelling.
struct Twin {
    id: String,
    key: u64,
    /// The key of the spelling that came first, and that of the usual one, which it has taken.
    other: u64,
    usual: u64,
}

impl Ids {
    #[inline]
    pub fn key(&mut self, id: &str) -> u64 {
        plain(id)
            .filter(|&number| number < NAME)
            .or_else(|| self.names.get(id).copied())
            .unwrap_or_else(|| {
                let key = NAME | self.names.len() as u64;
                self.names.insert(id.to_owned(), key);
                key
            })
    }

    /// Changes the keys so that they sort as the ids do, and are equal where they mean one node.
    /// `listed` has the nodes that the file names apart from its edges. Returns what is in doubt.
    pub fn settle(mut self, edges: &mut [[u64; 2]], listed: &mut [u64]) -> Option<String> {
        let reals: HashSet<_> =
            self.names.iter().filter(|(id, _)| is_real(id)).map(|(_, &key)| key).collect();
        let are_all_numbers = reals.len() == self.names.len();
        let (mut moves, mut twins) = self.respell(edges.as_flattened().iter().chain(&*listed));
        if !twins.is_empty() {
            let listed: HashSet<_> = listed.iter().collect();
            twins.retain(|twin| !listed.contains(&twin.key) || !listed.contains(&twin.other));
        }
        let is_a_column = !twins.is_empty() && fill_one_end(&reals, edges);
        let is_merged = |twin: &Twin| reals.contains(&twin.key) && (are_all_numbers || is_a_column);
        moves
            .extend(twins.iter().filter(|twin| is_merged(twin)).map(|twin| (twin.key, twin.usual)));

        let mut names = Vec::from_iter(self.names);
        names.sort_unstable_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
        let mut ranks = vec![0; names.len()];
        for (rank, (_, key)) in (NAME..).zip(names) {
            ranks[(key - NAME) as usize] = rank;
        }
        for key in edges.as_flattened_mut().iter_mut().chain(listed).filter(|key| **key >= NAME) {
            let usual = moves.get(key).copied().unwrap_or(*key);
            *key = usual.checked_sub(NAME).map_or(usual, |index| ranks[index as usize]);
        }
        let doubtful = twins.iter().find(|twin| !(is_merged(twin) && is_a_column))?;
        Some(doubtful.doubt(is_merged(doubtful)))
    }

    /// An id in an unusual spelling takes the key of the usual one, unless another id has that.
    /// Returns those changes of key, and the ids that found the key taken.
    fn respell<'a>(
        &mut self,
        used: impl Iterator<Item = &'a u64>,
    ) -> (HashMap<u64, u64>, Vec<Twin>) {
        let respelt = |(id, &key): (&String, &u64)| Some((usual_spelling(id)?, id.clone(), key));
        let mut unusual: Vec<_> = self.names.iter().filter_map(respelt).collect();
        unusual.sort_unstable();
        let mut owners = HashMap::default();
        if !unusual.is_empty() {
            for &key in used {
                owners.insert(key, key);
            }
        }
        let mut moves = HashMap::default();
        let mut twins = Vec::new();
        for (spelling, id, key) in unusual {
            let usual = self.key(&spelling);
            let owner = *owners.entry(usual).or_insert(key);
            if owner == key {
                moves.insert(key, usual);
            } else {
                twins.push(Twin { id, key, other: owner, usual });
            }
        }
        (moves, twins)
    }
}

impl Twin {
    fn doubt(&self, is_merged: bool) -> String {
        let outcome = if is_merged {
            "one node; if they are two, rename one"
        } else {
            "two nodes; if they are one, write it in one way"
        };
        format!(
            "{} also stands with other zeros, decimals or kinds of space, and these were read as {outcome}",
            quoted(&self.id)
        )
    }
}

fn is_real(id: &str) -> bool {
    let digits = id.trim_start_matches('-');
    plain(digits).is_none() && whole(digits).is_some()
}

/// The id without idle zeros or non-breaking spaces, if it has any.
fn usual_spelling(id: &str) -> Option<String> {
    let (sign, digits) = id.split_at(usize::from(id.starts_with('-')));
    let padded = || digits.parse().ok().filter(|_| digits.starts_with('0'));
    let usual = match whole(digits).or_else(padded) {
        Some(number) => format!("{sign}{number}"),
        None => id.replace('\u{a0}', " "),
    };
    (usual != id).then_some(usual)
}

/// Whether several keys stand at most places of one end of the edges and never at the other, as those
/// from a column of reals do.
fn fill_one_end(keys: &HashSet<u64>, edges: &[[u64; 2]]) -> bool {
    let [from, to] =
        [0, 1].map(|end| edges.iter().filter(|ends| keys.contains(&ends[end])).count());
    keys.len() > 2 && from.min(to) == 0 && 2 * from.max(to) > edges.len()
}
