//! A grid of runs, numbered so that it can be split into shards and taken up again.

use std::str::FromStr;

use rayon::prelude::*;

use super::comparison::study::wave_size;
use super::{Extras, Measured, Settings, Study};
use crate::base::{Error, Progress, Result, parse, text, text::quoted};
use crate::growth::Model;
use crate::theory::{Gamma, Params};

/// The most values in one list, and the most rows in a grid.
const MOST_VALUES: f64 = 1e5;
const MOST_ROWS: u64 = 1_000_000_000;

/// Reads a list such as `2,3` or `2.5:3.5:0.1`. A range includes its end, and its step is 1 if
/// left out.
pub fn list<T>(text: &str, read: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
    let number = |text: &str| parse::real(text).or_else(|_| parse::whole(text).map(|n| n as f64));
    let mut values = Vec::new();
    for item in text.split(',') {
        let refuse = |why: &str| Err(Error::invalid(format!("{} {why}", quoted(item))));
        if item.len() > 1 && item.starts_with('0') && item.bytes().all(|byte| byte.is_ascii_digit())
        {
            return refuse(
                "looks like a thousands group, but commas separate values; write 10k or 10000",
            );
        }
        let (start, end, step) = match item.split(':').collect::<Vec<_>>()[..] {
            [single] => {
                values.push(read(single)?);
                continue;
            }
            [start, end] => (number(start)?, number(end)?, 1.0),
            [start, end, step] => (number(start)?, number(end)?, number(step)?),
            _ => return refuse("is not a range; write start:end or start:end:step"),
        };
        if step <= 0.0 || end < start {
            return refuse("is empty; a range needs start ≤ end and a step above 0");
        }
        let steps = ((end - start) / step + 1e-9).floor();
        if steps + values.len() as f64 >= MOST_VALUES {
            return refuse("has more than 100,000 values; use a larger step");
        }
        for index in 0..=steps as u32 {
            // Ten decimals shed the noise of binary fractions: 2.8, not 2.8000000000000003.
            let value = format!("{:.10}", start + f64::from(index) * step);
            values.push(read(value.trim_end_matches('0').trim_end_matches('.'))?);
        }
    }
    Ok(values)
}

/// One of several equal parts of a grid: the rows whose number leaves `index` when divided by `of`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u64,
    of: u64,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('/').map(|(index, of)| (parse::whole(index), parse::whole(of))) {
            Some((Ok(index), Ok(of))) if index < of => Ok(Self { index, of }),
            _ => Err(Error::invalid(format!(
                "{} is not a shard; write I/N with I from 0 to N−1, such as 0/4",
                quoted(text)
            ))),
        }
    }
}

/// Every combination of the listed values, for each model and run.
#[expect(clippy::struct_excessive_bools, reason = "each adds columns, whatever the others say")]
pub struct Grid {
    /// The seed, models, runs and search settings.
    pub settings: Settings,
    pub k: Vec<u32>,
    pub m: Vec<u32>,
    pub gamma: Vec<Gamma>,
    pub nodes: Vec<u32>,
    /// Whether the loads and a broadcast are measured too.
    pub with_load: bool,
    /// Whether the rows name the fast peers of that broadcast.
    pub with_fast_peers: bool,
    /// Whether the rows have the chance to find an item.
    pub with_copies: bool,
    /// Whether the rows name the mix.
    pub with_mix: bool,
}

/// One row of a grid.
#[derive(Clone, Copy, Debug)]
pub struct SweepPoint {
    pub row: u64,
    pub model: Model,
    pub run: u32,
    /// γ as listed. `params.gamma` is its value, or 0 if it has none at this k and m.
    pub gamma: Gamma,
    pub params: Params,
}

impl Grid {
    fn axes(&self) -> [u64; 6] {
        let Self { settings, k, m, gamma, nodes, .. } = self;
        // Every point has as many runs as the largest.
        let runs = settings.runs.count(&self.largest());
        [runs as usize, settings.models.len(), nodes.len(), gamma.len(), m.len(), k.len()]
            .map(|n| n as u64)
    }

