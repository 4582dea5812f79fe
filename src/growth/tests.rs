//! What holds for every model, and the fast forms against the literal ones.

use std::collections::BTreeSet;

use proptest::prelude::*;
use rayon::prelude::*;

use super::{Model, degree_list, literal};
use crate::base::{Error, Progress, seeded};
use crate::theory::tests::{any_mixed, mixed};
use crate::theory::{Params, gamma_min, smallest_cutoff};

fn params(k: u32, m: u32, gamma: f64, nodes: u32) -> Params {
    Params { k, m, gamma, nodes, ..Params::default() }
}

/// Feasible parameters, often at the edges: k = 1, the lowest cutoff, γ_min, no join at all.
pub fn feasible(most_joins: u32) -> impl Strategy<Value = Params> {
    let k = prop_oneof![Just(1), 1..4u32, 1..9u32];
    let room = prop_oneof![Just(0), 0..6u32, 0..60u32, Just(5000)];
    let steeper = prop_oneof![Just(0.0), 0.0..2.0, 0.0..17.0];
    let joins = prop_oneof![1 => Just(0), 1 => 0..4u32, 4 => 0..most_joins];
    (k, room, steeper, joins, any::<u64>()).prop_map(|(k, room, steeper, joins, seed)| {
        let m = smallest_cutoff(k) + room;
        let gamma = gamma_min(k, m).unwrap_or(0.01) + steeper;
        Params { k, m, gamma, nodes: 2 * k + 1 + joins, seed, ..Params::default() }
    })
}

