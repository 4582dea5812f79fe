//! Vuong's test of the power law against another law, each fitted to the same values.

use libm::{erfc, exp, expm1, log};
use serde::Serialize;

use super::power_law::Law;

/// The level below which Clauset, Shalizi and Newman take a p to speak against a hypothesis.
pub const LEVEL: f64 = 0.1;

/// The log-likelihood ratio over its standard error, positive in favour of the power law, and the
/// chance of one as far from 0 if both laws are equally good.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Ratio {
    pub z: f64,
    pub p: f64,
}

/// How the power law fares against a rival.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contest {
    Won,
    Open,
    Lost,
}

impl Ratio {
    pub fn of(z: f64) -> Self {
        Self { z, p: erfc(z.abs() / 2f64.sqrt()) }
    }

    pub fn contest(self) -> Contest {
        if self.p >= LEVEL {
            Contest::Open
        } else if self.z >= 0.0 {
            Contest::Won
        } else {
            Contest::Lost
        }
    }
}

const TIE: Ratio = Ratio { z: 0.0, p: 1.0 };

/// Laws that differ by less than this agree to within rounding, and would give any z at all.
const ROUNDING: f64 = 1e-6;

/// The exponential's rate is sought by halving, between one that is flat over the range and one that
/// leaves nothing beyond the first degree.
const FLATTEST: f64 = 1e-7;
const WIDEST_RANGE: f64 = 1e7;
const STEEPEST: f64 = 50.0;
const RATE_HALVINGS: u32 = 80;

/// The most of Newton's steps for the log-normal, and the most halvings of each.
const MOST_STEPS: u32 = 200;
const STEP_HALVINGS: i32 = 40;

/// A step that gains less log-likelihood than this is rounding.
const LEAST_GAIN: f64 = 1e-14;

fn mean(tail: &[(u32, u64)], value: impl Fn(u32) -> f64) -> f64 {
    let samples: u64 = tail.iter().map(|&(_, count)| count).sum();
    tail.iter().map(|&(degree, count)| count as f64 * value(degree)).sum::<f64>() / samples as f64
}

/// `rival` gives the logarithm of a degree's chance.
fn ratio(law: &Law, rival: impl Fn(u32) -> f64) -> Ratio {
    let tail = law.bins;
    let ln_total = log(law.total());
    let lead =
        |degree: u32| -law.gamma * log(f64::from(degree) / law.unit()) - ln_total - rival(degree);
    let average = mean(tail, lead);
    let spread = mean(tail, |degree| (lead(degree) - average).powi(2)).sqrt();
    let z = average / spread * (law.samples as f64).sqrt();
    if spread > ROUNDING && z.is_finite() { Ratio::of(z) } else { TIE }
}

/// Against the chances e^(−rate·x), normalised over the fitted range.
pub fn exponential(law: &Law) -> Ratio {
    let tail = law.bins;
    let width = law.top() - f64::from(law.xmin) + 1.0;
    // A rising law is a falling one from the other end.
    let from_xmin = |degree: u32| f64::from(degree - law.xmin);
    let is_rising = mean(tail, from_xmin) > (width - 1.0) / 2.0;
    let offset =
        |degree| if is_rising { width - 1.0 - from_xmin(degree) } else { from_xmin(degree) };
    let expected = |rate: f64| {
        1.0 / expm1(rate) - if width.is_finite() { width / expm1(rate * width) } else { 0.0 }
    };
    let observed = mean(tail, offset);
    let mut low = FLATTEST / width.min(WIDEST_RANGE);
    let mut high = STEEPEST;
    for _ in 0..RATE_HALVINGS {
        let middle = (low * high).sqrt();
        if expected(middle) > observed {
            low = middle;
        } else {
            high = middle;
        }
    }
    let ln_total = log(expm1(-low * width) / expm1(-low));
    ratio(law, |degree| -low * offset(degree) - ln_total)
}

