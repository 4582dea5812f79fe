//! Degree histograms as bars on a common log scale. ratatui's `Sparkline` would drop the degrees
//! past its width and draw the rare ones blank, which is the whole tail.

use ratatui::prelude::*;

use crate::graph::Histogram;
use crate::tui::theme::FAINT;

const BARS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];

/// The bins and the scale that several histograms share.
pub struct Sparklines {
    /// Each bin's first degree, and one more to end the last.
    edges: Vec<u32>,
    /// The columns of one bin.
    width: u16,
    /// The logarithms of the least and the greatest share.
    range: (f64, f64),
}

impl Sparklines {
    /// Bins the degrees into at most `columns`, widening towards the tail, with the cutoff alone.
    pub fn new(histograms: &[&Histogram], cutoff: u32, columns: u16) -> Self {
        let lowest = histograms
            .iter()
            .filter_map(|h| h.bins().first())
            .map(|bin| bin.0)
            .min()
            .unwrap_or(1)
            .max(1);
        let end =
            histograms.iter().map(|h| h.highest()).max().unwrap_or(1).max(lowest).saturating_add(1);
        let mut edges = vec![lowest];
        for left in (1..=columns.saturating_sub(2).max(1)).rev() {
            let from = edges[edges.len() - 1];
            let next =
                f64::from(from) * (f64::from(end) / f64::from(from)).powf(1.0 / f64::from(left));
            let next =
                if end - from <= left.into() { from + 1 } else { (next as u32).max(from + 1) };
            edges.extend((next < end && left > 1).then_some(next));
        }
        edges.extend(
            [cutoff, cutoff + 1, end].into_iter().filter(|edge| (lowest..=end).contains(edge)),
        );
        edges.sort_unstable();
        edges.dedup();
        let mut lines =
            Self { width: (columns / (edges.len() as u16 - 1)).max(1), edges, range: (0.0, 0.0) };
        let levels = histograms.iter().flat_map(|histogram| lines.levels(histogram)).flatten();
        lines.range = levels.fold((0.0, f64::MIN), |(low, high): (f64, f64), level| {
            (low.min(level), high.max(level))
        });
        lines
    }

    /// For each bin with any peers, the logarithm of their share per degree.
    fn levels(&self, histogram: &Histogram) -> impl Iterator<Item = Option<f64>> {
        let total = histogram.total() as f64;
        self.edges.windows(2).map(move |bin| {
            let count = histogram.count(bin[0], bin[1] - 1);
            (count > 0).then(|| (count as f64 / total / f64::from(bin[1] - bin[0])).ln())
        })
    }

    /// The columns that the bars take.
    pub fn columns(&self) -> u16 {
        self.width * (self.edges.len() as u16 - 1)
    }

    /// Names the two ends of the degree axis.
    pub fn heading(&self) -> Line<'static> {
        let (first, last) = (
            format!("degree {}", self.edges[0]),
            (self.edges[self.edges.len() - 1] - 1).to_string(),
        );
        let room = usize::from(self.columns()).saturating_sub(first.len() + last.len());
        let middle = if room > 21 { " peers, log scale " } else { " " };
        Line::styled(format!("{first}{middle:^room$}{last}"), FAINT)
    }

    pub fn draw(&self, histogram: &Histogram, style: Style, area: Rect, buf: &mut Buffer) {
        let steps = f64::from((8 * area.height).saturating_sub(1));
        let eighths = |level: f64| {
            1 + (steps * (level - self.range.0) / (self.range.1 - self.range.0).max(1e-9)).round()
                as usize
        };
        let heights: Vec<_> =
            self.levels(histogram).map(|level| level.map_or(0, eighths)).collect();
        for (from_bottom, row) in area.rows().rev().enumerate() {
            let bars = heights.iter().map(|height| {
                BARS[height.saturating_sub(8 * from_bottom).min(8)].repeat(self.width.into())
            });
            Span::styled(bars.collect::<String>(), style).render(row, buf);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_peer_in_the_tail_shows_and_the_cutoff_has_its_own_bar() {
        let histogram = Histogram::from_iter([(2, 1_000_000), (900, 1), (1000, 5000)]);
        let area = Rect::new(0, 0, 30, 1);
        let (lines, mut buf) = (Sparklines::new(&[&histogram], 1000, 30), Buffer::empty(area));
        lines.draw(&histogram, Style::new(), area, &mut buf);
        let drawn: String = buf.content.iter().map(|cell| cell.symbol()).collect();
        assert!(drawn.starts_with('█') && drawn.trim_end().ends_with("▁▆"), "{drawn}");
    }
}
