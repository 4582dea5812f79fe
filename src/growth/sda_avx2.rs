//! SDA's choice, four degrees at a time. It does the arithmetic of the plain form in the same order,
//! so it chooses the same. The compiler does not vectorise this well by itself.

use std::arch::x86_64::*;

use super::sda::{CLOSED, TIE, arrived, price};
use crate::graph::Census;

const LANES: usize = 4;

/// Scratch space for the costs.
pub struct Rows(Vec<__m256d>);

impl Rows {
    /// `None` on a processor without AVX2, or if there are too few degrees for a row.
    pub fn new(k: u32, m: u32) -> Option<Self> {
        (is_x86_feature_detected!("avx2") && (m - k) as usize >= LANES).then(|| Self(Vec::new()))
    }

    /// The open degree with the least cost.
    #[inline]
    pub fn cheapest(&mut self, census: &Census, f: &[f64]) -> u32 {
        // SAFETY: `new` has seen that the processor has AVX2.
        unsafe { cheapest(census, f, &mut self.0) }
    }
}

/// The low degrees are nearly all open, so they are priced in rows, without a branch that depends
/// on a cost. The hubs beyond them are priced one by one.
#[target_feature(enable = "avx2")]
fn cheapest(census: &Census, f: &[f64], rows: &mut Vec<__m256d>) -> u32 {
    let (k, open) = (census.k() as usize, census.open());
    let run = (open.len() + 2 * LANES).next_multiple_of(LANES).min(census.m() as usize - k);
    let hubs =
        &open[open.len() - open.iter().rev().take_while(|&&d| d as usize >= k + run).count()..];
    // From here on, index i stands for degree k + i.
    let (ahead, free, f_from_k) =
        (&census.above()[k - 1..][..run + 2], &census.free()[k..][..run], &f[k..][..run + 1]);
    // The last row overlaps the one before it rather than pass the cutoff.
    let start = |row: usize| (row * LANES).min(run - LANES);

    let arrived = arrived(census);
    let [size, zero, one, minus_one, two, closed] =
        [f64::from(census.nodes()) + arrived, 0.0, 1.0, -1.0, 2.0, CLOSED]
            .map(|value| _mm256_set1_pd(value));
    let (mut joiner, mut least) = (_mm256_set_pd(0.0, 0.0, 0.0, arrived), closed);
    rows.resize(run.div_ceil(LANES), closed);
    for (index, row) in rows.iter_mut().enumerate() {
        let at = start(index);
        let [a, b, c] = [integers(ahead, at), integers(ahead, at + 1), integers(ahead, at + 2)];
        let counts = _mm256_add_pd(
            _mm256_cvtepi32_pd(_mm_sub_epi32(a, b)),
            std::mem::replace(&mut joiner, zero),
        );
        let from = _mm256_sub_pd(counts, _mm256_mul_pd(size, reals(f_from_k, at)));
        let to = _mm256_sub_pd(
            _mm256_cvtepi32_pd(_mm_sub_epi32(b, c)),
            _mm256_mul_pd(size, reals(f_from_k, at + 1)),
        );
        let gain = _mm256_sub_pd(
            _mm256_min_pd(_mm256_max_pd(from, zero), one),
            _mm256_min_pd(_mm256_max_pd(to, minus_one), zero),
        );
        let is_closed =
            _mm256_cvtepi32_epi64(_mm_cmpeq_epi32(integers(free, at), _mm_setzero_si128()));
        let penalty = _mm256_and_pd(closed, _mm256_castsi256_pd(is_closed));
        *row = _mm256_sub_pd(_mm256_add_pd(two, penalty), _mm256_add_pd(gain, gain));
        least = _mm256_min_pd(least, *row);
    }
    let good_enough =
        hubs.iter().map(|&hub| price(census, f, hub)).fold(lowest(least), f64::min) + TIE;

    // The least index among those that are good enough. The others become all ones.
    let (bound, mut first) = (_mm256_set1_pd(good_enough), _mm256_set1_epi32(-1));
    let (mut indices, step) = (_mm256_set_epi64x(3, 2, 1, 0), _mm256_set1_epi64x(LANES as i64));
    let last = _mm256_add_epi64(indices, _mm256_set1_epi64x((run - LANES) as i64));
    for &row in rows.iter() {
        let too_dear = _mm256_castpd_si256(_mm256_cmp_pd::<_CMP_GT_OQ>(row, bound));
        first = _mm256_min_epu32(first, _mm256_or_si256(_mm256_min_epu32(indices, last), too_dear));
        indices = _mm256_add_epi64(indices, step);
    }
    let first = _mm_min_epu32(_mm256_castsi256_si128(first), _mm256_extracti128_si256::<1>(first));
    match _mm_cvtsi128_si32(_mm_min_epu32(first, _mm_unpackhi_epi64(first, first))) as u32 {
        u32::MAX => {
            *hubs.iter().find(|&&hub| price(census, f, hub) <= good_enough).expect("a least cost")
        }
        index => k as u32 + index,
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn lowest(lanes: __m256d) -> f64 {
    let halves = _mm_min_pd(_mm256_castpd256_pd128(lanes), _mm256_extractf128_pd::<1>(lanes));
    _mm_cvtsd_f64(_mm_min_sd(halves, _mm_unpackhi_pd(halves, halves)))
}

#[inline]
#[target_feature(enable = "avx2")]
fn integers(values: &[u32], at: usize) -> __m128i {
    // SAFETY: the slice holds the four values that are read, and the load needs no alignment.
    unsafe { _mm_loadu_si128(values[at..][..LANES].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn reals(values: &[f64], at: usize) -> __m256d {
    // SAFETY: as above.
    unsafe { _mm256_loadu_pd(values[at..][..LANES].as_ptr()) }
}
