//! The theory of mixes, against reference values and against its definitions.

use proptest::prelude::*;

use super::*;
use crate::base::seeded;

pub fn mixed(k: u32, m: u32, gamma: f64, mix: &str) -> Params {
    Params { k, mix: mix.parse().unwrap(), m, gamma, ..Params::default() }
}

/// Parameters with a mix of up to four sizes, which are mostly in place. Many are infeasible.
pub fn any_mixed() -> impl Strategy<Value = Params> {
    let millionths = prop_oneof![1..30_000u32, 1..250_000u32, (1..25u32).prop_map(|p| p * 10_000)];
    let group = (prop_oneof![0.0..0.1, 0.0..1.02f64], millionths);
    let gamma = prop_oneof![1.0..4.0, 0.01..20.0];
    let groups = prop::collection::vec(group, 1..5);
    (1..9u32, 0..120u32, gamma, groups).prop_map(|(k, room, gamma, groups)| {
        let m = smallest_cutoff(k) + room;
        let group = |(place, millionths): (f64, u32)| Group {
            size: k + 1 + (place * f64::from(m - k - 1)) as u32,
            millionths,
        };
        let mix = Mix::of(groups.into_iter().map(group)).unwrap();
        Params { k, mix, m, gamma, ..Params::default() }
    })
}

/// f_i and a_i for i in k..=m, by their definitions. `None` where they have no meaning.
pub fn literal_tables(params: &Params) -> Option<(Vec<f64>, Vec<f64>)> {
    let Params { k, m, gamma, .. } = *params;
    let mut joining = vec![0.0; m as usize + 1];
    joining[k as usize] = 1.0;
    for group in params.mix.groups() {
        if group.size <= k || group.size >= m {
            return None;
        }
        joining[group.size as usize] = group.share();
        joining[k as usize] -= group.share();
    }
    let mean: f64 = (0..).zip(&joining).map(|(size, share)| f64::from(size) * share).sum();
    let spread = f64::from(m) - 2.0 * mean;
    let norm: f64 = (k..m).map(|j| f64::from(m - j) / f64::from(j).powf(gamma)).sum();
    let mut f: Vec<f64> = (k..m).map(|i| spread / (f64::from(i).powf(gamma) * norm)).collect();
    f.push(1.0 - f.iter().sum::<f64>());
    let gains = joining[k as usize..].iter().zip(&f).map(|(p, f)| p - f);
    let a = gains.scan(0.0, |sum, gain| {
        *sum += gain;
        Some(*sum)
    });
    let a = a.collect();
    (spread > 1e-9).then_some((f, a))
}

/// The least of the shares and the flows. It is negative where the parameters are infeasible.
fn literal_margin(params: &Params) -> f64 {
    let Some((f, a)) = literal_tables(params) else { return -1.0 };
    a[..a.len() - 1].iter().chain(f.last()).copied().fold(f64::INFINITY, f64::min)
}

/// Whether a verdict is that of the definitions, unless rounding decides it.
fn agrees(is_feasible: bool, params: &Params) -> bool {
    let margin = literal_margin(params);
    margin.abs() < 1e-11 || is_feasible == (margin > 0.0)
}

/// The reference values come from an independent prototype.
#[test]
fn the_ranges_of_gamma_match_the_reference() {
    for (k, m, mix, reference) in [
        (2, 50, "20%:4", &[2.190, 3.220][..]),
        (2, 50, "50%:3", &[2.136, 2.456]),
        (2, 50, "5%:20", &[1.952, 20.0]),
        (2, 50, "10%:20", &[2.902, 20.0]),
        (2, 50, "90%:3", &[]),
        (3, 125, "20%:8,5%:30", &[1.944, 2.344]),
        (5, 93, "15.9%:39", &[1.476, 1.528, 3.472, 20.0]),
    ] {
        let ranges = gamma_ranges(mixed(k, m, 3.0, mix).joiners(), m);
        let ends: Vec<_> = ranges.iter().flat_map(|range| [range.lowest, range.highest]).collect();
        assert_eq!(ends.len(), reference.len(), "{mix}: {ends:?}");
        assert!(ends.iter().zip(reference).all(|(a, b)| (a - b).abs() <= 0.002), "{mix}: {ends:?}");
    }
}

#[test]
fn the_tables_match_the_reference() {
    let tables = Distribution::new(&mixed(2, 50, 2.2, "20%:4").target().unwrap());
    assert!((tables.f()[50] - 0.000784).abs() < 5e-7);
    for (degree, reference) in [
        (2, [0.450402, 0.349598, 0.145666]),
        (3, [0.184586, 0.165012, 0.214421]),
        (4, [0.098024, 0.266988, 0.325666]),
    ] {
        let row = [tables.f()[degree], tables.a()[degree], tables.v()[degree]];
        assert!(row.iter().zip(reference).all(|(a, b)| (a - b).abs() < 5e-7), "{row:?}");
    }
}

#[test]
fn a_low_gamma_is_offered_a_small_mix() {
    for (k, m, gamma, offer) in
        [(2, 100, 2.1, "24%:6"), (2, 50, 2.0, "40%:4"), (8, 125, 2.2, "51%:12")]
    {
        let checked = mixed(k, m, gamma, "none").check().unwrap();
        assert!(checked.fixes().iter().all(|fix| fix.mix.is_none()));
        assert_eq!(checked.offers().last().unwrap().to_string(), format!("mix = {offer}"));
    }
}

