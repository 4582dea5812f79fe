//! A shortlist for SDA's choice, made eight degrees at a time.
//!
//! From one link to the next, every error drifts by a constant that depends on the joiner's size, and
//! two of them move by one. So the errors of the low degrees are followed in fixed point, and worked
//! out afresh before rounding can add up. Nearly always one degree leads by more than the rounding,
//! and nothing needs an exact price.

use std::arch::x86_64::{
    __m256i, _mm_cvtsi128_si32, _mm_max_epi32, _mm_shuffle_epi32, _mm_unpackhi_epi64,
    _mm256_add_epi32, _mm256_castsi256_ps, _mm256_castsi256_si128, _mm256_cmpeq_epi32,
    _mm256_cmpgt_epi32, _mm256_extracti128_si256, _mm256_loadu_si256, _mm256_max_epi32,
    _mm256_min_epi32, _mm256_movemask_ps, _mm256_or_si256, _mm256_set1_epi32, _mm256_setr_epi32,
    _mm256_slli_epi32, _mm256_sub_epi32,
};
use std::collections::BTreeMap;

use super::error;
use crate::graph::Census;

const LANES: usize = 8;

/// An error of one peer, in fixed point.
const ONE: i32 = 1 << 19;

/// A key is a degree's gain, above so many bits for its index.
const INDEX_BITS: i32 = 10;
const MOST_DEGREES: usize = 1 << INDEX_BITS;

/// How many links the errors are followed for. Each adds at most half a unit of rounding.
const EPOCH: u32 = 512;

/// Gains this close may be in the wrong order: two gains have four errors between them.
const DOUBT: i32 = 2 * EPOCH as i32 + 16;

/// An error moves by less than 2 a link, so beyond this it stays out of −1..=1 for an epoch.
const FAR: f64 = 2.0 * EPOCH as f64 + 2.0;

/// What a link to the degree at index `MOST_DEGREES + 1` does to the errors.
static MOVE: [i32; 2 * MOST_DEGREES + 3] = {
    let mut change = [0; _];
    change[MOST_DEGREES + 1] = -ONE;
    change[MOST_DEGREES + 2] = ONE;
    change
};

/// The errors of eight degrees, and of the degree above each.
#[derive(Clone)]
struct ErrorRow {
    from: __m256i,
    to: __m256i,
    from_drift: __m256i,
    to_drift: __m256i,
    keys: __m256i,
}

/// Index i stands for degree k + i.
#[derive(Clone)]
pub struct Shortlist {
    rows: Vec<ErrorRow>,
    /// For each size of joiner so far, what each error gains from one link to the next.
    drifts: BTreeMap<u32, Vec<i32>>,
    /// The size whose drifts the rows have.
    size: u32,
    links_left: u32,
}

impl Shortlist {
    /// `None` on a processor without AVX2.
    pub fn new() -> Option<Self> {
        is_x86_feature_detected!("avx2").then(|| Self {
            rows: Vec::new(),
            drifts: BTreeMap::new(),
            size: 0,
            links_left: 0,
        })
    }

    /// The cheapest open degree, if it is plain to see. Otherwise `candidates` gets the ascending
    /// degrees that may be. It must be asked for every link, and told the `last` one's degree.
    #[inline]
    pub fn find(
        &mut self,
        census: &Census,
        f: &[f64],
        last: u32,
        candidates: &mut Vec<u32>,
    ) -> Option<u32> {
        // SAFETY: `new` has seen that the processor has AVX2.
        unsafe { self.find_with_avx2(census, f, last, candidates) }
    }

