//! Tests that a winner is named for a real lead, and seldom by chance.

use crate::base::Progress;
use crate::experiment::{Measured, Settings, Study, Subject};
use crate::growth::Model;
use crate::measure::{Search, tiers};
use crate::theory::Params;

const SEEDS: u64 = 100;

/// The searches of these models, as the application measures them.
fn measured(models: &[Model], params: Params) -> Vec<Measured> {
    let settings = Settings { params, ttl: 8, ..Settings::for_application() };
    let study = |&model| Study { overhead: false, ..settings.study(model) };
    let studies: Vec<Study> = models.iter().map(study).collect();
    let results = Study::run_all(&studies, &Progress::default()).unwrap();
    results.into_iter().map(Result::unwrap).collect()
}

fn ranked(results: &[Measured], search: Search) -> Vec<Vec<Subject>> {
    let tiers = tiers(results, |result| result.hits(search, search.reference_ttl()));
    let subjects =
        |tier: Vec<&Measured>| tier.iter().map(|result| result.subject.clone()).collect();
    tiers.into_iter().map(subjects).collect()
}

/// With a cutoff so high that it never binds, Gaian's hubs really are larger than BA's.
#[test]
#[ignore = "long: grows 6,000 overlays"]
fn under_a_cutoff_ba_and_gaian_are_one_model_and_are_seldom_told_apart() {
    for (k, m, nodes) in [(2, 50, 10_000), (2, 10, 2000), (3, 7, 1000)] {
        let mut told_apart = [0; Search::ALL.len()];
        for seed in 1..=SEEDS {
            let params = Params { k, m, nodes, seed, ..Params::default() };
            let results = measured(&[Model::Ba, Model::Gaian], params);
            for (count, search) in told_apart.iter_mut().zip(Search::ALL) {
                *count += u64::from(ranked(&results, search).len() > 1);
            }
        }
        println!("k = {k}, m = {m}: told apart for {told_apart:?} of {SEEDS} seeds");
        assert!(told_apart.iter().all(|&count| 10 * count <= SEEDS), "{told_apart:?}");
    }
}

#[test]
#[ignore = "long: grows 5,000 overlays"]
fn the_real_leads_at_the_defaults_are_named() {
    let mut hapa_wins_flooding = 0;
    let mut ba_leads_sra_in_nf = 0;
    for seed in 1..=SEEDS {
        let results = measured(&Model::published(), Params { seed, ..Params::default() });
        let flooding = ranked(&results, Search::Fl);
        hapa_wins_flooding += u64::from(flooding[0] == [Subject::Model(Model::Hapa)]);
        let nf_leaders = ranked(&results, Search::Nf).remove(0);
        let leads = |model| nf_leaders.contains(&Subject::Model(model));
        ba_leads_sra_in_nf += u64::from(leads(Model::Ba) && !leads(Model::Sra));
    }
    println!("named for {hapa_wins_flooding} and {ba_leads_sra_in_nf} of {SEEDS} seeds");
    assert!(100 * hapa_wins_flooding >= 95 * SEEDS, "{hapa_wins_flooding}");
    assert!(100 * ba_leads_sra_in_nf >= 95 * SEEDS, "{ba_leads_sra_in_nf}");
}
