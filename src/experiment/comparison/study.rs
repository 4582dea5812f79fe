//! Growing a model over several runs and measuring it.

use std::sync::Arc;

use rayon::prelude::*;

use super::join_cost::{self, Cost, SampledJoins};
use super::overlay_cache::{Grown, OverlayCache};
use crate::base::{Progress, Result, memory, random};
use crate::experiment::{Extras, Measured, Subject};
use crate::graph::{Graph, Histogram};
use crate::growth::Model;
use crate::measure::{Broadcast, JoinMessages, Loads, Mean, SearchPlan, Searches, Shape};
use crate::theory::Params;

/// What to measure on one model. Equal studies give equal results.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Study {
    pub model: Model,
    pub params: Params,
    pub runs: u32,
    pub search: Option<SearchPlan>,
    pub overhead: bool,
    pub extras: Extras,
}

impl Study {
    /// A study of the degrees alone. A model that ignores γ gets the same study at every γ.
    pub fn degrees(model: Model, params: Params, runs: u32) -> Self {
        let gamma = if model.uses_gamma() { params.gamma } else { Params::default().gamma };
        Self {
            model,
            params: Params { gamma, ..params },
            runs,
            search: None,
            overhead: false,
            extras: Extras::default(),
        }
    }

    /// One of the runs as a study of its own. Run 0 has the study's seed.
    pub fn only_run(&self, run: u32) -> Self {
        // Derived seeds stay below 2⁵³, where JSON readers and spreadsheets keep every digit.
        let seed = if run == 0 {
            self.params.seed
        } else {
            random::derive(self.params.seed, run.into()) >> 15
        };
        Self { params: Params { seed, ..self.params }, runs: 1, ..*self }
    }

    /// The memory that one run takes.
    pub fn bytes(&self) -> u64 {
        let nodes = self.params.nodes;
        let searching = if self.search.is_some() { SearchPlan::bytes(nodes) } else { 0 };
        let measuring = searching.max(self.extras.bytes(nodes, self.params.edges()));
        let counting = if self.overhead { JoinMessages::bytes(nodes) } else { 0 };
        // The allocator may keep what counting gave back, so the two are added.
        let working = measuring + counting;
        let adjacency = if working > 0 { Graph::bytes(nodes, self.params.edges()) } else { 0 };
        self.model.bytes(&self.params) + adjacency + working
    }

    pub fn run(&self, progress: &Progress) -> Result<Measured> {
        Self::run_all(&[*self], progress)?.remove(0)
    }

    /// Like [`Self::run`], with the overlays taken from `cache` or left there.
    pub fn run_with(&self, cache: &OverlayCache, progress: &Progress) -> Result<Measured> {
        cache.make_room(self.bytes());
        Self::run_in_waves(&[*self], Some(cache), progress)?.remove(0)
    }

    /// Runs studies side by side, as many runs at a time as memory allows. One that fails does not
    /// stop the others; cancellation and a lack of memory stop them all.
    pub fn run_all(studies: &[Self], progress: &Progress) -> Result<Vec<Result<Measured>>> {
        Self::run_in_waves(studies, None, progress)
    }

    fn run_in_waves(
        studies: &[Self],
        cache: Option<&OverlayCache>,
        progress: &Progress,
    ) -> Result<Vec<Result<Measured>>> {
        let runs: Vec<Self> = studies
            .iter()
            .flat_map(|study| (0..study.runs).map(|run| study.only_run(run)))
            .collect();
        let largest = runs.iter().map(Self::bytes).max().unwrap_or(0);
        let part = progress.part(1.0 / runs.len() as f64);
        let mut results = Vec::new();
        for wave in runs.chunks(wave_size(largest)?) {
            results.par_extend(wave.par_iter().with_max_len(1).map(|run| run.once(cache, &part)));
            progress.check()?;
        }
        let mut results = results.into_iter();
        let mut pooled = Vec::new();
        for study in studies {
            // All of its runs are taken before any error is seen, or the next study would get some.
            let taken: Vec<_> = results.by_ref().take(study.runs as usize).collect();
            let measured: Result<Vec<Measured>> = taken.into_iter().collect();
            pooled.push(measured.map(|measured| study.pool(&measured)));
        }
        Ok(pooled)
    }

