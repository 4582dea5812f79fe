//! The target degree distribution, and the flows between degrees that keep it.

use super::{Params, Target, bounds::surplus, power_sum};
use crate::base::{memory::filled, text::percent};

/// The function i ↦ f_i on k..=m, for parameters that pass every check but the exponent's. If they
/// fail that one, f_m is negative.
pub fn shares(params: &Params) -> impl Fn(u32) -> f64 + use<> {
    let Params { k, m, gamma, .. } = *params;
    let unit = f64::from(k);
    let spread = f64::from(m - 2 * k);
    // With weights (i/k)^−γ, the cutoff weighs surplus / (m−2k). That gives f_m its digits even
    // when it is tiny, which 1 − Σ f_i would not. Up to m = 3k+1 only rounding can make it negative.
    let surplus = surplus(k, m.into(), gamma);
    let surplus = if m <= 3 * k + 1 { surplus.max(0.0) } else { surplus };
    let at_cutoff = surplus / spread;
    let total = power_sum(gamma, unit, (m - 1).into(), unit) + at_cutoff;
    move |i| {
        let weight = if i == m { at_cutoff } else { libm::pow(f64::from(i) / unit, -gamma) };
        weight / total
    }
}

impl Target {
    /// The function i ↦ f_i on k..=m: the share of peers that should have degree i.
    pub fn shares(&self) -> impl Fn(u32) -> f64 + use<> {
        shares(self.params())
    }

    /// The share of the peers that keep the k links which they made, and so never accept one.
    pub fn share_accepting_no_link(&self) -> f64 {
        self.shares()(self.params().k)
    }

    /// What that share means for a real network.
    pub fn remark_on_accepting(&self) -> String {
        format!(
            "In the target, {} of the peers never need to accept a link. Up to that share can be behind \
             a router that lets them only dial out. With more, the target cannot be met.",
            percent(self.share_accepting_no_link())
        )
    }

    /// The function from i in k..=m to the share of peers that should have degree i or more.
    pub fn shares_from(&self) -> impl Fn(u32) -> f64 + use<> {
        let Params { k, m, gamma, .. } = *self.params();
        let share = self.shares();
        move |i| share(k) * power_sum(gamma, i.into(), (m - 1).into(), k.into()) + share(m)
    }
}

/// The tables f_i, a_i and v_i, indexed by degree.
#[derive(Clone, Debug)]
pub struct Distribution {
    k: u32,
    f: Vec<f64>,
    a: Vec<f64>,
    v: Vec<f64>,
}

impl Distribution {
    pub fn new(target: &Target) -> Self {
        Self::unchecked(target.params())
    }

    /// The tables by the same formulas where γ may be too low, to show what goes wrong.
    pub fn unchecked(params: &Params) -> Self {
        let Params { k, m, .. } = *params;
        let share = shares(params);
        let mut f = filled(0.0, m as usize + 1);
        for i in k..=m {
            f[i as usize] = share(i);
        }

        // Tails are summed from the top, so that tiny values keep their digits.
        let mut a = filled(0.0, f.len());
        for i in (0..m as usize).rev() {
            a[i] = a[i + 1] + f[i + 1];
        }
        let mut v = filled(0.0, f.len());
        let mut tail = 0.0;
        for i in (k as usize..=m as usize).rev() {
            v[i] = 1.0 - tail / f64::from(k);
            tail += a[i];
        }
        Self { k, f, a, v }
    }

    pub fn k(&self) -> u32 {
        self.k
    }

    pub fn m(&self) -> u32 {
        self.f.len() as u32 - 1
    }

    /// f_i for i in 0..=m: the share of peers with degree i.
    pub fn f(&self) -> &[f64] {
        &self.f
    }

    /// a_i for i in 0..=m: the share of peers above degree i, which is also how many peers a join
    /// lifts from i to i+1 on average.
    pub fn a(&self) -> &[f64] {
        &self.a
    }

