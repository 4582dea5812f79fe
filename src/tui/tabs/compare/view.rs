//! The three ways to chart hit rates.

use crate::experiment::{Measured, Subject};
use crate::growth::Model;
use crate::io::figures::{Axis, Figure, Pen, Point, Series, Stroke, Ticks, charts};
use crate::measure::{Mean, Search};
use crate::tui::context::Comparison;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// Each hit rate as a gain or loss on the focused model's.
    #[default]
    Relative,
    Log,
    /// Hit rates against the messages sent, instead of TTL.
    Messages,
}

/// What the relative view holds the others against: the focused model, if it has a result.
fn baseline<'a>(shown: &Comparison<'a>, focus: Model) -> Option<&'a Measured> {
    shown.of(&Subject::Model(focus)).or(shown.results().first().copied())
}

impl View {
    pub const ALL: [Self; 3] = [Self::Relative, Self::Log, Self::Messages];

    pub fn description(self) -> &'static str {
        match self {
            Self::Relative => "hit rates relative to the focused model; [ and ] move the focus",
            Self::Log => "the share of all peers that a query reaches, on a log scale",
            Self::Messages => "hit rates against messages sent; the bars are hits per 100 messages",
        }
    }

    /// What the y axis shows, in full and in brief.
    pub fn units(self, shown: &Comparison, focus: Model) -> (String, String) {
        match (self, baseline(shown, focus)) {
            (Self::Relative, Some(Measured { subject, .. })) => {
                (format!("hits against {subject}'s"), format!("vs {subject}"))
            }
            (Self::Relative, None) => Default::default(),
            (Self::Log | Self::Messages, _) => ("% of peers reached".into(), "reach".into()),
        }
    }

    /// The value that ranks a result at a TTL.
    pub fn score(self, result: &Measured, search: Search, ttl: u32) -> Mean {
        let hits = result.hits(search, ttl);
        match self {
            Self::Messages => hits.times(100.0 / result.messages(search, ttl).max(1.0)),
            Self::Relative | Self::Log => hits,
        }
    }

    /// One search's chart. The focused model lies on top, and its pinned curve below all.
    pub fn figure(
        self,
        shown: &Comparison,
        pinned: Option<&Comparison>,
        focus: Model,
        search: Search,
    ) -> Figure {
        let (base, focus) = (baseline(shown, focus), Subject::Model(focus));
        let base_rates =
            base.map(|base| charts::hit_rate_series(base, search).points).unwrap_or_default();
        let series = |result: &Measured| {
            let rates = charts::hit_rate_series(result, search);
            let place = |(ttl, rate): (usize, &Point)| match self {
                Self::Log => Some(*rate),
                Self::Messages => Some(Point { x: result.messages(search, ttl as u32), ..*rate }),
                Self::Relative => base_rates.get(ttl).map(|base| Point {
                    y: 100.0 * (rate.y / base.y - 1.0),
                    ci95: rate.ci95.map(|width| 100.0 * width / base.y),
                    ..*rate
                }),
            };
            Series {
                points: rates.points.iter().enumerate().skip(1).filter_map(place).collect(),
                ..rates
            }
        };
        let ghost = pinned.and_then(|pinned| pinned.of(&focus)).map(|result| Series {
            label: format!("{focus}, pinned"),
            pen: Pen::GREY,
            stroke: Stroke::Ghost,
            ..series(result)
        });
        let mut results = shown.results();
        results.retain(|result| self != Self::Relative || shown.is_comparable(result));
        results.sort_by_key(|result| base.is_some_and(|base| base.subject == result.subject));
        let all = ghost.into_iter().chain(results.into_iter().map(series)).collect();

        let (x, y) = match self {
            Self::Relative => {
                let name = base.map_or(&focus, |base| &base.subject);
                let y = Axis::linear(format!("hit rate against {name}'s, %"));
                (Axis::whole("TTL"), y.covering([-5.0, 5.0]).with_ticks(Ticks::Gain))
            }
            Self::Log => (Axis::whole("TTL"), Axis::log("hit rate, %").with_ticks(Ticks::Percent)),
            Self::Messages => (
                Axis::linear("messages").covering([0.0]),
                Axis::linear("hit rate, %").with_ticks(Ticks::Percent).covering([0.0]),
            ),
        };
        Figure::new(search.title(), x, y, all)
    }
}