    /// One overlay, with the joins sampled for the overhead if that is wanted. Only growing
    /// afresh gives those, so a kept overlay is then grown again for its samples alone.
    fn grow(
        &self,
        cache: Option<&OverlayCache>,
        progress: &Progress,
    ) -> Result<(Arc<Grown>, Vec<SampledJoins>)> {
        let Self { model, params, .. } = *self;
        let kept = cache.and_then(|cache| cache.get(model, &params));
        if !self.overhead
            && let Some(kept) = kept
        {
            progress.advance(1.0)?;
            return Ok((kept, Vec::new()));
        }
        let mut growth = model.start(&params)?;
        let samples = if self.overhead {
            join_cost::grow_sampling(growth.as_mut(), &params, progress)?
        } else {
            growth.grow_to(params.nodes, progress)?;
            Vec::new()
        };
        let grown = kept.unwrap_or_else(|| {
            let grown = Arc::new(Grown::new(growth));
            if let Some(cache) = cache {
                cache.put(model, grown.clone());
            }
            grown
        });
        Ok((grown, samples))
    }

    /// Grows and measures one graph.
    fn once(&self, cache: Option<&OverlayCache>, progress: &Progress) -> Result<Measured> {
        let Self { model, params, .. } = *self;
        // Rough shares of the time. The searches and every extra get `each`.
        let counting = if self.overhead { 0.25 } else { 0.0 };
        let extras = f64::from(self.extras.count());
        let parts = f64::from(self.search.is_some()) + extras;
        let each = (0.8 - counting) / parts.max(1.0);
        let (grown, samples) = self.grow(cache, &progress.part(1.0 - counting - each * parts))?;
        let histogram = grown.overlay.histogram().clone();
        let mut measured = Measured::of_degrees(
            Subject::Model(model),
            params.nodes,
            histogram,
            grown.overlay.fit(),
        );
        measured.histories = vec![grown.history.clone()];
        measured.fallbacks = grown.fallbacks;
        if self.overhead {
            let graph = grown.graph(progress)?;
            let progress = progress.part(counting);
            measured.overhead = join_cost::count(graph, model, &params, &samples, &progress)?;
        }
        if let Some(plan) = self.search {
            let graph = grown.graph(progress)?;
            measured.search = Some(plan.run(graph, params.seed, &progress.part(each))?);
        }
        if extras > 0.0 {
            let graph = grown.graph(progress)?;
            self.extras.add_to(&mut measured, graph, params.seed, &progress.part(each * extras))?;
        }
        Ok(measured)
    }

    /// Pools the histograms of the runs and averages the rest.
    pub fn pool(&self, runs: &[Measured]) -> Measured {
        let histogram: Histogram =
            runs.iter().flat_map(|run| run.histogram.bins()).copied().collect();
        let cost = |index| {
            let costs: Vec<_> = runs.iter().map(|run| run.overhead[index]).collect();
            Cost::over(&costs)
        };
        let shapes: Vec<_> = runs.iter().filter_map(|run| run.shape.as_ref()).collect();
        let loads: Vec<_> = runs.iter().map(|run| &run.loads).collect();
        let broadcasts: Vec<_> = runs.iter().filter_map(|run| run.broadcast.as_ref()).collect();
        let gammas: Vec<_> = runs.iter().map(|run| Some(run.fit.as_ref().ok()?.gamma)).collect();
        let target = self.model.target_gamma(&self.params);
        let pooled_fit = histogram.fit_below_cutoff(&self.params);
        Measured {
            subject: Subject::Model(self.model),
            nodes: self.params.nodes,
            fit: pooled_fit.map(|fit| fit.over_runs(&gammas).aimed_at(target)),
            histogram,
            histories: runs.iter().flat_map(|run| run.histories.clone()).collect(),
            search: Searches::over(runs.iter().filter_map(|run| run.search.as_ref())),
            overhead: (0..runs[0].overhead.len()).map(cost).collect(),
            fallbacks: Mean::of(runs.iter().map(|run| run.fallbacks)).value,
            shape: Shape::over(&shapes),
            loads: Loads::over(&loads),
            broadcast: Broadcast::over(&broadcasts),
        }
    }
}