/// The overlay, or `None` at a dead end that the cutoff allows. Any other error fails the test.
pub fn grown(model: Model, params: &Params) -> Option<crate::graph::Overlay> {
    match model.overlay(params) {
        Err(Error::DeadEnd { .. }) if params.m < 3 * params.k => None,
        other => Some(other.unwrap()),
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn overlays_are_simple_connected_and_within_the_cutoff(
        model in prop::sample::select(Model::ALL), params in feasible(400),
    ) {
        let overlay = match model.overlay(&params) {
            Err(Error::DeadEnd { join, .. }) => {
                prop_assert!(params.m < 3 * params.k);
                let before = Params { nodes: params.clique() + join - 1, ..params };
                let bins = model.overlay(&before).unwrap().histogram;
                prop_assert!(bins.count(0, params.m - 1) < params.k.into());
                return Ok(());
            }
            other => other.unwrap(),
        };
        let distinct: BTreeSet<_> =
            overlay.edges().filter(|(u, v)| u != v).map(|(u, v)| (u.min(v), u.max(v))).collect();
        prop_assert_eq!(distinct.len() as u64, params.edges());
        prop_assert_eq!(overlay.edges().count(), distinct.len());
        let graph = overlay.to_graph();
        prop_assert_eq!(graph.components(&Progress::default()).unwrap(), [params.nodes]);
        prop_assert_eq!(&graph.histogram(), overlay.histogram());
        prop_assert_eq!(overlay.histogram().count(params.k, params.m), u64::from(params.nodes));
    }

    #[test]
    fn stepping_and_smaller_sizes_give_the_same_graph(
        model in prop::sample::select(Model::ALL), params in feasible(150),
    ) {
        let Some(overlay) = grown(model, &params) else { return Ok(()) };
        let half = Params { nodes: params.clique() + params.joins() / 2, ..params };
        prop_assert!(overlay.targets.starts_with(&model.overlay(&half).unwrap().targets));

        let mut growth = model.start(&params).unwrap();
        let mut degrees = vec![2 * params.k; params.clique() as usize];
        for _ in 0..params.joins() {
            for link in growth.step().unwrap().links {
                prop_assert_eq!(link.degree, degrees[link.peer as usize]);
                degrees[link.peer as usize] += 1;
            }
            degrees.push(params.k);
        }
        prop_assert_eq!(growth.finish(), overlay);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_mixed_overlay_is_simple_connected_and_has_the_joiners_of_its_mix(
        model in prop::sample::select(Model::ALL), params in any_mixed(), joins in 0..1500u32,
    ) {
        let mut params = Params { nodes: params.clique() + joins, ..params };
        if !model.is_feasible(&params) {
            params = params.check().unwrap().fixes()[0].fixed(&params);
        }
        let Some(overlay) = grown(model, &params) else { return Ok(()) };
        let distinct: BTreeSet<_> =
            overlay.edges().filter(|(u, v)| u != v).map(|(u, v)| (u.min(v), u.max(v))).collect();
        prop_assert_eq!(overlay.edges().count(), distinct.len());
        let graph = overlay.to_graph();
        prop_assert_eq!(graph.components(&Progress::default()).unwrap(), [params.nodes]);
        prop_assert_eq!(&graph.histogram(), overlay.histogram());
        prop_assert_eq!(overlay.histogram().count(params.k, params.m), u64::from(params.nodes));
        prop_assert_eq!(overlay.fingerprint(), crate::graph::fingerprint(overlay.edges()));

        let mut made = vec![0; params.nodes as usize];
        for (joiner, _) in overlay.edges() {
            made[joiner as usize] += 1;
        }
        // Whatever the model, a share (m − 2K)/(m − k) of the peers is below the cutoff.
        let free = (f64::from(params.m) - params.joiners().mean_degree()) / f64::from(params.m - params.k);
        for (peer, wanted) in literal::sizes(&params).into_iter().enumerate() {
            let is_early = peer > params.m as usize && (peer as f64) * free < 2.0 * wanted as f64;
            prop_assert!(made[peer] == wanted || (is_early && made[peer] < wanted), "peer {}", peer);
        }
        for group in params.mix.groups() {
            let late = &made[made.len().min(400)..];
            if 400.0 * free >= 2.0 * f64::from(params.m) {
                let count = late.iter().filter(|&&links| links == group.size as usize).count();
                prop_assert!((count as f64 - group.share() * late.len() as f64).abs() < 2.0);
            }
        }

        let half = Params { nodes: params.clique() + params.joins() / 2, ..params };
        let mut growth = model.start(&half).unwrap();
        for _ in 0..half.joins() {
            growth.step().unwrap();
        }
        prop_assert!(overlay.targets.starts_with(&growth.finish().targets));
    }
}

/// The three settings of an independent prototype, with its fitted exponents of SRA and BA.
const MIXED: [(u32, u32, f64, &str, [f64; 2]); 3] = [
    (2, 50, 2.2, "20%:4", [2.199, 2.127]),
    (2, 50, 2.0, "5%:20", [1.998, 2.161]),
    (3, 125, 2.1, "20%:8,5%:30", [2.091, 1.959]),
];

#[test]
fn mixed_overlays_reach_their_exponents() {
    for (k, m, gamma, mix, [sra, ba]) in MIXED {
        let params = Params { nodes: 20_000, ..mixed(k, m, gamma, mix) };
        for (model, wanted, within) in [
            (Model::Sra, sra, 0.02),
            (Model::Ba, ba, 0.02),
            (Model::Sda, gamma, 0.02),
            (Model::SdaTight, gamma, 0.002),
            (Model::Kernel, gamma, 0.06),
        ] {
            let fit =
                |seed| model.overlay(&Params { seed, ..params }).unwrap().fit().unwrap().gamma;
            let fitted = (1..=4).map(fit).sum::<f64>() / 4.0;
            assert!((fitted - wanted).abs() < within, "{model} with {mix}: {fitted}");
        }
        let counts = Model::SdaTight.overlay(&params).unwrap().histogram;
        for degree in k..=m {
            let stray = counts.count(degree, degree) as f64 - 20_000.0 * params.law().share(degree);
            assert!(stray.abs() < 1.0, "{mix}: {stray} at degree {degree}");
        }
    }
}

#[test]
fn sda_and_sda_tight_follow_their_formulas_under_a_mix() {
    for (k, m, gamma, mix, _) in MIXED {
        let params = Params { nodes: 1000, ..mixed(k, m, gamma, mix) };
        assert_eq!(list(&params), literal::degree_list(Model::Sda, &params), "{params}");
        for model in [Model::Sda, Model::SdaTight] {
            let mut growth = model.start(&params).unwrap();
            let links = (0..params.joins()).flat_map(|_| growth.step().unwrap().links);
            let degrees = links.map(|link| link.degree);
            assert!(degrees.eq(literal::degree_list(model, &params)), "{model}, {params}");
        }
    }
}

#[test]
fn a_seed_fixes_the_graph_on_every_platform() {
    let grow = |model: Model, seed| model.overlay(&Params { seed, ..Params::default() }).unwrap();
    let prints: Vec<_> = Model::ALL.iter().map(|&model| grow(model, 1).fingerprint()).collect();
    let frozen = [
        173878263195,
        167951363540,
        234539674330,
        143508614403,
        236258527309,
        169026712456,
        161651406140,
        331364212249,
    ];
    assert_eq!(prints, frozen);
    assert!(Model::ALL.iter().all(|&model| grow(model, 1).targets != grow(model, 2).targets));
}

#[test]
fn a_tight_cutoff_can_end_in_a_named_dead_end() {
    let grow = |seed| Model::Ba.overlay(&Params { seed, ..params(7, 16, 3.0, 50) });
    let error = (0..200).find_map(|seed| grow(seed).err()).expect("a dead end within 200 seeds");
    assert!(error.to_string().starts_with("BA reached a dead end at join"), "{error}");
}

fn list(params: &Params) -> Vec<u32> {
    let target = params.target().unwrap();
    degree_list(&target, 0..params.joins(), &Progress::default()).unwrap().concat()
}

#[test]
fn the_sda_list_matches_the_reference() {
    let reference = [4, 4, 5, 2, 4, 4, 5, 6, 5, 6, 7, 2, 8, 7, 9, 8, 9, 6, 2, 7];
    assert_eq!(list(&params(2, 10, 2.5, 15)), reference);
}

#[test]
fn sda_follows_its_formula_and_its_list() {
    for (k, m, gamma) in
        [(2, 50, 3.0), (1, 3, 1.0), (2, 10, 2.5), (3, 12, 1.5), (5, 100, 3.0), (2, 900, 3.0)]
    {
        let params = params(k, m, gamma, 3000);
        let list = list(&params);
        assert_eq!(list, literal::degree_list(Model::Sda, &params), "{params}");
        let mut growth = Model::Sda.start(&params).unwrap();
        let links = (0..params.joins()).flat_map(|_| growth.step().unwrap().links);
        assert!(links.map(|link| link.degree).eq(list), "{params}");
    }
}

/// The furthest any degree's count strays from n·f_i, at any size from 1,000 on.
fn worst_stray(model: Model, params: &Params) -> f64 {
    let law = params.target().unwrap().law();
    let shares: Vec<_> = (params.k..=params.m).map(|degree| (degree, law.share(degree))).collect();
    let mut growth = model.start(params).unwrap();
    let mut worst = 0.0f64;
    for nodes in 1000..=params.nodes {
        growth.grow_to(nodes, &Progress::default()).unwrap();
        for &(degree, share) in &shares {
            let count = growth.census().stretch(degree).len() as f64;
            worst = worst.max((count - f64::from(nodes) * share).abs());
        }
    }
    worst
}

#[test]
fn sda_tight_stays_within_two_nodes_of_the_target() {
    for (k, m) in [(1, 10), (1, 40), (2, 8), (2, 10), (2, 20), (2, 50), (3, 50), (5, 100), (8, 30)]
    {
        for gamma in [gamma_min(k, m).unwrap(), 2.7, 3.0, 3.5, 4.0] {
            let stray = worst_stray(Model::SdaTight, &params(k, m, gamma, 20_000));
            assert!(stray <= 2.0, "strays {stray} at ({k}, {m}, {gamma})");
        }
    }
    assert!(worst_stray(Model::Sda, &params(2, 50, 3.0, 20_000)) > 5.0);
}

#[test]
fn sra_falls_back_on_about_four_percent_of_links() {
    let fallbacks = (1..=10).map(|seed| {
        let mut growth = Model::Sra.start(&Params { seed, ..params(2, 50, 3.0, 50_000) }).unwrap();
        growth.grow_to(50_000, &Progress::default()).unwrap();
        growth.tally().fallbacks
    });
    let share = fallbacks.sum::<u64>() as f64 / 1e6;
    assert!((0.03..0.05).contains(&share), "{share}");
}

/// Features of one run that a wrong sampler would shift.
fn features(params: &Params, edges: &[(u32, u32)], hops: u64) -> [f64; 6] {
    let mut degrees = vec![0.0; params.nodes as usize];
    for &(joiner, peer) in edges {
        degrees[joiner as usize] += 1.0;
        degrees[peer as usize] += 1.0;
    }
    let having = |degree: u32| degrees.iter().filter(|&&d| d == f64::from(degree)).count() as f64;
    [
        having(params.k),
        having(params.k + 1),
        degrees.iter().map(|d| d * d).sum(),
        edges.iter().map(|&(_, peer)| f64::from(peer)).sum(),
        edges.iter().map(|&(u, v)| degrees[u as usize] * degrees[v as usize]).sum(),
        hops as f64,
    ]
}

/// For each feature, how many standard errors the fast form's mean is from the literal one's.
fn distances(fast: Model, slow: Model, params: Params, runs: u64) -> [f64; 6] {
    let sample = |seed| {
        let params = Params { seed, ..params };
        let mut growth = fast.start(&params).unwrap();
        growth.grow_to(params.nodes, &Progress::default()).unwrap();
        let hops = growth.tally().hops;
        let edges: Vec<_> = growth.finish().edges().collect();
        let (literal_edges, literal_hops) = literal::grow(slow, &params);
        [features(&params, &edges, hops), features(&params, &literal_edges, literal_hops)]
    };
    let samples: Vec<_> = (0..runs).into_par_iter().map(sample).collect();
    std::array::from_fn(|feature| {
        let gaps = samples.iter().map(|[fast, slow]| fast[feature] - slow[feature]);
        let mean = gaps.clone().sum::<f64>() / runs as f64;
        let error = gaps.map(|gap| (gap - mean).powi(2)).sum::<f64>().sqrt() / runs as f64;
        if mean == 0.0 { 0.0 } else { (mean / error).abs() }
    })
}

#[test]
#[ignore = "long: many seeded trials"]
fn fast_forms_have_the_literal_distribution() {
    for model in [Model::Ba, Model::Gaian, Model::Hapa, Model::Kernel, Model::Random] {
        for (k, m, nodes, runs) in
            [(1, 6, 12, 20_000), (2, 8, 12, 20_000), (3, 30, 60, 2000), (2, 20, 500, 150)]
        {
            let distances = distances(model, model, params(k, m, 3.0, nodes), runs);
            assert!(
                distances.iter().all(|&d| d < 4.0),
                "{model} at ({k}, {m}, {nodes}): {distances:?}"
            );
        }
    }
}

#[test]
#[ignore = "long: many seeded trials"]
fn fast_forms_have_the_literal_distribution_under_a_mix() {
    for &model in Model::ALL {
        for (k, m, gamma, mix, nodes, runs) in [
            (1, 12, 1.5, "30%:3", 14, 20_000),
            (3, 125, 2.1, "20%:8,5%:30", 80, 1000),
            (2, 20, 2.0, "20%:4", 500, 150),
        ] {
            let distances =
                distances(model, model, Params { nodes, ..mixed(k, m, gamma, mix) }, runs);
            assert!(distances.iter().all(|&d| d < 4.0), "{model} with {mix}: {distances:?}");
        }
    }
}

/// At this size Kernel draws rather than scans.
#[test]
#[ignore = "long: many seeded trials"]
fn kernels_draws_have_the_literal_distribution() {
    for mix in ["none", "20%:4"] {
        let params = Params { nodes: 2500, ..mixed(2, 10, 2.5, mix) };
        let distances = distances(Model::Kernel, Model::Kernel, params, 60);
        assert!(distances.iter().all(|&d| d < 4.0), "{mix}: {distances:?}");
    }
}

#[test]
fn the_comparison_can_tell_ba_from_gaian() {
    let distances = distances(Model::Ba, Model::Gaian, params(2, 8, 3.0, 12), 20_000);
    assert!(distances.iter().any(|&d| d > 6.0), "{distances:?}");
}

/// At these sizes most links outlast the exact walk, so this measures the approximation.
#[test]
#[ignore = "long: many seeded trials"]
fn hapa_stays_near_the_literal_walk_when_it_skips_hops() {
    for (k, m) in [(2, 50), (1, 10), (1, 50)] {
        let distances = distances(Model::Hapa, Model::Hapa, params(k, m, 3.0, 3000), 40);
        assert!(distances.iter().all(|&d| d < 4.0), "({k}, {m}): {distances:?}");
    }
}
