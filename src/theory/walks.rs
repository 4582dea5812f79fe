//! Kernel's weights for a join and for a redial, and the walks that find a peer by them.
//!
//! A joiner weighs a peer of degree d with A_d = a_d / f_d. A peer that has lost a link which it
//! dialled weighs it with B_d = (d + 1 − k) · f_{d+1} / f_d. A peer of degree d + 1 has d + 1 − k links
//! that others dialled, so a random leave moves (d + 1 − k) · f_{d+1} peers down to degree d on
//! average, and redials by B_d move as many back up.

use super::{Distribution, Params, Target};

/// A walk tests a peer at this hop, and then at every third. Testing sooner or more often favours the
/// peers near the last one.
const FIRST_TEST: u64 = 12;
const BETWEEN_TESTS: u64 = 3;

/// A redial's walk weighs a peer with at most so many times its degree. Peers pile up at the cutoff,
/// which makes B_{m−1} huge, and without this cap the walk would take 3,300 hops at the defaults.
const REDIAL_CAP: f64 = 10.0;

/// Why a peer looks for a neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialling {
    Join,
    Redial,
}

/// Whether the peer that a walk reaches after so many hops may accept it.
#[inline]
pub fn is_tested(hops: u64) -> bool {
    hops >= FIRST_TEST && hops.is_multiple_of(BETWEEN_TESTS)
}

/// The hops of a walk that needs so many tests.
fn hops_for_tests(tests: f64) -> f64 {
    // Every test is counted with the hops since the last, and the first comes this much later.
    let lead_in = (FIRST_TEST - BETWEEN_TESTS) as f64;
    lead_in + BETWEEN_TESTS as f64 * tests
}

impl Target {
    /// About how many hops the walk for one link takes, while as many peers join as leave.
    pub fn hops_per_link(&self, dialling: Dialling) -> f64 {
        /// A higher cutoff hardly changes a redial's walk, and its tables take long to work out.
        const HIGHEST_CUTOFF: u32 = 2000;
        let params = *self.params();
        let k = f64::from(params.k);
        if dialling == Dialling::Join {
            return self.kernel_hops() / k;
        }
        let tables = Distribution::unchecked(&Params { m: params.m.min(HIGHEST_CUTOFF), ..params });
        let mean_degree = 2.0 * k;
        let accepted = dot(&tables.under_turnover(), &tables.walk_weights(dialling)) / mean_degree;
        hops_for_tests(1.0 / accepted)
    }

    /// About how many hops Kernel's walk takes for a join. It follows from `top`, the highest A_d/d.
    /// That is smooth in d between the sizes of a mix, so of the high degrees a few stand for the
    /// rest, and no table is needed.
    pub fn kernel_hops(&self) -> f64 {
        const STEPS: u32 = 48;
        let Params { k, mix, m, .. } = *self.params();
        let law = self.law();
        let span = f64::from(m - 1) / f64::from(k);
        let spread = (0..STEPS).map(|step| {
            (f64::from(k) * libm::pow(span, f64::from(step) / f64::from(STEPS))) as u32
        });
        let sizes = mix.groups().iter().map(|group| group.size);
        let degrees = (k..m).take(STEPS as usize).chain(spread).chain(sizes).chain([m - 1]);
        let top = degrees.map(|d| law.flow(d) / law.share(d) / f64::from(d)).fold(0.0, f64::max);
        // The walk meets degree d with the chance d·f_d / 2K, as the mean degree is 2K, and is accepted
        // with (A_d/d) / top. The A_d·f_d add up to K, so one test in (2K/K)·top succeeds.
        self.params().joiners().mean() * hops_for_tests(2.0 * top)
    }
}

impl Distribution {
    /// A_d or B_d for d in 0..=m. They are 0 below k and at the cutoff.
    pub fn weights(&self, dialling: Dialling) -> Vec<f64> {
        let f = self.f();
        let weight = |degree: usize| match dialling {
            _ if f[degree] <= 0.0 || degree + 1 == f.len() => 0.0,
            Dialling::Join => self.a()[degree] / f[degree],
            Dialling::Redial => (degree + 1 - self.k() as usize) as f64 * f[degree + 1] / f[degree],
        };
        (0..f.len()).map(weight).collect()
    }

    /// For each degree in 0..=m, the chance that a tested peer accepts the walk. A walk already visits
    /// a peer in proportion to its degree, so the weight is divided by that. The highest chance is 1.
    pub fn chances(&self, dialling: Dialling) -> Vec<f64> {
        let cap = if dialling == Dialling::Redial { REDIAL_CAP } else { f64::INFINITY };
        let per_visit = |(degree, weight): (u32, f64)| (weight / f64::from(degree.max(1))).min(cap);
        let ratios: Vec<f64> = (0..).zip(self.weights(dialling)).map(per_visit).collect();
        let highest = ratios.iter().copied().fold(0.0, f64::max);
        ratios.iter().map(|ratio| ratio / highest).collect()
    }