    /// The numbers of a shard's rows. Refuses a grid past a limit.
    pub fn rows(&self, shard: Shard) -> Result<impl ExactSizeIterator<Item = u32> + Clone + use<>> {
        let rows = self.axes().into_iter().fold(1, u64::saturating_mul);
        if rows > MOST_ROWS {
            let rows = text::count(rows);
            let most = text::count(MOST_ROWS);
            return Err(Error::invalid(format!(
                "the grid has {rows} rows, above the limit of {most}; list fewer values"
            )));
        }
        self.largest().admit_edges()?;
        for &nodes in &self.nodes {
            self.settings.copies.among(nodes)?;
            if self.with_fast_peers {
                self.settings.transfer().fast_among(nodes)?;
            }
        }
        self.wave_size()?;
        Ok((shard.index.min(rows) as u32..rows as u32).step_by(shard.of as usize))
    }

    fn largest(&self) -> Params {
        let highest = |list: &[u32]| list.iter().copied().max().unwrap_or(0);
        Params {
            k: highest(&self.k),
            m: highest(&self.m),
            nodes: highest(&self.nodes),
            ..self.settings.params
        }
    }

    fn wave_size(&self) -> Result<usize> {
        let bytes = |&model: &Model| self.study_at(self.largest(), model).bytes();
        wave_size(self.settings.models.iter().map(bytes).max().unwrap_or(0))
    }

    pub fn point(&self, row: u32) -> SweepPoint {
        let mut rest = u64::from(row);
        // The row's number has one digit for each axis, and the run is its lowest.
        let [run, model, nodes, gamma, m, k] = self.axes().map(|length| {
            let index = rest % length;
            rest /= length;
            index as usize
        });
        let gamma = self.gamma[gamma];
        let mut params =
            Params { k: self.k[k], m: self.m[m], nodes: self.nodes[nodes], ..self.settings.params };
        params.gamma = gamma.resolve(&params).unwrap_or(0.0);
        SweepPoint {
            row: row.into(),
            model: self.settings.models[model],
            run: run as u32,
            gamma,
            params,
        }
    }

    /// The single run behind a row.
    pub fn study(&self, point: &SweepPoint) -> Study {
        self.study_at(point.params, point.model).only_run(point.run)
    }

    fn study_at(&self, params: Params, model: Model) -> Study {
        let mut study = Settings { params, ..self.settings.clone() }.study(model);
        if self.with_load
            && let Some(plan) = &study.search
        {
            // Each row stands alone, so it gets the precision of a single run.
            study.extras = Extras::load_and_broadcast(plan, self.settings.transfer(), 1);
        }
        study
    }

    /// Runs `rows` in parallel and hands each to `emit` in order, as soon as its wave is done.
    pub fn run(
        &self,
        mut rows: impl ExactSizeIterator<Item = u32>,
        progress: &Progress,
        mut emit: impl FnMut(&SweepPoint, Result<Measured>) -> Result<()>,
    ) -> Result<()> {
        let width = self.wave_size()?;
        let share = 1.0 / rows.len() as f64;
        let measure = |point: &SweepPoint| {
            if point.model.uses_gamma() {
                let resolved = point.gamma.resolve(&point.params);
                resolved.map_err(|error| Error::Infeasible(error.to_string()))?;
            }
            self.study(point).run(&progress.part(0.0))
        };
        while rows.len() > 0 {
            let wave: Vec<SweepPoint> =
                rows.by_ref().take(width).map(|row| self.point(row)).collect();
            let results: Vec<_> = wave.par_iter().with_max_len(1).map(measure).collect();
            for (point, result) in wave.iter().zip(results) {
                emit(point, result)?;
                progress.advance(share)?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_their_end_and_stay_round() {
        assert_eq!(list("2.5:2.9:0.1,4", parse::real).unwrap(), [2.5, 2.6, 2.7, 2.8, 2.9, 4.0]);
        assert_eq!(
            list("1:3,10k:30k:10k", parse::whole).unwrap(),
            [1, 2, 3, 10_000, 20_000, 30_000]
        );
        for bad in ["", "3:1", "1:2:0", "1:2:3:4", "1:2:0.5", "10,000", "0:1e9", "1:NaN"] {
            assert!(list(bad, parse::whole).is_err(), "{bad}");
        }
    }
}