/// How many runs of this size to have under way together. Fails if memory has room for none.
pub fn wave_size(bytes: u64) -> Result<usize> {
    // Runs check the memory again as they start, and each may find half of it gone.
    Ok(memory::room_for(bytes, 8 * rayon::current_num_threads())?.div_ceil(2))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::paper::{PrintedFit, TABLE_2};
    use crate::experiment::{Runs, Settings};
    use crate::measure::{Search, Yardstick};
    use crate::theory::gamma_pure;

    #[test]
    #[ignore = "long: many seeded trials"]
    fn pooled_exponents_match_table_2() {
        for seed in [1, 77] {
            for (m, published) in TABLE_2 {
                for PrintedFit { model, gamma, .. } in published {
                    let params = Params { m, nodes: 50_000, seed, ..Params::default() };
                    let fit = Study::degrees(model, params, 10)
                        .run(&Progress::default())
                        .unwrap()
                        .fit
                        .unwrap();
                    assert!((fit.gamma - gamma).abs() < 0.03, "{model} at m = {m}: {}", fit.gamma);
                }
            }
        }
    }

    #[test]
    #[ignore = "long: many seeded trials"]
    fn searches_match_the_reference_within_five_percent() {
        for (m, model, gamma, reference) in [
            (10, Model::Sra, 1.53, [413.0, 276.0, 274.0]),
            (10, Model::Sra, 3.5, [574.0, 193.0, 192.0]),
            (10, Model::Ba, 3.0, [495.0, 245.0, 244.0]),
            (10, Model::Gaian, 3.0, [495.0, 245.0, 244.0]),
            (10, Model::Hapa, 3.0, [550.0, 209.0, 208.0]),
            (50, Model::Sra, gamma_pure(2, 50).unwrap(), [1503.0, 211.0, 209.0]),
            (50, Model::Sra, 3.5, [3539.0, 152.0, 151.0]),
            (50, Model::Kernel, 3.0, [2978.0, 172.0, 171.0]),
            (50, Model::Random, 3.0, [488.0, 286.0, 284.0]),
            (10, Model::Random, 3.0, [404.0, 291.0, 289.0]),
            (50, Model::Ba, 3.0, [1595.0, 215.0, 214.0]),
            (50, Model::Gaian, 3.0, [1595.0, 215.0, 214.0]),
            (50, Model::Hapa, 3.0, [3421.0, 153.0, 151.0]),
        ] {
            let params = Params { m, gamma, ..Params::default() };
            let study = Settings {
                params,
                runs: Runs::Count(8),
                ttl: 8,
                sources: "1024".parse().unwrap(),
                ..Settings::default()
            }
            .study(model);
            let measured = Study { overhead: false, ..study }.run(&Progress::default()).unwrap();
            for (search, reference) in Search::ALL.into_iter().zip(reference) {
                let hits = measured.hits(search, search.reference_ttl()).value;
                assert!(
                    (hits / reference - 1.0).abs() < 0.05,
                    "{model} {search:?} at m = {m}: {hits}"
                );
            }
        }
    }

    /// The references are means in percent from an independent script, each with the standard
    /// deviation of one run.
    #[test]
    fn the_distances_from_the_target_match_the_reference() {
        use Model::*;
        let sparse = (Params::default(), 20, &[100, 1000, 10_000][..]);
        let dense = (Params { k: 8, m: 125, ..Params::default() }, 6, &[1000, 10_000][..]);
        for (model, references) in [
            (Sra, [(13.9, 3.2), (6.5, 2.0), (2.37, 0.38), (15.4, 3.6), (6.8, 1.0)]),
            (Sda, [(3.718, 0.0), (0.856, 0.0), (0.091, 0.0), (2.362, 0.0), (0.257, 0.0)]),
            (Ba, [(17.3, 3.1), (14.0, 1.1), (13.4, 0.5), (9.3, 0.9), (5.8, 0.1)]),
            (Hapa, [(16.8, 3.3), (8.4, 1.3), (7.5, 0.6), (14.1, 1.9), (14.3, 0.8)]),
            (Gaian, [(16.7, 2.6), (14.1, 1.2), (13.4, 0.4), (8.8, 0.5), (5.7, 0.3)]),
            (SdaTight, [(3.265, 0.0), (0.659, 0.0), (0.085, 0.0), (1.932, 0.0), (0.187, 0.0)]),
            (Kernel, [(13.7, 5.1), (3.5, 1.0), (1.06, 0.21), (8.8, 1.5), (2.3, 0.3)]),
            (Random, [(31.0, 3.4), (29.8, 1.0), (29.9, 0.3), (22.7, 0.9), (22.0, 0.1)]),
        ] {
            let mut found = Vec::new();
            for (params, seeds, sizes) in [sparse, dense] {
                let study = |seed| Study::degrees(model, Params { seed, ..params }, 1);
                let run = |seed| study(seed).run(&Progress::default()).unwrap();
                let pooled = study(1).pool(&(1..=seeds).map(run).collect::<Vec<_>>());
                let by_size = pooled.off_target_by_size(&Yardstick::of(&params).unwrap());
                found.extend(by_size.into_iter().filter(|at| sizes.contains(&at.nodes)));
            }
            assert_eq!(found.len(), references.len());
            for (at, (mean, deviation)) in found.iter().zip(references) {
                // The seeds are the same, so only the reference's rounding is allowed for.
                let rounding = if deviation == 0.0 { 0.0005 } else { 0.05 };
                let Mean { value, ci95, runs, .. } = at.share.times(100.0);
                let student = if runs == 20 { 2.093 } else { 2.571 };
                let own_deviation = ci95.unwrap() * f64::from(runs).sqrt() / student;
                assert!((value - mean).abs() <= rounding, "{model}: {at:?}");
                assert!((own_deviation - deviation).abs() <= 0.051, "{model}: {own_deviation}");
            }
        }
    }

    #[test]
    fn a_cached_overlay_is_searched_again_without_growing_and_gives_the_same() {
        let settings = Settings {
            params: Params { nodes: 900, ..Params::default() },
            runs: Runs::Count(2),
            ..Settings::default()
        };
        let cache = OverlayCache::default();
        let progress = Progress::default();
        let mut first = None;
        for (ttl, overhead) in [(10, false), (5, false), (7, true)] {
            let study =
                Study { overhead, ..Settings { ttl, ..settings.clone() }.study(Model::Hapa) };
            assert_eq!(study.run_with(&cache, &progress).unwrap(), study.run(&progress).unwrap());
            let kept = cache.get(Model::Hapa, &study.only_run(1).params).unwrap();
            assert!(Arc::ptr_eq(first.get_or_insert(kept.clone()), &kept));
        }
        assert!(cache.get(Model::Ba, &settings.params).is_none());
    }

    #[test]
    fn cancelled_work_stops() {
        let progress = Progress::default();
        progress.cancel();
        let result = Settings::default().study(Model::Hapa).run(&progress);
        assert!(matches!(result, Err(crate::base::Error::Cancelled)));
    }
}
