//! Measuring a real overlay, and finding the parameters nearest to it.

use super::{Extras, Measured, Subject};
use crate::base::{Progress, Result, memory};
use crate::graph::{Graph, Histogram};
use crate::measure::{Fit, NoFit, Plausibility, RESAMPLES, SearchPlan, Untestable, Xmin, fit_tail};
use crate::theory::{Limit, Mix, Params, m_max, smallest_cutoff};

/// The degrees to fit. An open lower end is searched for; an open upper end is infinite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FitRange {
    pub xmin: Option<u32>,
    pub xmax: Option<u32>,
}

impl FitRange {
    pub fn fit(self, histogram: &Histogram) -> Result<Fit, NoFit> {
        match self.xmin {
            Some(xmin) => histogram.fit(xmin, self.xmax),
            None => fit_tail(histogram, self.xmax),
        }
    }

    /// The verdict on that fit, or why there is none.
    pub fn test(
        self,
        histogram: &Histogram,
        fit: &Result<Fit, NoFit>,
        seed: u64,
        progress: &Progress,
    ) -> Result<Result<Plausibility, Untestable>> {
        let xmin = if self.xmin.is_some() { Xmin::Given } else { Xmin::Searched };
        Plausibility::of(histogram, fit, xmin, RESAMPLES, seed, progress)
    }
}

/// Fits and searches a graph that was not grown here, and measures the extras.
pub fn measure(
    name: &str,
    graph: &Graph,
    range: FitRange,
    plan: &SearchPlan,
    extras: &Extras,
    seed: u64,
    progress: &Progress,
) -> Result<Measured> {
    let nodes = graph.nodes();
    memory::require(SearchPlan::bytes(nodes).max(extras.bytes(nodes, graph.edge_count())))?;
    let histogram = graph.histogram();
    let fit = range.fit(&histogram);
    let mut measured = Measured::of_degrees(Subject::Real(name.to_owned()), nodes, histogram, fit);
    let searching = 1.0 / f64::from(1 + extras.count());
    measured.search = Some(plan.run(graph, seed, &progress.part(searching))?);
    extras.add_to(&mut measured, graph, seed, &progress.part(1.0 - searching))?;
    Ok(measured)
}

/// The feasible parameters nearest to a real overlay: its size, k from its mean degree and m from
/// its highest, with no mix. γ is kept if it is positive, so m is lowered where γ demands that.
pub fn matching(real: &Measured, params: &Params) -> Params {
    let ends: u64 =
        real.histogram.bins().iter().map(|&(degree, count)| u64::from(degree) * count).sum();
    let k = (ends as f64 / f64::from(2 * real.nodes.max(1))).round() as u32;
    let k = k.min(real.nodes.saturating_sub(1) / 2).clamp(1, Limit::K.most);
    let gamma = if params.gamma > 0.0 { params.gamma } else { Params::default().gamma };
    let highest = m_max(k, gamma).unwrap_or(u64::MAX).min(Limit::M.most.into()) as u32;
    let m = real.histogram.highest().clamp(smallest_cutoff(k), highest);
    Params {
        k,
        m,
        gamma,
        nodes: real.nodes.clamp(2 * k + 1, Limit::EDGES.most / k),
        mix: Mix::NONE,
        seed: params.seed,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::Settings;
    use crate::growth::Model;

    fn matched(graph: &Graph, gamma: f64) -> (u32, u32, u32) {
        let plan = Settings::default().real_search();
        let real = measure(
            "real",
            graph,
            FitRange::default(),
            &plan,
            &Extras::default(),
            1,
            &Progress::default(),
        )
        .unwrap();
        let params = matching(&real, &Params { gamma, ..Params::default() });
        assert!(params.check().unwrap().is_feasible());
        (params.k, params.m, params.nodes)
    }

    #[test]
    fn matches_as_nearly_as_feasibility_allows() {
        let graph = Model::Hapa
            .overlay(&Params { k: 3, m: 60, nodes: 900, ..Params::default() })
            .unwrap()
            .to_graph();
        assert_eq!(matched(&graph, 3.0), (3, 60, 900));
        assert_eq!(matched(&graph, 2.5), (3, 50, 900));
        assert_eq!(matched(&Graph::of(2, &[(0, 1)]), -1.0), (1, 3, 3));
    }
}
