//! Choosing a degree by its weight.
//!
//! A degree d weighs a_d · (n_d / f_d) in all. Once the counts are near their target, the second factor
//! is nearly the same for all, so SRA's draw, kept with a chance in proportion to it, gives the degree
//! in constant time. Until then a link costs a scan of the occupied degrees.

use crate::base::random::Rng;
use crate::graph::Census;
use crate::growth::random::any_free;
use crate::growth::sra::Sra;
use crate::theory::{Dialling, Distribution};

/// The bound is worked out afresh after so many joins. In between it only rises.
const EPOCH: u32 = 1024;

/// After so many draws that are not kept, the scan decides.
const DRAWS: u32 = 8;

/// With a bound above so many times the size, too few draws would be kept, and the scan decides.
const LOOSEST_BOUND: f64 = 3.0;

pub struct Sampler {
    /// A_d by degree.
    pub weights: Vec<f64>,
    /// 1 / f_d by degree.
    per_share: Vec<f64>,
    sra: Sra,
    /// No degree's [`Self::fullness`] is higher.
    bound: f64,
    /// The degrees that gain a peer by this join: the joiner's, and the new ones of those it chose.
    lifted: Vec<u32>,
}

/// A chosen degree. The draw fell on `ticket`, of the `tickets` that the degree held.
#[derive(Clone, Copy, Default)]
pub struct Pick {
    pub degree: u32,
    pub ticket: f64,
    pub tickets: f64,
}

impl Sampler {
    pub fn new(tables: Distribution) -> Self {
        let per_share = tables.f().iter().map(|&share| if share > 0.0 { 1.0 / share } else { 0.0 });
        Self {
            weights: tables.weights(Dialling::Join),
            per_share: per_share.collect(),
            sra: Sra::new(tables),
            bound: f64::INFINITY,
            lifted: Vec::new(),
        }
    }

    #[inline]
    pub fn pick(&mut self, census: &Census, rng: &mut Rng) -> Pick {
        if census.links_made() == 0 {
            self.update_bound(census);
        }
        let pick = self.draw(census, rng).unwrap_or_else(|| self.scan(census, rng));
        self.lifted.push(pick.degree + 1);
        pick
    }

    /// The weight of all free peers of this degree.
    pub fn weight(&self, census: &Census, degree: u32) -> f64 {
        self.weights[degree as usize] * f64::from(census.free()[degree as usize])
    }

    pub fn total(&self, census: &Census) -> f64 {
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
        while let Some(degree) = self.lifted.pop() {
            let fullness = self.fullness(census, degree);
            if fullness > self.bound {
                self.bound = fullness;
            }
        }
        self.lifted.push(census.joining());
    }

    #[inline]
    fn draw(&mut self, census: &Census, rng: &mut Rng) -> Option<Pick> {
        if self.bound > LOOSEST_BOUND * f64::from(census.nodes()) {
            return None;
        }
        for _ in 0..DRAWS {
            let degree = self.sra.draw(rng);
            let ticket = rng.unit() * self.bound;
            let tickets = self.fullness(census, degree);
            if ticket < tickets {
                return Some(Pick { degree, ticket, tickets });
            }
        }
        None
    }

    fn scan(&self, census: &Census, rng: &mut Rng) -> Pick {
        let mut rest = rng.unit() * self.total(census);
        for &degree in census.open() {
            let weight = self.weight(census, degree);
            if rest < weight {
                return Pick { degree, ticket: rest, tickets: weight };
            }
            rest -= weight;
        }
        // At γ_min, degree m−1 weighs nothing, and may be all that is free.
        Pick { degree: any_free(census, rng), ticket: 0.0, tickets: 1.0 }
    }
}
