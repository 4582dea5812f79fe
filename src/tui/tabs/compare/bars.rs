//! A row as groups of bars: a search's by TTL, and the distance from the target by size.

use std::ops::RangeInclusive;

use super::View;
use super::ranking::{Entry, Ranking, Reading, Score};
use super::scene::Scene;
use crate::base::text::{brief, tick};
use crate::experiment::Measured;
use crate::graph::earlier_sizes;
use crate::io::figures::{Axis, Pen, Ticks};
use crate::measure::{OffTarget, Search, Yardstick};
use crate::tui::widgets::{BarGroups, BarSeries, Group};

/// A series for each of the ranking's entries, and a grey one for the focused model's pinned result.
pub fn series(scene: &Scene, ranking: &Ranking) -> Vec<BarSeries> {
    let own = |entry: &Entry| BarSeries {
        pen: entry.subject.into(),
        is_shaded: entry.result.is_some_and(|result| !ranking.shown.settings.is_comparable(result)),
    };
    let pinned =
        has_a_pin(scene, ranking).then_some(BarSeries { pen: Pen::GREY, is_shaded: false });
    ranking.entries.iter().map(own).chain(pinned).collect()
}

pub fn has_a_pin(scene: &Scene, ranking: &Ranking) -> bool {
    focused(scene, ranking).is_some_and(|entry| entry.pinned.is_some())
}

fn focused<'a>(scene: &Scene, ranking: &'a Ranking) -> Option<&'a Entry<'a>> {
    ranking.entries.iter().find(|entry| *entry.subject == scene.focus())
}

/// The chart of a search within `width`, and the TTL of each of its groups.
pub fn by_ttl(scene: &Scene, search: Search, width: u16) -> (BarGroups, Vec<u32>) {
    let cursor = scene.cursor(search).ttl;
    let rankings: Vec<_> =
        (1..=scene.searched.settings.ttl).map(|ttl| scene.ranking_at(search, ttl)).collect();
    let at = |ttl: u32| &rankings[ttl as usize - 1];
    let series = series(scene, at(cursor));
    let highest = rankings.len() as u32;
    let last = (1..highest).find(|&ttl| at(ttl).is_at_the_ceiling()).unwrap_or(highest);
    let ttls = window(cursor, last, BarGroups::room_for(series.len(), width) as u32);

    let group = |ttl: u32| {
        let ranking = at(ttl);
        let label = match ranking.reading {
            Reading::AtCost { messages, .. } => brief(messages),
            _ if ranking.is_level() => format!("{ttl} tie"),
            _ => ttl.to_string(),
        };
        Group { label, has_the_cursor: ttl == cursor, values: heights(scene, ranking) }
    };
    let groups = ttls.clone().map(group).collect();
    let x_name = if scene.view == View::Messages { "sent" } else { "TTL" };
    let mut chart = BarGroups { x_name, y: Axis::linear(""), series, groups };
    chart.y = match scene.view {
        View::Relative => Axis::linear("").with_ticks(Ticks::Gain).covering([-5.0, 5.0]),
        View::Log => log_axis(&chart),
        View::Rate | View::Messages => {
            // A rate of 99% should have the tick of 100% beside it.
            let highest = chart.values().fold(0.0, f64::max);
            Axis::linear("").with_ticks(Ticks::Percent).covering([0.0, (1.1 * highest).min(100.0)])
        }
    };
    (chart, ttls.collect())
}

/// Up to `room` TTLs around the cursor. All models are alike at TTL 1 and after the `last`.
fn window(cursor: u32, last: u32, room: u32) -> RangeInclusive<u32> {
    let mut first = cursor.min(2);
    let mut last = last.max(cursor);
    // Low TTLs have the shortest bars, so they go first. One stays before the cursor if there are several.
    let kept_before = u32::from(room > 3);
    while last > first && last - first >= room {
        if first + kept_before < cursor || last == cursor {
            first += 1;
        } else {
            last -= 1;
        }
    }
    first..=last
}

/// The heights of one group's bars, in percent.
fn heights(scene: &Scene, ranking: &Ranking) -> Vec<Option<f64>> {
    let base = scene.view.baseline(ranking.shown, scene.cx.focus).and_then(|base| {
        ranking.entries.iter().find(|entry| *entry.subject == base.subject)?.score.ok()
    });
    let height = |score: Score| match base {
        // In peers, since a pinned result may have another size.
        Some(base) => 100.0 * (score.mean.value / base.mean.value - 1.0),
        None => 100.0 * score.share.value,
    };
    let own = ranking.entries.iter().enumerate().map(|(index, entry)| {
        entry.score.ok().filter(|_| base.is_none() || ranking.is_ranked(index))
    });
    let pinned = focused(scene, ranking).and_then(|entry| entry.pinned);
    own.chain([pinned]).map(|score| score.map(height)).collect()
}

/// The chart of the distance from the target within `width`, and the size of each of its groups.
pub fn by_size(scene: &Scene, ranking: &Ranking, width: u16) -> Option<(BarGroups, Vec<u32>)> {
    let params = &ranking.shown.settings.params;
    let yardstick = Yardstick::of(params)?;
    let course = |result: &Measured| result.off_target_by_size(&yardstick);
    let mut courses: Vec<Vec<OffTarget>> =
        ranking.entries.iter().map(|entry| entry.result.map(course).unwrap_or_default()).collect();
    if let Some(pinned) = &scene.pinned
        && let Some((result, yardstick)) =
            pinned.of(&scene.focus()).zip(Yardstick::of(&pinned.settings.params))
    {
        courses.push(result.off_target_by_size(&yardstick));
    }

    let series = series(scene, ranking);
    let room = BarGroups::room_for(series.len(), width);
    let last = params.nodes;
    let cursor = scene.earlier_size().unwrap_or(last);
    let mut sizes: Vec<u32> = earlier_sizes(params).chain([last]).collect();
    // Where not all fit, the powers of ten stay, and of those the largest.
    if sizes.len() > room {
        sizes.retain(|&size| size == cursor || size == last || size == 10u32.pow(size.ilog10()));
    }
    while sizes.len() > room
        && let Some(smallest) = sizes.iter().position(|&size| size != cursor)
    {
        sizes.remove(smallest);
    }
    let group = |&size: &u32| {
        let height = |course: &Vec<OffTarget>| {
            Some(100.0 * course.iter().find(|at| at.nodes == size)?.share.value)
        };
        let label = if size == last { brief(size.into()) } else { tick(size.into()) };
        Group {
            label,
            has_the_cursor: size == cursor,
            values: courses.iter().map(height).collect(),
        }
    };
    let groups = sizes.iter().map(group).collect();
    let mut chart = BarGroups { x_name: "peers", y: Axis::log(""), series, groups };
    chart.y = log_axis(&chart);
    Some((chart, sizes))
}

/// An axis of percentages on which the shortest bar still has some height.
fn log_axis(chart: &BarGroups) -> Axis {
    let least = chart.values().filter(|&value| value > 0.0).fold(f64::INFINITY, f64::min);
    Axis::log("").with_ticks(Ticks::Percent).covering([least / 2.0])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_window_holds_the_cursor_and_leaves_out_the_ttls_that_say_nothing() {
        assert_eq!(window(4, 6, 9), 2..=6);
        assert_eq!(window(4, 6, 4), 3..=6);
        assert_eq!(window(9, 6, 4), 6..=9);
        for room in 1..12 {
            for cursor in 1..=10 {
                let ttls = window(cursor, 7, room);
                assert!(ttls.contains(&cursor) && ttls.count() as u32 <= room);
            }
        }
    }
}
