//! What the names in a header mean.

use crate::base::Order;

/// What a name says of its column by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// It may number the rows.
    Index,
    /// A property of an edge or a node.
    Attribute,
    Degree,
    /// How often something occurs.
    Count,
    /// A node.
    Node,
    Unknown,
}

/// Later columns' names are not weighed.
pub(super) const MOST_NAMES: usize = 100;

/// Only so many characters of a name are read.
const LONGEST_NAME: usize = 100;

/// The place in [`ENDS`] of the words that often name something else: `Start,End` beside
/// `Target,Source` are no nodes, and `x,y` beside `id` are positions.
const WEAK: usize = 2;

/// Words for the two ends of an edge, the surest first.
const ENDS: [(&str, &str); 3] = [
    ("source src from sender origin", "target dst dest destination tgt trg to receiver recipient"),
    (
        "1 a u i left head parent ego follower provider first",
        "2 b v j right tail child alter followee customer second",
    ),
    ("start 0 x row", "end 1 y col column"),
];

const NODES: &str = "id ids node nodes vertex peer peers pub pubkey key name ip addr address host as asn user person \
    friend neighbor neighbour protein gene character actor author v x col column";
const ATTRIBUTES: &str = "weight weights label type kind interaction relation relationship rel capacity time timestamp \
    date year value score rating sign cost length distance latency amount selected directed color colour";

fn is_among(word: &str, words: &str) -> bool {
    words.split_whitespace().any(|listed| listed == word)
}

/// The words of `node1_pub`, `FromNodeId` or `:START_ID`, in lower case.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for c in name.chars().take(LONGEST_NAME) {
        if c.is_numeric() != last.is_numeric() || c.is_uppercase() && last.is_lowercase() {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() { c } else { ' ' });
        last = c;
    }
    let lower = spaced.to_lowercase().replace("nodeid", " node id");
    lower.split_whitespace().map(String::from).collect()
}

impl Meaning {
    pub fn of(name: &str) -> Self {
        let words = words(name);
        let has = |listed| words.iter().any(|word| is_among(word, listed));
        let all =
            |listed| words.iter().all(|word| is_among(word, listed) || word.parse::<u8>().is_ok());
        if words.is_empty()
            || has("index idx unnamed suid rowid")
            || has("id") && all("id edge link channel chan row")
        {
            Self::Index
        } else if has("degree degrees deg indegree outdegree") || words == ["k"] {
            Self::Degree
        } else if has("count counts frequency freq occurrences number num")
            || words == ["n"]
            || words == ["nodes"]
        {
            Self::Count
        } else if words.last().is_some_and(|word| is_among(word, ATTRIBUTES)) {
            Self::Attribute
        } else if has(NODES) && all(NODES) {
            Self::Node
        } else {
            Self::Unknown
        }
    }
}

/// Two columns that a header names as the ends of an edge.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub columns: [usize; 2],
    /// 0 for the surest names, such as `source` and `target`.
    pub doubt: usize,
}

impl Pair {
    /// Whether its names are believed even where the values do not bear them out.
    pub fn is_sure(&self) -> bool {
        self.doubt == 0
    }

    /// Whether its names give way to any other pair whose values look like ends.
    pub fn is_weak(&self) -> bool {
        self.doubt >= WEAK
    }

    /// Whether it names nodes, as `src_ip,dst_ip` does and `src_port,dst_port` does not.
    pub fn names_nodes(&self) -> bool {
        self.doubt < ENDS.len()
    }
}

/// The pairs of names that differ only in a word for each end, the surest first.
pub fn pairs<'a>(names: impl Iterator<Item = &'a str>) -> Vec<Pair> {
    let names: Vec<_> = names.take(MOST_NAMES).map(words).collect();
    let mut pairs = Vec::new();
    for (first, a) in names.iter().enumerate() {
        for (second, b) in
            names.iter().enumerate().skip(first + 1).filter(|(_, b)| b.len() == a.len())
        {
            let mut differing = a.iter().zip(b).filter(|(a, b)| a != b);
            let (Some((one, other)), None) = (differing.next(), differing.next()) else { continue };
            let fits = |(starts, ends): &(&str, &str)| {
                is_among(one, starts) && is_among(other, ends)
                    || is_among(other, starts) && is_among(one, ends)
            };
            let Some(rank) = ENDS.iter().position(fits) else { continue };
            // `source_id` names a node, and `source_port` or `edge1_id` may not.
            let are_nodes = a.iter().all(|word| word == one || is_among(word, NODES));
            pairs.push(Pair {
                columns: [first, second],
                doubt: rank + if are_nodes { 0 } else { ENDS.len() },
            });
        }
    }
    pairs.order_by_key(|pair| pair.doubt);
    pairs
}

/// Whether a name has a word for one end of an edge, as `parent_id` has.
pub fn is_an_end(name: Option<&String>) -> bool {
    let is_end = |word: &String| {
        ENDS[..WEAK].iter().any(|(starts, ends)| is_among(word, starts) || is_among(word, ends))
    };
    name.is_some_and(|name| words(name).iter().any(|word| word.len() > 1 && is_end(word)))
}

/// Whether two ids are surely the names of the ends, as `source` and `target` are.
pub fn is_a_header(ids: [&str; 2]) -> bool {
    pairs(ids.into_iter()).iter().any(Pair::is_sure)
}
