use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::base::{Latency, Progress, seeded};
use crate::growth::Model;
use crate::growth::tests::{feasible, grown};
use crate::theory::Params;

fn run(model: Model, params: &Params, conditions: &Conditions) -> Outcome {
    simulate(model, params, conditions, &Progress::default()).unwrap()
}

fn latency() -> impl Strategy<Value = Latency> {
    let range = |(least, more)| Latency { least, most: least + more };
    (prop_oneof![Just(0.0), 0.0..50.0], prop_oneof![Just(0.0), 0.0..500.0]).prop_map(range)
}

/// The first join into a clique of five, with every delay 10 ms, counted on paper.
///
/// The entry peer sends the request along its 4 links, and each other peer along its other 3: 16.
/// All 4 hang from the entry peer, and all have the degree 4 that SDA lists twice, so each sends one
/// reply: 4. The entry peer's own offer reaches the joiner at 20 ms and the next at 40, and the
/// handshake takes 20 more.
#[test]
fn a_worked_join_sends_what_was_counted_on_paper() {
    let params = Params { m: 10, gamma: 2.5, nodes: 6, ..Params::default() };
    let conditions =
        Conditions { latency: Latency { least: 10.0, most: 10.0 }, ..Conditions::default() };
    let outcome = run(Model::Sda, &params, &conditions);
    assert_eq!(outcome.late_messages, MessageCounts { announce: 16, replies: 4, walk: 0 });
    assert_eq!(
        (outcome.late_times, outcome.retries, outcome.right_count_share),
        (vec![60.0], 0, Some(1.0))
    );
    // BA waits out its time-out of 2 × 12 hops first.
    let outcome = run(Model::Ba, &params, &conditions);
    assert_eq!((outcome.late_messages.replies, outcome.late_times), (4, vec![260.0]));

    let Replay { tape, joiner, ended, .. } =
        replay(Model::Sda, &params, &conditions, &Progress::default()).unwrap();
    let requests = tape.iter().filter(|sent| sent.kind == Kind::Request);
    assert_eq!((requests.count(), joiner, ended), (1 + 16, Some(5), 60.0));
}

#[test]
fn with_a_fixed_time_out_a_smaller_overlay_is_a_prefix_of_a_larger_one() {
    let conditions = Conditions { timeout: Some(3000.0), loss: 0.02, ..Conditions::default() };
    for &model in Model::ALL {
        let [small, large] = [100, 300].map(|nodes| {
            let overlay = run(model, &Params { nodes, ..Params::default() }, &conditions).overlay;
            overlay.edges().collect::<Vec<_>>()
        });
        assert!(large.starts_with(&small), "{model}");
    }
}

#[test]
fn the_usual_time_out_can_be_given_and_a_hopeless_one_still_ends() {
    let params = Params { nodes: 100, ..Params::default() };
    let usual = Conditions::default();
    // 100 has 7 binary digits, and the longest delay is 100 ms.
    assert_eq!(usual.timeout_ms(&params), 2.0 * 100.0 * (6.0 + 2.0 * 7.0));
    for &model in Model::ALL {
        let with = |typed| {
            run(model, &params, &Conditions { timeout: parse_timeout(typed).unwrap(), ..usual })
        };
        assert_eq!(with("4,000"), with("auto"));
        assert_eq!(with("4 s"), with("4000ms"));
        let hopeless = with("0.001");
        assert_eq!(hopeless.overlay.params.nodes + hopeless.failed_joins, 100);
    }
}

#[test]
fn too_many_messages_are_refused_with_a_size_that_would_do() {
    let refusal = |model, params| {
        admit(model, &params, &Conditions::default(), 1).err().map(|error| error.to_string())
    };
    let large = Params { nodes: 1_000_000, ..Params::default() };
    assert!(refusal(Model::Sra, large).unwrap().ends_with(
        "2.0e12 messages in 1 run at n = 1,000,000, above the limit of 5e9; n = 50,000 would do"
    ));
    assert_eq!(
        [refusal(Model::Sra, Params { nodes: 50_000, ..large }), refusal(Model::Kernel, large)],
        [None, None]
    );
    assert!(
        refusal(Model::Kernel, Params { gamma: 20.0, ..large })
            .unwrap()
            .contains("lengthen its walk")
    );
}

#[test]
fn a_crowd_of_joiners_does_not_starve_itself() {
    for &model in Model::ALL {
        let params = Params { k: 4, m: 20, nodes: 300, ..Params::default() };
        let outcome =
            run(model, &params, &Conditions { rate: Some(1000.0), ..Conditions::default() });
        assert!(
            outcome.retries > 100 && outcome.failed_joins < 15,
            "{model}: {}",
            outcome.failed_joins
        );
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_run_ends_in_a_sound_overlay_and_repeats_itself(
        model in prop::sample::select(Model::ALL),
        params in feasible(60),
        latency in latency(),
        loss in prop_oneof![Just(0.0), 0.0..0.3],
        rate in prop::option::of(prop_oneof![0.1..10.0, 10.0..1e5]),
    ) {
        // A steep target makes Kernel's walk too long for a test.
        let params = Params { gamma: params.gamma.min(3.0), m: params.m.min(200), ..params };
        let conditions = Conditions { latency, loss, rate, ..Conditions::default() };
        let outcome = run(model, &params, &conditions);
        prop_assert_eq!(&outcome, &run(model, &params, &conditions));
        let overlay = &outcome.overlay;
        let nodes = params.nodes - outcome.failed_joins;
        let distinct: BTreeSet<_> = overlay.edges().filter(|(u, v)| u != v).map(|(u, v)| (u.min(v), u.max(v))).collect();
        prop_assert_eq!([distinct.len(), overlay.edges().count()], [(params.k * nodes) as usize; 2]);
        prop_assert!(overlay.edges().all(|(joiner, peer)| joiner < params.clique() || peer < joiner));
        // The histogram is the peers' own word.
        let graph = overlay.to_graph();
        prop_assert_eq!(&graph.histogram(), overlay.histogram());
        prop_assert_eq!(overlay.histogram().count(params.k, params.m), u64::from(nodes));
        prop_assert_eq!(graph.components(&Progress::default()).unwrap(), [nodes]);
        if loss == 0.0 && rate.is_none() && params.m > 3 * params.k + 1 {
            prop_assert_eq!(outcome.failed_joins, 0);
        }
    }

    #[test]
    fn without_loss_or_overlap_sda_has_its_ideal_histogram(
        model in prop::sample::select(&[Model::Sda, Model::SdaTight][..]), params in feasible(250), latency in latency(),
    ) {
        let Some(ideal) = grown(model, &params) else { return Ok(()) };
        let outcome = run(model, &params, &Conditions { latency, ..Conditions::default() });
        prop_assert_eq!(outcome.overlay.histogram(), ideal.histogram());
        prop_assert_eq!((outcome.retries, outcome.right_count_share), (0, Some(1.0)));
    }
}
