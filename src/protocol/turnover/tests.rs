use std::collections::BTreeSet;

use proptest::prelude::*;

use super::run::TurnoverRun;
use super::swarm::Swarm;
use super::*;
use crate::base::{Latency, Progress, seeded};
use crate::growth::tests::{feasible, grown};
use crate::growth::{Model, churn::Victims};
use crate::protocol::Conditions;
use crate::theory::Params;

const CALM: Turnover = Turnover {
    turnovers: 0.0,
    session: 3600.0,
    detect: 10.0,
    crash: 0.0,
    victims: Victims::Random,
};

/// What must hold at every moment.
fn assert_sound(swarm: &Swarm, params: &Params) {
    for slot in swarm.post.population.slots() {
        let member = &swarm.members[slot as usize];
        let dialled = member.neighbours.iter().filter(|neighbour| neighbour.is_dialled).count();
        assert_eq!(dialled + member.vacancies.len() + member.given_up as usize, params.k as usize);
        assert!(
            member.neighbours.len() + member.vacancies.len() + member.places.len()
                <= params.m as usize
        );
        let addresses = member.neighbours.iter().map(|neighbour| neighbour.contact.address);
        let distinct: BTreeSet<_> =
            addresses.chain([member.address]).map(|peer| (peer.slot, peer.life)).collect();
        assert_eq!(distinct.len(), member.neighbours.len() + 1, "a loop or a doubled link");
    }
}

/// What must hold once nothing is under way.
fn assert_settled(swarm: &Swarm) {
    for slot in swarm.post.population.slots() {
        let member = &swarm.members[slot as usize];
        assert!(member.places.is_empty() && member.vacancies.is_empty());
        for link in &member.neighbours {
            assert!(swarm.post.population.is_alive(link.contact.address));
            let theirs = &swarm.members[link.contact.address.slot as usize].neighbours;
            let back = theirs.iter().find(|other| other.contact.address == member.address).unwrap();
            assert!(back.is_dialled != link.is_dialled && back.contact.delay == link.contact.delay);
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Sessions of a few delays make peers crash in the middle of every walk and handshake.
    #[test]
    fn whenever_peers_crash_the_overlay_stays_sound_and_the_run_ends(
        model in prop::sample::select(&[Model::Kernel, Model::Random][..]),
        params in feasible(25),
        least in prop_oneof![Just(0.0), 0.0..50.0],
        more in prop_oneof![Just(0.0), 0.0..200.0],
        loss in prop_oneof![Just(0.0), 0.0..0.3],
        session in prop_oneof![0.001..1.0, 1.0..100.0],
        detect in prop_oneof![Just(0.0), 0.0..0.2, 0.0..20.0],
        crash in prop_oneof![Just(0.0), 0.0..0.99],
        turnovers in 0.0..2.0,
        victims in prop::sample::select(&[Victims::Random, Victims::Hubs][..]),
    ) {
        // A steep target makes Kernel's walk too long for a test.
        let params = Params { gamma: params.gamma.min(3.0), m: params.m.min(60), ..params };
        prop_assume!(model.is_feasible(&params));
        let Some(overlay) = grown(model, &params) else { return Ok(()) };
        let conditions = Conditions { latency: Latency { least, most: least + more }, loss, ..Conditions::default() };
        let turnover = Turnover { turnovers, session, detect, crash, victims };
        let progress = Progress::default();
        let swarm = Swarm::new(model, &overlay, &conditions, &turnover).unwrap();
        let mut run = TurnoverRun::start(swarm, model, params, &turnover, 1, &progress).unwrap();
        let mut steps = 0u64;
        while run.step(&progress).unwrap() {
            steps += 1;
            if steps.is_multiple_of(97) {
                assert_sound(&run.swarm, &params);
            }
        }
        let swarm = &run.swarm;
        assert_sound(swarm, &params);
        assert_settled(swarm);
        let RepairTally { leaves, joins, given_up, .. } = swarm.post.tally;
        prop_assert_eq!((joins, swarm.post.population.size()), (turnover.events(&params), params.nodes + joins - leaves));
        let lacking = u64::from(params.k * swarm.post.population.size()) - swarm.edge_list().edges.len() as u64;
        prop_assert!(lacking <= given_up);
    }
}

/// Every delay is 10 ms. Random's dialler asks a free peer, which makes an offer, which it takes.
#[test]
fn a_worked_crash_sends_what_was_counted_on_paper() {
    let overlay = Model::Random.overlay(&Params { nodes: 40, ..Params::default() }).unwrap();
    let conditions =
        Conditions { latency: Latency { least: 10.0, most: 10.0 }, ..Conditions::default() };
    let replay =
        replay_crash(Model::Random, overlay, &conditions, &CALM, &Progress::default()).unwrap();
    assert_eq!((replay.callers.len(), replay.others.len(), replay.tape.len()), (2, 2, 6));
    for caller in replay.callers {
        let own = replay.tape.iter().filter(|sent| sent.dialler == caller);
        assert_eq!(
            own.map(|sent| (sent.step, sent.arrives.round())).collect::<Vec<_>>(),
            [
                (RedialStep::Request, 10_010.0),
                (RedialStep::Offer, 10_020.0),
                (RedialStep::Commit, 10_030.0)
            ]
        );
    }
}

#[test]
fn the_slots_are_reused_however_long_the_turnover_lasts() {
    let params = Params { nodes: 2000, ..Params::default() };
    let turnover = Turnover { turnovers: 20.0, ..CALM };
    let progress = Progress::default();
    let overlay = Model::Random.overlay(&params).unwrap();
    let swarm = Swarm::new(Model::Random, &overlay, &Conditions::default(), &turnover).unwrap();
    let mut run =
        TurnoverRun::start(swarm, Model::Random, params, &turnover, 1, &progress).unwrap();
    while run.step(&progress).unwrap() {}
    assert_eq!(run.swarm.post.tally.leaves, 40_000);
    assert!(run.swarm.members.len() < 3000);
}

#[test]
fn times_are_read_with_their_units() {
    for text in ["3600", "3,600", "1h", "60 min", "3600 s", "3.6e6ms"] {
        assert_eq!(parse_session(text).unwrap(), 3600.0, "{text}");
    }
    for text in ["0", "-5", "1 week", "h", "1e9"] {
        assert!(parse_session(text).is_err(), "{text}");
    }
}
