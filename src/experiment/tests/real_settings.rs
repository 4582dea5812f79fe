//! Tests that the answers stay right far from the paper's settings.

use rayon::prelude::*;

use crate::base::{Progress, random::Rng};
use crate::experiment::Study;
use crate::graph::{Histogram, Overlay};
use crate::growth::Model;
use crate::measure::{Caveat, Fit, Mean};
use crate::theory::Params;

/// k from 1 to 32, and m from 3k to n.
pub fn grid(nodes: u32) -> impl Iterator<Item = Params> {
    [1, 2, 4, 8, 16, 32].into_iter().flat_map(move |k| {
        [3 * k, 6 * k, 25 * k, nodes].map(|m| Params { k, m, nodes, ..Params::default() })
    })
}

fn fitted(model: Model, params: Params, runs: u32) -> Fit {
    Study::degrees(model, params, runs).run(&Progress::default()).unwrap().fit.unwrap()
}

/// The degrees that remain when one peer in a hundred has left.
fn thinned(overlay: &Overlay) -> Histogram {
    let mut rng = Rng::new(overlay.params.seed, "leavers");
    let stays: Vec<bool> = (0..overlay.params.nodes).map(|_| rng.below(100) > 0).collect();
    let mut degrees = vec![0; stays.len()];
    for (u, v) in overlay.edges().filter(|&(u, v)| stays[u as usize] && stays[v as usize]) {
        degrees[u as usize] += 1;
        degrees[v as usize] += 1;
    }
    degrees.into_iter().zip(stays).map(|(degree, stays)| (degree, stays.into())).collect()
}

#[test]
fn the_fitted_gamma_hardly_moves_when_a_hundredth_of_the_peers_leave() {
    for params in grid(10_000) {
        for model in [Model::Sra, Model::Sda, Model::Ba, Model::Kernel] {
            let overlay = model.overlay(&params).unwrap();
            let whole = overlay.fit().unwrap();
            assert_eq!(whole.xmax, Some(params.m - 1));
            let after = thinned(&overlay).fit_below_cutoff(&params);
            // Below a cutoff of 6, the peers that slide down leave too few degrees to fit.
            if params.m >= 6 {
                let moved = (after.unwrap().gamma - whole.gamma).abs();
                assert!(moved < 0.15, "{model}, {params}: γ moved by {moved}");
            }
        }
    }
}

#[test]
fn only_random_is_called_exponential_and_only_a_failing_rule_misses_its_target() {
    for (k, m) in [(1, 20), (2, 50), (8, 125), (16, 50)] {
        for (&model, runs) in Model::ALL.iter().flat_map(|model| [(model, 1), (model, 3)]) {
            let caveats = fitted(model, Params { k, m, ..Params::default() }, runs).caveats();
            let expected = Vec::from_iter((model == Model::Random).then_some(Caveat::Exponential));
            assert_eq!(caveats, expected, "{model} at k = {k}, m = {m}");
        }
    }
    for seed in 1..=4 {
        let few = Params { k: 16, nodes: 2000, seed, ..Params::default() };
        assert_eq!(fitted(Model::Random, few, 1).caveats(), [Caveat::Exponential], "{few}");
    }
    for runs in [1, 10] {
        let fit = fitted(Model::Kernel, Params { m: 10_000, ..Params::default() }, runs);
        assert_eq!(fit.caveats(), [Caveat::MissesTarget]);
    }
}

#[test]
#[ignore = "long: grows 19,000 overlays"]
fn the_interval_of_gamma_holds_the_mean_of_many_runs() {
    const TRIALS: u64 = 40;
    const RUNS: u32 = 5;
    let held = |model: Model, params: Params| {
        let studies =
            (1..=TRIALS).map(|seed| Study::degrees(model, Params { seed, ..params }, RUNS));
        let progress = Progress::default();
        let mut gammas = Vec::new();
        let mut fits = Vec::new();
        for study in studies {
            let runs: Vec<_> =
                (0..RUNS).map(|run| study.only_run(run).run(&progress).unwrap()).collect();
            gammas.extend(runs.iter().map(|run| run.fit.as_ref().unwrap().gamma));
            fits.push(study.pool(&runs).fit.unwrap());
        }
        let truth = Mean::of(gammas.into_iter()).value;
        let holds = |fit: &&Fit| (fit.gamma - truth).abs() <= fit.gamma_ci95.unwrap();
        fits.iter().filter(holds).count() as u64
    };
    for model in [Model::Sra, Model::Hapa, Model::Kernel, Model::Random] {
        let settings: Vec<_> = grid(1000).collect();
        let counts: Vec<u64> = settings.par_iter().map(|&params| held(model, params)).collect();
        println!("{model}: held {counts:?} of {TRIALS} times");
        assert!(10 * counts.iter().sum::<u64>() >= 9 * TRIALS * counts.len() as u64, "{model}");
        // Of 40 intervals that each hold with a chance of 90%, fewer than 30 do so once in 700 times.
        assert!(counts.iter().all(|&count| count >= 30), "{model}: {counts:?}");
    }
}