/// Against the chances e^(−a·L − b·L²) with L = ln(x / xmin) and b ≥ 0, which is the log-normal's
/// density at the whole numbers. At b = 0, where μ has run off to −∞, it is the power law itself.
pub fn lognormal(law: &Law) -> Ratio {
    let tail = law.bins;
    let ln = |degree: u32| log(f64::from(degree) / f64::from(law.xmin));
    let centre = mean(tail, ln);
    let grid = grid(law);
    // L is measured from its mean, which keeps the two parameters apart.
    let observed = mean(tail, |degree| (ln(degree) - centre).powi(2));
    let at = |a: f64, b: f64| Moments::of(&grid, centre, a, b);
    let likelihood = |rival: &Moments| -rival.b * observed - rival.ln_total;
    let mut best = at(law.gamma, 0.0);
    let [_, mean_square, ..] = best.powers;
    if mean_square <= observed * (1.0 + ROUNDING) {
        return TIE;
    }
    // The likelihood is concave, so Newton's steps, halved until they gain, find its top.
    for _ in 0..MOST_STEPS {
        let [first, second, third, fourth] = best.powers;
        let aa = second - first * first;
        let ab = third - first * second;
        let bb = fourth - second * second;
        let along_a = first;
        let along_b = second - observed;
        let determinant = aa * bb - ab * ab;
        let step_a = (bb * along_a - ab * along_b) / determinant;
        let step_b = (aa * along_b - ab * along_a) / determinant;
        let mut tries = (0..STEP_HALVINGS)
            .map(|halvings| 0.5f64.powi(halvings))
            .map(|part| at(best.a + part * step_a, (best.b + part * step_b).max(0.0)));
        match tries.find(|next| likelihood(next) > likelihood(&best) + LEAST_GAIN) {
            Some(next) => best = next,
            None => break,
        }
    }
    ratio(law, |degree| best.exponent(ln(degree) - centre) - best.ln_total)
}

/// A value of L that stands for some degrees in a sum.
struct GridPoint {
    at: f64,
    /// The logarithm of how many they are.
    ln_weight: f64,
}

/// Points for sums over the fitted range: each degree at first, and then the midpoints of even steps
/// in L.
fn grid(law: &Law) -> Vec<GridPoint> {
    const POINTS: u32 = 3000;
    /// A law without a top is followed until it has fallen by so many powers of e.
    const FADED: f64 = 40.0;
    let xmin = f64::from(law.xmin);
    let top = law.top();
    let last = top.min(xmin + f64::from(POINTS));
    let single = |step: u32| GridPoint { at: log(1.0 + f64::from(step) / xmin), ln_weight: 0.0 };
    let mut grid: Vec<_> = (0..=(last - xmin) as u32).map(single).collect();
    let start = log((last + 0.5) / xmin);
    let end = log((top + 0.5) / xmin);
    let (highest, _) = law.bins[law.bins.len() - 1];
    let past_data = (log(f64::from(highest) / xmin) + 1.0).clamp(start, end);
    let faded = if top.is_finite() { end } else { past_data + FADED / (law.gamma - 1.0) };
    for (from, to) in
        [(start, past_data), (past_data, faded)].into_iter().filter(|(from, to)| from < to)
    {
        let width = (to - from) / f64::from(POINTS);
        let middles = (0..POINTS).map(|step| from + (f64::from(step) + 0.5) * width);
        grid.extend(middles.map(|at| GridPoint { at, ln_weight: log(width * xmin) + at }));
    }
    grid
}

/// One log-normal, with the means of the first four powers of L.
struct Moments {
    a: f64,
    b: f64,
    ln_total: f64,
    powers: [f64; 4],
}

impl Moments {
    fn of(grid: &[GridPoint], centre: f64, a: f64, b: f64) -> Self {
        let mut law = Self { a, b, ln_total: 0.0, powers: [0.0; 4] };
        let terms = || {
            grid.iter().map(|point| {
                let at = point.at - centre;
                (at, point.ln_weight + law.exponent(at))
            })
        };
        let largest = terms().map(|(_, term)| term).fold(f64::MIN, f64::max);
        let mut sums = [0.0; 5];
        for (at, term) in terms() {
            let weight = exp(term - largest);
            for (sum, power) in sums.iter_mut().zip(0..) {
                *sum += weight * at.powi(power);
            }
        }
        law.ln_total = largest + log(sums[0]);
        law.powers = [1, 2, 3, 4].map(|power| sums[power] / sums[0]);
        law
    }

    fn exponent(&self, at: f64) -> f64 {
        -self.a * at - self.b * at * at
    }
}
