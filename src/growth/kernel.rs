//! Kernel: a free peer of degree d is chosen with weight A_d = a_d / f_d.
//!
//! The target is the fixed point of this rule, and a degree with too many peers is chosen more often,
//! so the counts correct themselves. With a cutoff in the thousands that fails: the weights rise so
//! fast that a few early hubs take most links. The idea of growing a chosen distribution by a
//! suitable attachment rule is Ghoshal and Newman's (arXiv physics/0608057).
//!
//! A degree d weighs a_d · (n_d / f_d) in all. Once the counts are near their target, the second factor
//! is nearly the same for all, so SRA's draw, kept with a chance in proportion to it, gives the degree
//! in constant time. Until then a link costs a scan of the occupied degrees.

use super::Protocol;
use super::engine::Engine;
use super::growing::{Draw, Picture, Reason};
use super::random::any_free;
use super::rule::{Choice, Origin, Rule, Spec};
use super::sra::Sra;
use crate::base::{random::Rng, text};
use crate::graph::{Census, EdgeBuilder};
use crate::theory::{Dialling, Distribution, Target};

pub(super) const SPEC: Spec = Spec {
    id: "kernel",
    name: "Kernel",
    full_name: "a weighted walk",
    idea: "A joiner walks the overlay, and each peer accepts it with a chance that depends on its degree and leads to the target.",
    gist: "weighs degrees",
    knowledge: "none",
    uses_gamma: true,
    origin: Origin::Elsewhere,
    protocol: Protocol::WeightedWalk,
    expected_hops: Some(Target::kernel_hops),
    extra_bytes: |params| 16 * u64::from(params.m),
    start: |checked| {
        let tables = Distribution::new(&checked.target()?);
        let per_share = tables.f().iter().map(|&share| if share > 0.0 { 1.0 / share } else { 0.0 });
        let rule = Kernel {
            weights: tables.weights(Dialling::Join),
            per_share: per_share.collect(),
            sra: Sra::new(tables),
            bound: f64::INFINITY,
            lifted: Vec::new(),
            ticket: 0.0,
            tickets: 1.0,
        };
        Ok(Engine::start(&SPEC, checked.growable()?, rule))
    },
};

/// The bound is worked out afresh after so many joins. In between it only rises.
const EPOCH: u32 = 1024;

/// After so many draws that are not kept, the scan decides.
const DRAWS: u32 = 8;

/// With a bound above so many times the size, too few draws would be kept, and the scan decides.
const LOOSEST_BOUND: f64 = 3.0;

struct Kernel {
    /// A_d by degree.
    weights: Vec<f64>,
    /// 1 / f_d by degree.
    per_share: Vec<f64>,
    sra: Sra,
    /// No degree's [`Self::fullness`] is higher.
    bound: f64,
    /// The new degrees of the peers chosen in this join.
    lifted: Vec<u32>,
    /// The latest choice fell on `ticket`, of the `tickets` that its degree held.
    ticket: f64,
    tickets: f64,
}

impl Kernel {
    fn weight(&self, census: &Census, degree: u32) -> f64 {
        self.weights[degree as usize] * f64::from(census.free()[degree as usize])
    }

    fn total(&self, census: &Census) -> f64 {
        census.open().iter().map(|&degree| self.weight(census, degree)).sum()
    }

    /// n_d / f_d over the free peers: the size of a network that would have so many of them.
    #[inline]
    fn fullness(&self, census: &Census, degree: u32) -> f64 {
        self.per_share[degree as usize] * f64::from(census.free()[degree as usize])
    }

    #[inline]
    fn update_bound(&mut self, census: &Census) {
        if census.nodes().is_multiple_of(EPOCH) {
            self.bound = 0.0;
            self.lifted.extend(census.open());
        }
        self.lifted.push(census.k());
        while let Some(degree) = self.lifted.pop() {
            let fullness = self.fullness(census, degree);
            if fullness > self.bound {
                self.bound = fullness;
            }
        }
    }

    #[inline]
    fn draw(&mut self, census: &Census, rng: &mut Rng) -> Option<u32> {
        if self.bound > LOOSEST_BOUND * f64::from(census.nodes()) {
            return None;
        }
        for _ in 0..DRAWS {
            let degree = self.sra.draw(rng);
            self.ticket = rng.unit() * self.bound;
            self.tickets = self.fullness(census, degree);
            if self.ticket < self.tickets {
                return Some(degree);
            }
        }
        None
    }

    fn scan(&mut self, census: &Census, rng: &mut Rng) -> u32 {
        let mut rest = rng.unit() * self.total(census);
        for &degree in census.open() {
            let weight = self.weight(census, degree);
            if rest < weight {
                self.ticket = rest;
                self.tickets = weight;
                return degree;
            }
            rest -= weight;
        }
        // At γ_min, degree m−1 weighs nothing, and may be all that is free.
        any_free(census, rng)
    }
}

impl Rule for Kernel {
    #[inline]
    fn choose(&mut self, census: &Census, _: &mut EdgeBuilder, rng: &mut Rng) -> Choice {
        if census.links_made() == 0 {
            self.update_bound(census);
        }
        let degree = self.draw(census, rng).unwrap_or_else(|| self.scan(census, rng));
        self.lifted.push(degree + 1);
        Choice::any_of(degree)
    }

    fn explain(&self, &Choice { degree, .. }: &Choice, census: &Census) -> Reason {
        let total = self.total(census).max(f64::MIN_POSITIVE);
        let share = |degree| self.weight(census, degree) / total;
        let text = format!(
            "A peer of degree {degree} has the weight {}. That gives the {} of this degree a chance of {:.1}%.",
            text::decimal(self.weights[degree as usize], 3),
            text::plural(census.free()[degree as usize], "free peer"),
            100.0 * share(degree)
        );
        let below: f64 = census
            .open()
            .iter()
            .take_while(|&&other| other < degree)
            .map(|&other| share(other))
            .sum();
        let ranges = census.open().iter().scan(0.0, |end, &degree| {
            *end += share(degree);
            Some((degree, *end))
        });
        let at = below + share(degree) * (self.ticket / self.tickets).min(1.0);
        Reason { text, picture: Some(Picture::Draw(Draw::new(at, ranges))) }
    }
}
