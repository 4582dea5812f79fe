//! SRA, the semi-randomised algorithm of Bulut and Szymanski.
//!
//! Each link draws r from [0, 1) and asks for a peer of the degree d with v_{d−1} ≤ r < v_d. If no
//! free peer has it, the link *falls back* to the nearest degree in the direction of 2k, and failing
//! that the other way. Drawing again instead would bias the exponent. A link takes constant time,
//! or O(log m) in the far tail.
//!
//! A guide table cuts [0, 1) into equal cells and holds the degree at the start of each, so most draws
//! need no search.

use super::Protocol;
use super::engine::Engine;
use super::growing::{Draw, Picture, Reason};
use super::rule::{Choice, Origin, Rule, Spec};
use crate::base::random::Rng;
use crate::graph::{Census, EdgeBuilder};
use crate::theory::Distribution;

pub(super) const SPEC: Spec = Spec {
    id: "sra",
    name: "SRA",
    full_name: "the semi-randomised algorithm",
    idea: "A joiner draws a degree for each link, with chances that lead to the target, and links to a peer of that degree.",
    gist: "draws degrees",
    knowledge: "none",
    uses_gamma: true,
    origin: Origin::Paper,
    since: 1,
    protocol: Protocol::DrawnDegrees,
    expected_hops: None,
    extra_bytes: |_| 0,
    start: |params| {
        let rule = Sra::new(Distribution::new(&params.target()?));
        Ok(Engine::start(&SPEC, params.growable()?, rule))
    },
};

/// The number of equal cells that [0, 1) is cut into. Most lie inside one degree's range.
const CELLS: usize = 4096;

/// So many degrees from a guess on are tried one by one, before a binary search.
const NEAR_GUESS: usize = 3;

pub(super) struct Sra {
    tables: Distribution,
    /// The degree at the start of each cell, and at the end of the last.
    guide: Box<[u32; CELLS + 1]>,
    last_draw: f64,
}

impl Sra {
    pub fn new(tables: Distribution) -> Self {
        let guide =
            Box::new(std::array::from_fn(|cell| tables.degree_at(cell as f64 / CELLS as f64)));
        Self { tables, guide, last_draw: 0.0 }
    }

    /// Draws a degree from the v ranges.
    #[inline(always)]
    pub fn draw(&mut self, rng: &mut Rng) -> u32 {
        let (r, cell) = rng.unit_with_cell::<CELLS>();
        self.last_draw = r;
        let low = self.guide[cell];
        let high = self.guide[cell + 1];
        if low == high {
            return low;
        }
        self.search(r, low as usize, high as usize) as u32
    }

    /// The degree in `low..=high` whose range holds `r`. Ranges in the far tail are nearly equal,
    /// so a linear guess usually saves a binary search through a table too large for the cache.
    fn search(&self, r: f64, low: usize, high: usize) -> usize {
        let v = self.tables.v();
        let guess = low + ((r * CELLS as f64).fract() * (high - low) as f64) as usize;
        if r < v[guess - 1] {
            low + v[low..guess].partition_point(|&v| v <= r)
        } else {
            (guess..high)
                .take(NEAR_GUESS)
                .find(|&degree| r < v[degree])
                .unwrap_or_else(|| guess + v[guess..high].partition_point(|&v| v <= r))
        }
    }

    #[inline(always)]
    pub fn pick(&mut self, census: &Census, rng: &mut Rng) -> Choice {
        let asked = self.draw(rng);
        if census.free()[asked as usize] > 0 {
            return Choice::any_of(asked);
        }
        let degree = fallbacks(census.open(), asked, census.k()).next().expect("a peer is free");
        Choice { asked, ..Choice::any_of(degree) }
    }
}

/// The ascending `degrees` other than `asked`, in the order a fallback tries them: towards 2k and
/// on past it, then the other way. From 2k itself it looks down first.
pub(super) fn fallbacks(degrees: &[u32], asked: u32, k: u32) -> impl Iterator<Item = u32> {
    let (below, rest) = degrees.split_at(degrees.partition_point(|&degree| degree < asked));
    let above = rest.strip_prefix(&[asked]).unwrap_or(rest);
    fallback_order(below.iter(), above.iter(), asked < 2 * k).copied()
}

/// Both sides of the asked degree, each ascending, in the order that they are tried.
pub(super) fn fallback_order<I: DoubleEndedIterator + Clone + Default>(
    below: I,
    above: I,
    goes_up: bool,
) -> impl Iterator<Item = I::Item> + Clone {
    let (before, after) = if goes_up { (above, I::default()) } else { (I::default(), above) };
    before.chain(below.rev()).chain(after)
}

impl Rule for Sra {
    #[inline(always)]
    fn choose(&mut self, census: &Census, _: &mut EdgeBuilder, rng: &mut Rng) -> Choice {
        self.pick(census, rng)
    }

    fn explain(&self, &Choice { asked, degree, .. }: &Choice, census: &Census) -> Reason {
        let r = self.last_draw;
        let v = self.tables.v();
        let drawn = format!("The joiner drew {r:.4}, in the range of degree {asked}.");
        let text = if degree == asked {
            drawn
        } else {
            format!("{drawn} No free peer has it, so it fell back to {degree}.")
        };
        let ranges = (census.k()..census.m()).map(|degree| (degree, v[degree as usize]));
        Reason { text, picture: Some(Picture::Draw(Draw::new(r, ranges))) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::Params;

    #[test]
    fn falls_back_towards_2k_first() {
        let order = |asked| fallbacks(&[2, 3, 5, 8, 9], asked, 2).collect::<Vec<_>>();
        assert_eq!(order(7), [5, 3, 2, 8, 9]);
        assert_eq!(order(3), [5, 8, 9, 2]);
        assert_eq!(order(4), [3, 2, 5, 8, 9]);
    }

    #[test]
    fn the_guide_gives_the_degree_whose_range_holds_the_draw() {
        for m in [5, 50, 100_000] {
            let target = Params { m, ..Params::default() }.target().unwrap();
            let mut sra = Sra::new(Distribution::new(&target));
            let mut rng = Rng::new(1, "test");
            for _ in 0..50_000 {
                let degree = sra.draw(&mut rng) as usize;
                assert!(
                    (sra.tables.v()[degree - 1]..sra.tables.v()[degree]).contains(&sra.last_draw)
                );
            }
        }
    }
}
