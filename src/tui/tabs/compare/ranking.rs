//! What each model scores by one measure, and which are the best.

use crate::experiment::{Measured, Settings, Subject};
use crate::measure::{Mean, Search, Yardstick, tiers};
use crate::tui::context::{Comparison, Readiness};

/// What is read off each result.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    AtTtl {
        search: Search,
        ttl: u32,
    },
    /// An estimate of what a search reaches with so many messages.
    AtCost {
        search: Search,
        messages: f64,
    },
    /// At an earlier size, or else at the final one.
    OffTarget {
        earlier: Option<u32>,
    },
}

#[derive(Clone, Copy)]
pub struct Score {
    /// The peers reached, or else a percentage.
    pub mean: Mean,
    /// The same as a share of the most that is possible.
    pub share: Mean,
}

pub struct Entry<'a> {
    pub subject: &'a Subject,
    pub result: Option<&'a Measured>,
    /// Its score, or a few words on why it has none.
    pub score: Result<Score, &'a str>,
    pub pinned: Option<Score>,
}

pub struct Ranking<'a> {
    pub shown: &'a Comparison<'a>,
    pub reading: Reading,
    /// In the order of the comparison's rows.
    pub entries: Vec<Entry<'a>>,
    /// The ranked entries' indices and scores, the best first. Each tier beats those after it.
    pub tiers: Vec<Vec<(usize, Score)>>,
}

impl Reading {
    pub fn is_off_target(self) -> bool {
        matches!(self, Self::OffTarget { .. })
    }

    /// The scores of results that were made with these settings.
    fn scorer(self, settings: &Settings) -> impl Fn(&Measured) -> Option<Score> {
        let yardstick = self.is_off_target().then(|| Yardstick::of(&settings.params)).flatten();
        move |result| {
            let success =
                |mean: Mean| Score { mean, share: mean.times(1.0 / result.full_success()) };
            match self {
                Self::AtTtl { search, ttl } => {
                    (ttl <= settings.ttl).then(|| success(result.success(search, ttl)))
                }
                Self::AtCost { search, messages } => {
                    result.success_for(search, messages).map(success)
                }
                Self::OffTarget { earlier } => {
                    let yardstick = yardstick.as_ref()?;
                    let share = match earlier {
                        Some(nodes) => {
                            result
                                .off_target_by_size(yardstick)
                                .iter()
                                .find(|at| at.nodes == nodes)?
                                .share
                        }
                        None => result.off_target(yardstick),
                    };
                    Some(Score { mean: share.times(100.0), share })
                }
            }
        }
    }
}

impl<'a> Ranking<'a> {
    pub fn new(shown: &'a Comparison, pinned: Option<&Comparison>, reading: Reading) -> Self {
        // Peers and chances cannot be held against each other.
        let pinned = pinned.filter(|pinned| {
            reading.is_off_target() || pinned.settings.has_copies() == shown.settings.has_copies()
        });
        let now = reading.scorer(shown.settings);
        let before = pinned.map(|pinned| (pinned, reading.scorer(pinned.settings)));
        let score = |result: &Measured| match (now(result), reading) {
            // A search that never sends so many messages has reached all that it will.
            (None, Reading::AtCost { search, .. }) => {
                Reading::AtTtl { search, ttl: shown.settings.ttl }.scorer(shown.settings)(result)
            }
            (score, _) => score,
        };
        let mut entries = Vec::new();
        let mut ranked = Vec::new();
        for (index, row) in shown.rows.iter().enumerate() {
            let entry = Entry {
                subject: &row.subject,
                result: row.result.ok(),
                score: row.result.and_then(|result| score(result).ok_or("no value")),
                pinned: before.as_ref().and_then(|(pinned, score)| score(pinned.of(&row.subject)?)),
            };
            if let (Ok(result), Ok(score)) = (row.result, entry.score)
                && shown.settings.is_comparable(result)
            {
                ranked.push((index, score));
            }
            entries.push(entry);
        }
        let tiers =
            tiers(
                ranked,
                |(_, score)| {
                    if reading.is_off_target() { score.mean.negated() } else { score.mean }
                },
            );
        Self { shown, reading, entries, tiers }
    }

    /// The ranked entries with their scores, the best first.
    pub fn places(&self) -> impl Iterator<Item = (&Entry<'a>, Score)> + Clone {
        self.tiers.iter().flatten().map(|&(index, score)| (&self.entries[index], score))
    }

    pub fn is_ranked(&self, index: usize) -> bool {
        self.tiers.iter().flatten().any(|&(ranked, _)| ranked == index)
    }

    /// Whether the scores are good for a verdict. Those at equal cost are estimates, whose errors no
    /// interval covers.
    pub fn is_settled(&self) -> bool {
        self.shown.readiness == Readiness::Final && !matches!(self.reading, Reading::AtCost { .. })
    }

    /// Whether this entry is among the leaders, who beat all the rest.
    pub fn is_best(&self, index: usize) -> bool {
        let [leaders, _, ..] = &self.tiers[..] else { return false };
        self.is_settled() && leaders.iter().any(|&(leader, _)| leader == index)
    }

    /// Whether some searches are ranked, and each succeeds all but always.
    pub fn is_at_the_ceiling(&self) -> bool {
        const CEILING: f64 = 0.99;
        !self.tiers.is_empty() && self.places().all(|(_, score)| score.share.value >= CEILING)
    }

    /// Whether several are ranked, and their bars show no real difference. Searches that all reach
    /// nearly everyone have no winner, but may still differ visibly.
    pub fn is_level(&self) -> bool {
        let may_differ =
            self.places().any(|(_, score)| score.mean.is_saturated) && !self.is_at_the_ceiling();
        self.is_settled() && !may_differ && matches!(&self.tiers[..], [all] if all.len() > 1)
    }

    /// Whether the scores' means are percentages, and not peers.
    pub fn is_in_percent(&self) -> bool {
        self.reading.is_off_target() || self.shown.settings.has_copies()
    }
}
