//! The library as a program sees it.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use sftui::*;

/// Uses every item that was public at commit 172fccc, with its types spelled out. It must never be
/// edited to make it pass.
#[test]
fn a_program_written_against_the_first_release_works() -> Result<()> {
    fn value<T: Clone + std::fmt::Debug + PartialEq + Send + Sync + 'static>(value: T) -> T {
        value
    }

    fn plain<T: Copy + serde::Serialize>(value: T) -> T {
        value
    }

    let params: Params =
        value(plain(Params { k: 2u32, m: 50u32, gamma: 3f64, nodes: 10_000u32, seed: 1u64 }));
    assert_eq!(params, Params::default());
    assert_eq!(params.to_string(), "k = 2, m = 50, γ = 3, n = 10,000, seed 1");
    let checked: Feasibility = value(params.check()?);
    let bounds: (bool, Option<f64>, Option<f64>, Option<u64>) =
        (checked.is_feasible(), checked.gamma_min(), checked.gamma_pure(), checked.m_max());
    assert!(
        bounds.0
            && (bounds.1.unwrap() - 2.462).abs() < 1e-3
            && bounds.2 > bounds.1
            && bounds.3.is_none()
    );

    let models = [Model::Sra, Model::Sda, Model::Ba, Model::Hapa, Model::Gaian, Model::SdaTight];
    let all: &'static [Model] = Model::ALL;
    assert!(all.starts_with(&models) && models.is_sorted());
    assert_eq!(std::collections::HashSet::from(models).len(), 6);
    assert_eq!(plain("sda_tight".parse::<Model>()?).to_string(), "SDA-tight");

    let overlay: Overlay = value(Model::Sda.grow(&params)?);
    let edges: Vec<(u32, u32)> = overlay.edges().clone().collect();
    assert_eq!((edges.len(), overlay.fingerprint()), (20_000, 167_951_363_540u64));
    let histogram: &Histogram = overlay.histogram();
    let bins: &[(u32, u64)] = histogram.bins();
    assert_eq!(value(bins.iter().copied().collect::<Histogram>()), *histogram);
    assert_eq!((histogram.total(), Histogram::default().total()), (10_000u64, 0));

    let fit: Fit = value(plain(overlay.fit().unwrap()));
    let Fit { gamma, standard_error, chi_square, ks, xmin, xmax, samples, .. } = fit;
    let _: ([f64; 4], u64) = ([gamma, standard_error, chi_square, ks], samples);
    assert!((gamma - 3.0).abs() < 0.01 && (xmin, xmax) == (2u32, Some(49u32)));
    assert_eq!(histogram.fit(2, Some(49)), Ok(fit));
    let no_fit: NoFit = value(histogram.fit(99, None).unwrap_err());
    assert_eq!(
        (&no_fit as &dyn std::error::Error).to_string(),
        "no fit: no degree lies from 99 up"
    );

    let graph: Graph = value(overlay.to_graph());
    let neighbours: &[u32] = graph.neighbours(9999);
    assert_eq!((graph.nodes(), neighbours.len()), (10_000u32, 2));
    let Curve { sources, hits, messages, .. } = value(graph.flood(1u8));
    assert_eq!((sources, hits, messages), (10_000u32, vec![0f64, 4.0], vec![0f64, 4.0]));

    let kind = |params: Params| match Model::Sra.grow(&params).unwrap_err() {
        Error::Invalid(message) => format!("invalid: {message}"),
        Error::Infeasible(message) => message,
        Error::DeadEnd { model, join, k, .. } => format!("{model} {join} {k}"),
        Error::Write { target, source, .. } => format!("{target} {:?}", source.kind()),
        Error::Cancelled => "cancelled".into(),
        other => other.to_string(),
    };
    assert_eq!(
        kind(Params { k: 257, ..params }),
        "invalid: k = 257 is above the limit of 256; lower it"
    );
    assert!(kind(Params { gamma: 2.0, ..params }).starts_with("infeasible: the exponent check"));
    #[cfg(feature = "app")]
    let _: fn() -> std::process::ExitCode = sftui::main;
    Ok(())
}

#[test]
fn the_target_has_the_reference_tables_and_list() {
    let target = DegreeTarget::new(2, 10, 2.5).unwrap();
    assert_eq!((target.k(), target.m(), target.gamma()), (2, 10, 2.5));
    for (found, reference) in
        [(target.f(2), 0.476943), (target.a(9), 0.139990), (target.v(3), 0.436519)]
    {
        assert!((found - reference).abs() < 5e-7);
    }
    assert_eq!(
        [0.0, target.v(2).next_down(), target.v(2), 0.999]
            .map(|draw| target.degree_for_draw(draw).unwrap()),
        [2, 2, 3, 9]
    );
    assert_eq!(target.fallbacks(3).collect::<Vec<_>>(), [4, 5, 6, 7, 8, 9, 2]);
    assert_eq!(target.sda_list().take(3).collect::<Vec<_>>(), [[4, 4], [5, 2], [4, 4]]);
}

#[test]
fn failures_and_fixes_are_values() {
    let Err(TargetError::Infeasible { failures, fixes, .. }) = DegreeTarget::new(2, 50, 2.0) else {
        panic!()
    };
    assert!(
        matches!(failures[..], [Failure::GammaTooLow { gamma: 2.0, least }] if (least - 2.462).abs() < 1e-3)
    );
    assert_eq!((fixes[0].gamma, fixes[1].m, fixes[2].k), (Some(2.4621), Some(16), Some(10)));
    let Err(TargetError::OutOfRange(OutOfRange { name: "k", value: 257.0, most: 256.0, .. })) =
        DegreeTarget::new(257, 9, 3.0)
    else {
        panic!()
    };
    let failures = Params { k: 4, m: 9, nodes: 3, ..Params::default() }.check().unwrap().failures();
    assert_eq!(
        failures,
        [Failure::TooFewNodes { nodes: 3, least: 9 }, Failure::CutoffTooLow { m: 9, least: 10 }]
    );
}

