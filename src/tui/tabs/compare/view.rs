//! The ways to chart hit rates.

use crate::base::Order;
use crate::base::text::count;
use crate::experiment::{Measured, Subject};
use crate::growth::Model;
use crate::io::figures::{Axis, Figure, Point, Series, Stroke, Ticks, charts};
use crate::measure::{Mean, Search};
use crate::tui::context::Comparison;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// Hit rates in percent against TTL, as a paper plots them.
    #[default]
    Rate,
    /// Each hit rate as a gain or loss on the focused model's.
    Relative,
    Log,
    /// Hit rates against the messages sent, instead of TTL.
    Messages,
}

fn focused_or_first<'a>(shown: &Comparison<'a>, focus: Model) -> Option<&'a Measured> {
    shown.of(&Subject::Model(focus)).or(shown.results().first().copied())
}

/// The estimated rate for any number of messages, from the first TTL to the last. The TTLs lie far
/// apart, and on a logarithmic axis a straight line between two would put the wrong model ahead.
fn by_messages(result: &Measured, search: Search) -> Vec<Point> {
    const STEPS: u32 = 12;
    let sent = result.search.as_ref().map_or(&[][..], |searches| &searches[search].messages[1..]);
    let mut costs = Vec::new();
    for &[from, to] in sent.array_windows() {
        let along = |step: u32| from * libm::pow(to / from, f64::from(step) / f64::from(STEPS));
        costs.extend((0..STEPS).map(along));
    }
    costs.extend(sent.last());
    let point = |cost: f64| {
        let rate = 100.0 * result.success_for(search, cost)?.value / result.full_success();
        Some(Point::from((cost, rate)))
    };
    costs.into_iter().filter(|&cost| cost > 0.0).filter_map(point).collect()
}

impl View {
    pub const ALL: [Self; 4] = [Self::Rate, Self::Relative, Self::Log, Self::Messages];

    pub fn description(self, has_copies: bool) -> String {
        let (name, meaning) = if has_copies {
            ("chances", "the share of the queries that find the item")
        } else {
            ("hit rates", "the share of all peers that a query reaches")
        };
        match self {
            Self::Rate => format!("{name}: {meaning}"),
            Self::Relative => {
                format!("{name} relative to the focused model; [ and ] move the focus")
            }
            Self::Log => format!("{meaning}, on a log scale"),
            Self::Messages => {
                format!("{name} for equally many messages sent")
            }
        }
    }

    /// What its bars show, in a few words.
    pub fn in_brief(self, shown: &Comparison, focus: Model) -> String {
        let rate = charts::rate_name(&shown.results());
        match (self, self.baseline(shown, focus)) {
            (_, Some(base)) => format!("{rate} against {}", base.subject.short_name()),
            (Self::Log, _) => format!("{rate}, log scale"),
            (Self::Messages, _) => format!("{rate} by messages sent"),
            _ => rate.into(),
        }
    }

    /// What the relative view holds the others against: the focused model, if it has a result.
    pub fn baseline<'a>(self, shown: &Comparison<'a>, focus: Model) -> Option<&'a Measured> {
        focused_or_first(shown, focus).filter(|_| self == Self::Relative)
    }

    /// One search's chart for an export. The focused model lies on top, and its pinned curve below all.
    /// A real overlay that cannot be held against the models is dotted, and says how it differs.
    pub fn figure(
        self,
        shown: &Comparison,
        pinned: Option<&Comparison>,
        focus: Model,
        search: Search,
    ) -> Figure {
        let base = focused_or_first(shown, focus);
        let focus = Subject::Model(focus);
        let series = |result: &Measured| {
            let rates = charts::hit_rate_series(result, search);
            let place = |(ttl, rate): (usize, &Point)| match self {
                Self::Rate | Self::Log => Some(*rate),
                Self::Messages => Some(Point { x: result.messages(search, ttl as u32), ..*rate }),
                // In hits, as the bars are, since a pinned result may have another size.
                Self::Relative if ttl as u32 > shown.settings.ttl => None,
                Self::Relative
                    if result.searches_for_copies().is_some() != shown.settings.has_copies() =>
                {
                    None
                }
                Self::Relative => base.map(|base| {
                    let unit = 100.0 / base.success(search, ttl as u32).value;
                    let Mean { value, ci95, .. } = result.success(search, ttl as u32).times(unit);
                    Point {
                        x: rate.x,
                        y: if std::ptr::eq(result, base) { 0.0 } else { value - 100.0 },
                        ci95,
                    }
                }),
            };
            Series {
                points: rates.points.iter().enumerate().skip(1).filter_map(place).collect(),
                route: (self == Self::Messages).then(|| by_messages(result, search)),
                ..rates
            }
        };
        let pinned = pinned.and_then(|pinned| pinned.of(&focus));
        let ghost = pinned.map(|result| series(result).into_ghost());
        let (mut results, mut apart): (Vec<_>, Vec<_>) =
            shown.results().into_iter().partition(|result| shown.settings.is_comparable(result));
        results.order_by_key(|result| base.is_some_and(|base| base.subject == result.subject));
        if self == Self::Relative {
            apart.clear();
        }
        let apart = apart.into_iter().map(|result| {
            let nodes = count(result.nodes);
            let fanout = shown.settings.fanout;
            let label = format!("{}: n {nodes}, fan-out {fanout}", result.subject);
            Series { label, stroke: Stroke::Ghost, ..series(result) }
        });
        let all = ghost.into_iter().chain(apart).chain(results.into_iter().map(series)).collect();

        let name = charts::rate_name(&shown.results());
        let rate = Axis::linear(format!("{name}, %")).with_ticks(Ticks::Percent).covering([0.0]);
        let (x, y) = match self {
            Self::Rate => (Axis::whole("TTL"), rate),
            Self::Relative => {
                let base = base.map_or(&focus, |base| &base.subject);
                let y = Axis::linear(format!("{name} against {base}'s, %"));
                (Axis::whole("TTL"), y.covering([-5.0, 5.0]).with_ticks(Ticks::Gain))
            }
            Self::Log => {
                (Axis::whole("TTL"), Axis::log(format!("{name}, %")).with_ticks(Ticks::Percent))
            }
            Self::Messages => (Axis::log("messages"), rate),
        };
        Figure::new(search.title(), x, y, all)
    }
}
