//! What each of the three views provides.

use crate::experiment::{Measured, Settings};
use crate::io::cost_tables::Intervals;
use crate::io::figures::{Figure, Sheet};
use crate::measure::Mean;
use crate::tui::context::{Comparison, Context, Detail};

/// One kind of cost. It is shown as a bar and a row of numbers for each overlay, above a chart.
pub trait CostView {
    fn detail(&self) -> Detail;

    /// The title of the bars.
    fn title(&self, settings: &Settings) -> String;

    /// What the numbers mean, in at most two lines of a small screen.
    fn story(&self, settings: &Settings) -> String;

    /// The last column is the [`Self::cost`].
    fn headings(&self) -> &'static [&'static str];

    fn cells(&self, result: &Measured, intervals: Intervals) -> Vec<String>;

    /// What the bars show and are ordered by.
    fn cost(&self, result: &Measured) -> Mean;

    /// The parts of a bar, each with the character that fills it.
    fn parts(&self, result: &Measured) -> Vec<(f64, &'static str)> {
        vec![(self.cost(result).value, "▇")]
    }

    /// Words to stand in the place of a bar that would mislead, from the fullest to the briefest.
    fn excuse(&self, _result: &Measured) -> &'static [&'static str] {
        &[]
    }

    /// The line below the bars.
    fn foot(&self, shown: &Comparison) -> String;

    fn chart(&self, results: &[&Measured]) -> Figure;

    /// What is exported, given the chart as it is on screen.
    fn sheet(&self, cx: &Context, shown: &Comparison, chart: Figure) -> Sheet;
}
