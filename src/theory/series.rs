//! Sums of powers in constant time, so that a verdict at m = 10⁶ fits inside one frame.
//!
//! They use the Euler–Maclaurin formula, so the bounds on γ and m never scan the degrees.

use libm::{exp, expm1, log, pow};

/// B₂ⱼ / (2j)! for j = 1..=6, the Euler–Maclaurin coefficients.
const BERNOULLI: [f64; 6] = [
    1.0 / 12.0,
    -1.0 / 720.0,
    1.0 / 30_240.0,
    -1.0 / 1_209_600.0,
    1.0 / 47_900_160.0,
    -691.0 / 1_307_674_368_000.0,
];

/// Terms this many powers of e below the largest cannot reach the sum's last digit.
const NEGLIGIBLE: f64 = 60.0;

/// A shorter stretch than this is quicker to add term by term.
const SHORTEST_INTEGRAL: f64 = 4.0;

/// Σ (i/`unit`)^−`s` over the whole numbers i in `from..=to`, where `from` ≥ 1.
///
/// `to` may be infinite if `s` > 1. A `unit` near the largest term keeps any exponent from
/// overflowing. Early terms are added one by one and the rest by Euler–Maclaurin.
pub fn power_sum(s: f64, from: f64, to: f64, unit: f64) -> f64 {
    let term = |i: f64| pow(i / unit, -s);
    let smooth_from = 3.0 * s.abs() + 16.0;
    let mut i = if s < -NEGLIGIBLE { from.max((to * exp(NEGLIGIBLE / s)).floor()) } else { from };
    let last = if s > NEGLIGIBLE { to.min((from * exp(NEGLIGIBLE / s)).ceil()) } else { to };

    let mut sum = 0.0;
    while i <= last && (i < smooth_from || last - i < SHORTEST_INTEGRAL) {
        sum += term(i);
        i += 1.0;
    }
    if i > last {
        return sum;
    }

    // The integral is taken from the end where it is larger, and stays exact as s nears 1.
    let span = log(last / i);
    let rate = (1.0 - s).abs();
    let reach = if rate == 0.0 { span } else { -expm1(-rate * span) / rate };
    let near = term(i);
    let far = if last.is_finite() { term(last) } else { 0.0 };
    let integral = reach * if s >= 1.0 { i * near } else { last * far };
    let slopes = |x: f64| {
        let mut derivative = s / x;
        let mut total = 0.0;
        for (j, coefficient) in BERNOULLI.iter().enumerate() {
            total += coefficient * derivative;
            let order = s + 2.0 * j as f64;
            derivative *= (order + 1.0) * (order + 2.0) / (x * x);
        }
        total
    };
    sum + integral + near * (0.5 + slopes(i)) + far * (0.5 - slopes(last))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use proptest::prelude::*;

    use super::*;

    #[test]
    fn matches_the_zeta_function() {
        let zeta = |s| power_sum(s, 1.0, f64::INFINITY, 1.0);
        assert!((zeta(2.0) - PI * PI / 6.0).abs() < 1e-15);
        assert!((zeta(4.0) - PI.powi(4) / 90.0).abs() < 1e-15);
        assert!((zeta(1.5) - 2.612_375_348_685_488).abs() < 1e-14);
    }

    proptest! {
        #![proptest_config(crate::base::seeded(300))]

        #[test]
        fn matches_the_sum_term_by_term(
            s in prop_oneof![-4.0..4.0f64, Just(1.0), Just(0.0), -200.0..200.0],
            from in 1..600u32,
            terms in 0..3000u32,
        ) {
            let to = from + terms;
            let unit = f64::from(if s >= 0.0 { from } else { to });
            let literal: f64 = (from..=to).map(|i| (f64::from(i) / unit).powf(-s)).sum();
            let fast = power_sum(s, from.into(), to.into(), unit);
            prop_assert!((fast / literal - 1.0).abs() < 1e-12, "{fast} against {literal}");
        }
    }
}