    /// The degree whose v range holds a draw from [0, 1).
    pub fn degree_at(&self, draw: f64) -> u32 {
        (self.v.partition_point(|&v| v <= draw) as u32).min(self.m() - 1)
    }

    /// v_i for i in 0..=m: a draw in [v_{i−1}, v_i) asks for a peer of degree i.
    pub fn v(&self) -> &[f64] {
        &self.v
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::theory::{gamma_min, gamma_pure};

    fn tables(k: u32, m: u32, gamma: f64) -> Distribution {
        let params = Params { k, m, gamma, ..Params::default() };
        Distribution::new(&params.target().unwrap())
    }

    #[test]
    fn matches_the_reference() {
        let tables = tables(2, 10, 2.5);
        assert!((tables.f()[2] - 0.476943).abs() < 5e-7);
        assert!((tables.f()[10] - 0.139990).abs() < 5e-7);
        let reference = [0.261528, 0.436519, 0.569353, 0.678055, 0.771459, 0.854458, 0.930005];
        for (v, reference) in tables.v()[2..].iter().zip(reference) {
            assert!((v - reference).abs() < 5e-7);
        }
        assert_eq!(tables.v()[9], 1.0);
    }

    #[test]
    fn kernels_hops_match_the_reference_and_the_full_table() {
        for (m, gamma, reference) in
            [(50, 3.0, 129.0), (10, gamma_pure(2, 10).unwrap(), 29.0), (200, 3.5, 5800.0)]
        {
            let target = Params { m, gamma, ..Params::default() }.target().unwrap();
            let ratios = tables(2, m, gamma)
                .weights(crate::theory::Dialling::Join)
                .into_iter()
                .zip(0..)
                .skip(2)
                .map(|(a, d)| a / f64::from(d));
            let hops = target.kernel_hops();
            assert!((hops - 2.0 * (9.0 + 6.0 * ratios.fold(0.0, f64::max))).abs() < 1e-6);
            assert!((hops / reference - 1.0).abs() < 0.06, "{hops}");
        }
    }

    #[test]
    fn the_cutoff_is_empty_at_gamma_min_and_on_the_line_at_gamma_pure() {
        assert!((0.0..1e-15).contains(&tables(2, 50, gamma_min(2, 50).unwrap()).f()[50]));
        let pure = gamma_pure(2, 50).unwrap();
        let tables = tables(2, 50, pure);
        assert!((tables.f()[50] / tables.f()[2] / 25f64.powf(-pure) - 1.0).abs() < 1e-10);
    }

    #[test]
    fn below_gamma_min_the_cutoff_has_the_negative_share_of_the_printed_formula() {
        let norm: f64 = (2..50).map(|j| f64::from(50 - j) / f64::from(j * j)).sum();
        let below: f64 = (2..50).map(|i| 46.0 / (f64::from(i * i) * norm)).sum();
        let share = shares(&Params { gamma: 2.0, ..Params::default() })(50);
        assert!(share < 0.0 && (share - (1.0 - below)).abs() < 1e-12);
    }

    proptest! {
        #![proptest_config(crate::base::seeded(100))]

        #[test]
        fn follows_the_printed_formulas(k in 1..30u32, above in 0..400u32, gamma in 3.0..20.0) {
            let m = 3 * k + above;
            let tables = tables(k, m, gamma);
            let norm: f64 = (k..m).map(|j| f64::from(m - j) / f64::from(j).powf(gamma)).sum();
            let mut below = 0.0;
            let mut v = 0.0;
            for i in k..m {
                let f = f64::from(m - 2 * k) / (f64::from(i).powf(gamma) * norm);
                below += f;
                v += (1.0 - below) / f64::from(k);
                prop_assert!((tables.f()[i as usize] / f - 1.0).abs() < 1e-12);
                prop_assert!((tables.a()[i as usize] - (1.0 - below)).abs() < 1e-12);
                prop_assert!((tables.v()[i as usize] - v).abs() < 1e-11);
            }
            prop_assert!((tables.f()[m as usize] - (1.0 - below)).abs() < 1e-12);
        }
    }
}