    /// The weights that a walk gives in effect: its visits times its chances.
    fn walk_weights(&self, dialling: Dialling) -> Vec<f64> {
        (0..)
            .zip(self.chances(dialling))
            .map(|(degree, chance)| f64::from(degree) * chance)
            .collect()
    }

    /// The shares of the degrees that a turnover by walks settles at. The cap leaves extra peers just
    /// below the cutoff. They accept many redials, which shortens the walk by a quarter at the defaults.
    fn under_turnover(&self) -> Vec<f64> {
        /// Enough for the hops to settle within 1%.
        const ROUNDS: u32 = 16;
        /// Only the ratios of the shares matter, so they are scaled down before they overflow.
        const HUGE: f64 = 1e100;
        let k = self.k() as usize;
        let joins = self.walk_weights(Dialling::Join);
        let redials = self.walk_weights(Dialling::Redial);
        let mut shares = self.f().to_vec();
        for _ in 0..ROUNDS {
            let all_joins = dot(&shares, &joins);
            let all_redials = dot(&shares, &redials);
            // From the cutoff down, as many peers must rise past each degree as fall or leave from above.
            let mut balanced = vec![0.0; shares.len()];
            let mut above = 0.0;
            for degree in (k..shares.len()).rev() {
                let rising = k as f64 * (joins[degree] / all_joins + redials[degree] / all_redials);
                if rising > 0.0 {
                    let falling = (degree + 1 - k) as f64 * balanced[degree + 1];
                    balanced[degree] = (falling + above) / rising;
                    above += balanced[degree];
                    if above > HUGE {
                        for share in &mut balanced[degree..] {
                            *share /= HUGE;
                        }
                        above /= HUGE;
                    }
                } else {
                    // No peer gets past this degree, which is the cutoff or at γ_min the one below.
                    balanced[degree..].fill(0.0);
                    balanced[degree] = 1.0;
                    above = 1.0;
                }
            }
            // Half a step at a time keeps the rounds from swinging.
            for (share, balanced) in shares.iter_mut().zip(balanced) {
                *share = share.midpoint(balanced / above);
            }
        }
        shares
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::theory::gamma_min;

    fn target(k: u32, m: u32, gamma: f64) -> Target {
        Params { k, m, gamma, ..Params::default() }.target().unwrap()
    }

    #[test]
    fn the_hops_are_finite_at_the_limits() {
        for (k, m, gamma) in
            [(2, 1_000_000, 3.0), (1, 1_000_000, 20.0), (256, 2000, 20.0), (1, 3, 0.01)]
        {
            let hops = target(k, m, gamma).hops_per_link(Dialling::Redial);
            assert!(hops.is_finite() && hops >= 12.0, "{k} {m} {gamma}: {hops}");
        }
    }

    /// The reference values were measured in an independent prototype.
    #[test]
    fn a_redial_takes_the_reference_hops() {
        for (k, m, gamma, hops) in
            [(2, 20, 3.0, 86.0), (2, 50, 3.0, 90.0), (2, 50, 2.4656, 15.0), (3, 30, 2.6, 70.0)]
        {
            let expected = target(k, m, gamma).hops_per_link(Dialling::Redial);
            assert!((expected / hops - 1.0).abs() < 0.04, "{expected} for {hops}");
        }
    }

    proptest! {
        #![proptest_config(crate::base::seeded(500))]

        /// Follows the expected number of peers of each degree through one event.
        #[test]
        fn a_join_adds_the_target_and_a_leave_with_its_redials_takes_it_away(
            k in 1..12u32, spare in 0..300u32, above_lowest in prop_oneof![Just(0.0), 0.0..3.0],
        ) {
            let m = crate::theory::smallest_cutoff(k) + spare;
            let gamma = gamma_min(k, m).unwrap_or(0.1) + 1e-9 + above_lowest;
            let tables = Distribution::new(&target(k, m, gamma));
            let f = tables.f();
            // k links are made, each to a peer that is drawn by its weight.
            let lift = |change: &mut [f64], dialling| {
                let shares: Vec<f64> = tables.weights(dialling).iter().zip(f).map(|(weight, f)| weight * f).collect();
                let total: f64 = shares.iter().sum();
                for degree in k as usize..m as usize {
                    change[degree] -= f64::from(k) * shares[degree] / total;
                    change[degree + 1] += f64::from(k) * shares[degree] / total;
                }
            };
            let mut join = vec![0.0; f.len()];
            join[k as usize] = 1.0;
            lift(&mut join, Dialling::Join);

            let mut leave: Vec<f64> = f.iter().map(|share| -share).collect();
            for degree in k as usize + 1..=m as usize {
                // Each link that another peer dialled is the leaver's with the chance 1/n.
                let dropping = (degree - k as usize) as f64 * f[degree];
                leave[degree] -= dropping;
                leave[degree - 1] += dropping;
            }
            lift(&mut leave, Dialling::Redial);
            for degree in 0..f.len() {
                prop_assert!((join[degree] - f[degree]).abs() < 1e-11, "join at {degree}");
                prop_assert!((leave[degree] + f[degree]).abs() < 1e-11, "leave at {degree}");
            }
        }
    }
}
