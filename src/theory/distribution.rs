//! The target degree distribution, and the flows between degrees that keep it.

use super::law::Law;
use super::{Params, Target};
use crate::base::{memory::filled, text::percent};

impl Target {
    pub fn law(&self) -> Law {
        self.params().law()
    }

    /// The most peers that can keep just the links which they made, and so never accept one.
    pub fn share_accepting_no_link(&self) -> f64 {
        let law = self.law();
        let joiners = self.params().joiners();
        joiners.groups().map(|group| law.share(group.size).min(group.share())).sum()
    }

    /// What that share means for a real network.
    pub fn remark_on_accepting(&self) -> String {
        format!(
            "In the target, {} of the peers never need to accept a link. Up to that share can be behind \
             a router that lets them only dial out. With more, the target cannot be met.",
            percent(self.share_accepting_no_link())
        )
    }
}

/// The tables f_i, a_i and v_i, indexed by degree.
#[derive(Clone, Debug)]
pub struct Distribution {
    k: u32,
    /// K, which the flows add up to.
    links: f64,
    highest_flow: f64,
    f: Vec<f64>,
    a: Vec<f64>,
    v: Vec<f64>,
}

impl Distribution {
    pub fn new(target: &Target) -> Self {
        Self::unchecked(target.params())
    }

    /// The tables by the same formulas where a share or a flow may be negative, to show what goes wrong.
    pub fn unchecked(params: &Params) -> Self {
        let Params { k, mix, m, .. } = *params;
        let joiners = params.joiners();
        let law = params.law();
        let mut f = filled(0.0, m as usize + 1);
        for i in k..=m {
            f[i as usize] = law.share(i);
        }

        let mut a = tails(&f);
        // Those that join above a degree never pass through it.
        let least_flow = if params.passes() { 0.0 } else { f64::NEG_INFINITY };
        for i in k..mix.groups().last().map_or(k, |group| group.size) {
            a[i as usize] = (a[i as usize] - mix.share_above(i)).max(least_flow);
        }

        let mut v = filled(0.0, f.len());
        let links = joiners.mean();
        let mut tail = 0.0;
        for i in (k as usize..=m as usize).rev() {
            v[i] = 1.0 - tail / links;
            tail += a[i];
        }
        // The flows fall from each size of joiner to the next.
        let highest_flow = joiners.groups().map(|group| a[group.size as usize]).fold(0.0, f64::max);
        Self { k, links, highest_flow, f, a, v }
    }

    pub fn k(&self) -> u32 {
        self.k
    }

    /// The share of SRA's draws that ask for this degree.
    pub fn chance(&self, degree: usize) -> f64 {
        self.a[degree] / self.links
    }

    pub fn highest_chance(&self) -> f64 {
        self.highest_flow / self.links
    }

    pub fn m(&self) -> u32 {
        self.f.len() as u32 - 1
    }

    /// f_i for i in 0..=m: the share of peers with degree i.
    pub fn f(&self) -> &[f64] {
        &self.f
    }

    /// a_i for i in 0..=m: the flow, which is how many peers a join lifts from i to i+1 on average.
    /// Without a mix, that is also the share of peers above degree i.
    pub fn a(&self) -> &[f64] {
        &self.a
    }

    /// For i in 0..=m, the share of peers above degree i.
    pub fn shares_above(&self) -> Vec<f64> {
        tails(&self.f)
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

/// For each entry, the sum of those after it. Summing from the top lets tiny values keep their digits.
fn tails(f: &[f64]) -> Vec<f64> {
    let mut tails = filled(0.0, f.len());
    for i in (0..f.len() - 1).rev() {
        tails[i] = tails[i + 1] + f[i + 1];
    }
    tails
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
        let share = Params { gamma: 2.0, ..Params::default() }.law().share(50);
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