#[test]
fn where_no_small_size_will_do_a_ladder_of_them_is_offered() {
    for (m, gamma) in [(200, 2.2), (1000, 2.1), (10_000, 2.2)] {
        let offers = mixed(2, m, gamma, "none").check().unwrap().offers();
        let mix = offers.last().unwrap().mix.unwrap();
        assert!(mix.groups().len() > 1 && mix.share_above(m / 10) == 0.0, "{mix}");
    }
}

#[test]
fn a_missing_lowest_gamma_is_put_down_to_its_cause() {
    for (k, mix, cause) in [
        (2, "20%:60", "the size 60 is not above k and below m"),
        (2, "90%:3", "no γ is feasible"),
        (16, "20%:20", "however low γ is"),
    ] {
        let error = Gamma::Min.resolve(&mixed(k, 50, 3.0, mix)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(mixed(2, 50, 3.0, "20%:50").check().unwrap().gamma_pure(), None);
}

#[test]
fn a_mix_at_fault_is_changed_as_little_as_will_do() {
    for (k, m, gamma, mix, fix) in [
        (2, 50, 3.0, "30%:4", "mix = 22%:4"),
        (2, 50, 3.0, "30%:4,1%:20", "mix = 22%:4,1%:20"),
        (4, 50, 3.0, "20%:4", "mix = 20%:5"),
        (2, 20, 3.0, "5%:20", "mix = 5%:19"),
        // 82%:30 is feasible too, but would leave only 0.2% of the peers below the cutoff.
        (2, 50, 3.0, "100%:30", "mix = 41%:30"),
    ] {
        assert_eq!(mixed(k, m, gamma, mix).check().unwrap().fixes()[0].to_string(), fix);
    }
    for nearer in ["23%:4", "23%:4,1%:20"] {
        assert!(literal_margin(&mixed(2, 50, 3.0, nearer)) < 0.0, "{nearer}");
    }
}

proptest! {
    #![proptest_config(seeded(700))]

    #[test]
    fn the_checks_and_the_tables_follow_the_definitions(params in any_mixed()) {
        let checked = params.check().unwrap();
        prop_assert!(agrees(checked.is_feasible(), &params));
        prop_assert_eq!(checked.is_feasible(), checked.failure().is_none());
        if let Ok(target) = params.target() {
            let tables = Distribution::new(&target);
            let (f, a) = literal_tables(&params).unwrap();
            let mut v = 0.0;
            for (index, degree) in (params.k as usize..=params.m as usize).enumerate() {
                v += a[index] / params.joiners().mean();
                prop_assert!((tables.f()[degree] - f[index]).abs() < 1e-11);
                prop_assert!((tables.a()[degree] - a[index]).abs() < 1e-11);
                prop_assert!((tables.v()[degree] - v).abs() < 1e-10);
            }
        }
    }

    #[test]
    fn the_ranges_hold_just_the_feasible_values(params in any_mixed()) {
        let ranges = gamma_ranges(params.joiners(), params.m);
        let ends = ranges.iter().flat_map(|range| [range.lowest, range.highest]);
        for end in ends.clone().filter(|&end| end > 0.0) {
            prop_assert!(Params { gamma: end, ..params }.passes(), "at the end {}", end);
        }
        let near_ends = ends.flat_map(|end| [end - 1e-6, end + 1e-6]);
        let spread = (1..=100).map(|step| f64::from(step * step) / 500.0);
        for gamma in spread.chain(near_ends).filter(|&gamma| gamma > 0.0 && gamma <= HIGHEST_GAMMA) {
            let is_inside = ranges.iter().any(|range| range.distance(gamma) == 0.0);
            prop_assert!(agrees(is_inside, &Params { gamma, ..params }), "at γ = {}", gamma);
        }
        let cutoffs = cutoff_range(params.joiners(), params.gamma);
        for m in (smallest_cutoff(params.k)..300).step_by(3) {
            let is_inside = cutoffs.is_some_and(|range| range.nearest(m) == m);
            prop_assert!(agrees(is_inside, &Params { m, ..params }), "at m = {}", m);
        }
    }

    #[test]
    fn every_offer_is_feasible(
        params in any_mixed(), has_mix in any::<bool>(), other_k in prop::option::of(0..12u32),
    ) {
        let mix = if has_mix { params.mix } else { Mix::NONE };
        let params = Params { mix, k: other_k.unwrap_or(params.k), ..params };
        let checked = params.check().unwrap();
        let offers = checked.offers();
        prop_assert_eq!(offers.is_empty(), checked.is_feasible());
        for offer in &offers {
            let fixed = offer.fixed(&params);
            prop_assert!(fixed.passes() && agrees(true, &fixed), "{}", offer);
        }
        if !checked.is_feasible() && (Params { mix: Mix::NONE, ..params }).can_grow() {
            prop_assert!(offers.iter().any(|offer| offer.mix.is_some()), "{:?}", offers);
        }
    }
}