#[test]
fn a_graph_from_an_overlays_edges_measures_the_same() {
    let overlay = Model::Ba.grow(&Params { nodes: 500, ..Params::default() }).unwrap();
    let graph = Graph::from_edges(
        overlay
            .edges()
            .flat_map(|(u, v)| [(v, u), (u, v), (u, u)])
            .map(|(u, v)| (1000 * u, 1000 * v)),
    )
    .unwrap();
    assert_eq!(
        (graph.node_count(), graph.edge_count(), &graph.histogram()),
        (500, 1000, overlay.histogram())
    );
    let fit = graph.fit(Some(50)).unwrap();
    let found = graph.search(&SearchOptions::default()).unwrap();
    assert_eq!(overlay.histogram().fit(fit.xmin, Some(49)), Ok(fit));
    assert_eq!(found[Search::Fl], overlay.to_graph().flood(10));
    assert!(
        found[Search::Nf].hits[4] < found[Search::Fl].hits[4]
            && found[Search::Rw].messages == found[Search::Nf].messages
    );
}

fn whole() -> impl Strategy<Value = u32> {
    prop_oneof![6 => 0..12u32, 2 => 0..400u32, 1 => Just(u32::MAX), 1 => Just(u32::MAX - 1), 1 => Just(1 << 31)]
}

fn real() -> impl Strategy<Value = f64> {
    let odd = prop::sample::select(
        &[f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MIN, 5e-324, -0.0, 1.0, 20.0][..],
    );
    prop_oneof![0.0..1.0, 0.0..21.0, odd]
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(2014), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_parameters_give_an_answer_or_an_error(
        k in whole(), m in whole(), gamma in real(), nodes in whole(), degree in whole(), draw in real(),
        model in prop::sample::select(Model::ALL),
    ) {
        let params = Params { k, m, gamma, nodes, seed: u64::MAX };
        if let Ok(checked) = params.check() {
            prop_assert_eq!(checked.is_feasible(), checked.failures().is_empty());
            prop_assert!(checked.fixes().iter().all(|fix| fix.applied_to(&params).check().unwrap().is_feasible()));
        }
        let feasible = params.check().map(|checked| checked.is_feasible()).ok();
        match model.grow(&params) {
            Ok(overlay) => prop_assert_eq!(overlay.histogram().total(), u64::from(nodes)),
            Err(Error::Invalid(_)) => prop_assert_eq!(feasible, None),
            Err(Error::Infeasible(_)) => prop_assert_eq!(feasible, Some(false)),
            Err(other) => prop_assert!(matches!(other, Error::DeadEnd { .. }) && m < 3 * k, "{}", other),
        }
        let feasible = Params { nodes: 1000, ..params }.check().map(|checked| checked.is_feasible()).ok();
        match DegreeTarget::new(k, m, gamma) {
            Ok(target) => {
                prop_assert!([target.f(degree), target.a(degree), target.v(degree)].iter().all(|share| (0.0..1.000001).contains(share)));
                prop_assert_eq!(target.degree_for_draw(draw).is_ok_and(|degree| (k..m).contains(&degree)), (0.0..1.0).contains(&draw));
                prop_assert_eq!(target.fallbacks(degree).count(), (k..m).filter(|&other| other != degree).count());
                let joins = target.sda_list().take(30).filter(|join| join.len() == k as usize).count();
                prop_assert!(feasible == Some(true) && (joins == 30 || joins > 0 && m < 3 * k));
            }
            Err(TargetError::OutOfRange(_)) => prop_assert_eq!(feasible, None),
            Err(_) => prop_assert_eq!(feasible, Some(false)),
        }
    }

    #[test]
    fn any_edges_give_an_answer_or_an_error(
        edges in prop::collection::vec((whole(), whole()), 0..4), node in whole(), ttl in whole(), fanout in whole(), count in whole(),
    ) {
        let Ok(graph) = Graph::from_edges(edges.iter().copied()) else {
            prop_assert!(edges.is_empty());
            return Ok(());
        };
        prop_assert!(graph.neighbours(node).len() <= edges.len() && graph.flood(ttl as u8).hits[0] == 0.0);
        prop_assert!(graph.fit(Some(node)).is_err() || graph.edge_count() > 1);
        let mut options = SearchOptions::default();
        for sources in [Sources::Auto, Sources::All, Sources::Count(count)] {
            options.ttl = ttl;
            options.fanout = fanout;
            options.sources = sources;
            match graph.search(&options) {
                Ok(found) => prop_assert!(found[Search::Rw].hits.iter().all(|hits| hits.is_finite())),
                Err(error) => prop_assert!(matches!(error, Error::OutOfRange(_)), "{}", error),
            }
        }
    }

    #[test]
    fn any_histogram_gives_a_fit_or_a_reason(
        bins in prop::collection::vec((whole(), prop_oneof![0..9u64, any::<u64>()]), 0..5), xmin in whole(), xmax in prop::option::of(whole()),
    ) {
        let histogram = Histogram::from_iter(bins);
        if let Ok(fit) = histogram.fit(xmin, xmax) {
            prop_assert!(fit.samples <= histogram.total() && !fit.gamma.is_nan());
        }
    }
}
