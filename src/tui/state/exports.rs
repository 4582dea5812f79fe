//! What the present tab can export.

use std::path::Path;

use super::{App, Tab};
use crate::base::{Error, Result};
use crate::experiment::churn::Plan;
use crate::io::figures::{self, Sheet, charts};
use crate::io::graphs::Format;
use crate::measure::Search;
use crate::theory::Params;
use crate::tui::work::{Export, Outcome};

/// One line of the export dialog.
pub struct Offer {
    pub label: String,
    /// Where it goes unless another place is typed.
    pub path: String,
    what: Export,
}

impl Offer {
    /// A typed extension decides a graph's format.
    pub(super) fn export_to(&self, path: &Path) -> Export {
        let mut what = self.what.clone();
        if let Export::Graph(.., format) | Export::Churned(.., format) = &mut what {
            *format = path.extension().and_then(|_| Format::of_path(path).ok()).unwrap_or(*format);
        }
        what
    }
}

impl App {
    pub(super) fn offers(&self) -> Result<Vec<Offer>> {
        if self.waiting {
            return Err(Error::invalid(
                "results are still coming in; export when they are complete",
            ));
        }
        let mut offers: Vec<_> = Some(self.sheets())
            .filter(|sheets| !sheets.is_empty())
            .map(|sheets| Offer {
                label: "This tab's figures, SVG and CSV".into(),
                path: "figures".into(),
                what: Export::Figures(sheets),
            })
            .into_iter()
            .collect();
        for format in Format::ALL.iter().copied() {
            let params = self.settings.params;
            let nodes = if self.tab == Tab::Growth {
                params.clique() + self.joins.at
            } else {
                params.nodes
            };
            let (name, stem, what) = match Plan::new(&self.settings) {
                Ok(plan) if self.tab == Tab::Churn => {
                    ("The churned", "churned", Export::Churned(plan, self.events.at, format))
                }
                _ if self.tab == Tab::Churn || self.focus.accepts(&self.feasibility).is_err() => {
                    break;
                }
                _ => (
                    self.focus.name(),
                    self.focus.id(),
                    Export::Graph(self.focus, Params { nodes, ..params }, format),
                ),
            };
            let (label, path) = (
                format!("{name} overlay, {}", format.name()),
                format!("{stem}.{}", format.extension()),
            );
            offers.push(Offer { label, path, what });
        }
        if offers.is_empty() {
            Err(Error::invalid("there is nothing to export at these settings"))
        } else {
            Ok(offers)
        }
    }

    fn sheets(&self) -> Vec<Sheet> {
        let params = &self.settings.params;
        let outcome = |job: Option<_>| self.results.get(&job?)?.as_ref().ok();
        let job = match self.tab {
            Tab::Feasibility => self.table_jobs().map(|[tables, _]| tables),
            Tab::Growth => self.frames_job().ok(),
            Tab::Churn => self.churn_job().ok(),
            _ => None,
        };
        let sheets = match (self.tab, outcome(job)) {
            (_, Some(Outcome::Tables(tables))) => vec![figures::feasibility(params, Some(tables))],
            (Tab::Feasibility, _) => vec![figures::feasibility(params, None)],
            (_, Some(Outcome::Frames(frames))) => {
                let target = self.feasibility.target().ok();
                let panels = frames
                    .iter()
                    .flatten()
                    .map(|frame| charts::growth(frame, target.as_ref()))
                    .collect();
                vec![Sheet::new(
                    "growth",
                    format!("{params}, after join {}", self.joins.at),
                    panels,
                )]
            }
            (_, Some(Outcome::Churn(states))) => figures::churn(&states.each_ref()),
            (Tab::Growth | Tab::Churn, _) => Vec::new(),
            (Tab::Tuning, _) => {
                let (curve, levels) = (self.tuning_curve().0, self.tuning_levels());
                let panels = Search::ALL
                    .map(|search| charts::tuning(&curve, &levels, search, self.tuning_ttl(search)));
                vec![Sheet::new("tuning", params, panels.into())]
            }
            (tab, _) => {
                let results: Vec<_> =
                    self.rows(true).into_iter().filter_map(|row| row.result.ok()).collect();
                let names: &[&str] = match tab {
                    Tab::Compare => &["search", "degrees"],
                    Tab::Degrees => &["degrees"],
                    _ => &["overhead"],
                };
                figures::compare(&self.settings, &results)
                    .into_iter()
                    .filter(|sheet| names.contains(&sheet.name))
                    .collect()
            }
        };
        sheets
            .into_iter()
            .filter(|sheet| sheet.panels.iter().any(|panel| !panel.series.is_empty()))
            .collect()
    }
}