    #[target_feature(enable = "avx2")]
    fn find_with_avx2(
        &mut self,
        census: &Census,
        f: &[f64],
        last: u32,
        candidates: &mut Vec<u32>,
    ) -> Option<u32> {
        let k = census.k();
        let mut moved = (last.saturating_sub(k) as usize).min(MOST_DEGREES + 1);
        if self.links_left == 0 {
            self.restart(census, f);
            moved = MOST_DEGREES + 1;
        } else if census.joining() != self.size {
            self.drift_for_joiner(census, f);
        }
        self.links_left -= 1;

        let run = self.rows.len() * LANES;
        let changes = &MOVE[MOST_DEGREES + 1 - moved..][..=run];
        let (from_moves, _) = changes[..run].as_chunks();
        let (to_moves, _) = changes[1..].as_chunks();
        let (is_open, _) = census.is_open()[k as usize..][..run].as_chunks();
        let zero = splat(0);
        let one = splat(ONE);
        let minus_one = splat(-ONE);
        let step = splat(LANES as i32);
        let mut indices = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
        let mut best = splat(-1);
        let mut second = splat(-1);
        for (index, row) in self.rows.iter_mut().enumerate() {
            row.from = add(add(row.from, row.from_drift), load(&from_moves[index]));
            row.to = add(add(row.to, row.to_drift), load(&to_moves[index]));
            let gain = _mm256_sub_epi32(
                _mm256_min_epi32(_mm256_max_epi32(row.from, zero), one),
                _mm256_min_epi32(_mm256_max_epi32(row.to, minus_one), zero),
            );
            // A closed degree gets the key −1.
            let closed = _mm256_cmpeq_epi32(load(&is_open[index]), zero);
            row.keys = _mm256_or_si256(add(_mm256_slli_epi32::<INDEX_BITS>(gain), indices), closed);
            second = _mm256_max_epi32(second, _mm256_min_epi32(best, row.keys));
            best = _mm256_max_epi32(best, row.keys);
            indices = add(indices, step);
        }

        let top = highest(best);
        let bound = splat((top - ((DOUBT + 1) << INDEX_BITS)).max(-1));
        let near = |keys| _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(keys, bound)));
        let is_clear = (near(best) as u32).is_power_of_two() && near(second) == 0;
        let leader = k + top as u32 % MOST_DEGREES as u32;
        let beyond = k + run as u32;
        let open = census.open();
        if is_clear && open.last().is_some_and(|&degree| degree < beyond) {
            return Some(leader);
        }
        candidates.clear();
        if is_clear {
            candidates.push(leader);
        } else {
            for (row, first) in self.rows.iter().zip((k..).step_by(LANES)) {
                let mut lanes = near(row.keys);
                while lanes != 0 {
                    candidates.push(first + lanes.trailing_zeros());
                    lanes &= lanes - 1;
                }
            }
        }
        candidates.extend(&open[open.partition_point(|&degree| degree < beyond)..]);
        None
    }

    /// Works out the errors as they were one drift ago. The low degrees are nearly all open, so the
    /// rows cover those, and leave out the hubs that lie far apart.
    #[cold]
    #[target_feature(enable = "avx2")]
    fn restart(&mut self, census: &Census, f: &[f64]) {
        let k = census.k();
        let m = census.m();
        let run = (census.open().len() * 5 / 4 + 2 * LANES).min(MOST_DEGREES).min((m - k) as usize);
        let degrees = (k..=k + run.next_multiple_of(LANES) as u32).map(|degree| degree.min(m));
        let errors: Vec<_> =
            degrees.map(|degree| fixed(error(census, f, degree).clamp(-FAR, FAR))).collect();
        self.rows.clear();
        self.rows.extend((0..run).step_by(LANES).map(|first| ErrorRow {
            from: lanes(&errors, first),
            to: lanes(&errors, first + 1),
            from_drift: splat(0),
            to_drift: splat(0),
            keys: splat(-1),
        }));
        self.drift_for_joiner(census, f);
        for row in &mut self.rows {
            row.from = _mm256_sub_epi32(row.from, row.from_drift);
            row.to = _mm256_sub_epi32(row.to, row.to_drift);
        }
        self.links_left = EPOCH;
    }

    /// Gives the rows the drifts of the present joiner's size.
    #[cold]
    #[target_feature(enable = "avx2")]
    fn drift_for_joiner(&mut self, census: &Census, f: &[f64]) {
        let size = census.joining();
        let drift = |index: usize| {
            let degree = (census.k() + index as u32).min(census.m());
            fixed((f64::from(degree == size) - f[degree as usize]) / f64::from(size))
        };
        let drifts = self.drifts.entry(size).or_default();
        drifts.extend((drifts.len()..=self.rows.len() * LANES).map(drift));
        for (row, first) in self.rows.iter_mut().zip((0..).step_by(LANES)) {
            row.from_drift = lanes(drifts, first);
            row.to_drift = lanes(drifts, first + 1);
        }
        self.size = size;
    }
}

fn fixed(value: f64) -> i32 {
    (value * f64::from(ONE)).round_ties_even() as i32
}

/// Eight of `values`, from the one at `first`.
#[inline]
#[target_feature(enable = "avx2")]
fn lanes(values: &[i32], first: usize) -> __m256i {
    load(&values[first..].as_chunks().0[0])
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(value: i32) -> __m256i {
    _mm256_set1_epi32(value)
}

#[inline]
#[target_feature(enable = "avx2")]
fn add(a: __m256i, b: __m256i) -> __m256i {
    _mm256_add_epi32(a, b)
}

#[inline]
#[target_feature(enable = "avx2")]
fn highest(lanes: __m256i) -> i32 {
    let four = _mm_max_epi32(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256::<1>(lanes));
    let two = _mm_max_epi32(four, _mm_unpackhi_epi64(four, four));
    _mm_cvtsi128_si32(_mm_max_epi32(two, _mm_shuffle_epi32::<1>(two)))
}

#[inline]
#[target_feature(enable = "avx2")]
fn load<T: Copy>(values: &[T; LANES]) -> __m256i {
    const { assert!(size_of::<[T; LANES]>() == size_of::<__m256i>()) };
    // SAFETY: the array is as large as the vector, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(values.as_ptr().cast()) }
}
