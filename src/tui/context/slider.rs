//! The sliders of k, m and γ: which value lies where, and which values are feasible.

use crate::experiment::Setting;
use crate::theory::{Feasibility, GammaRange, HIGHEST_GAMMA, Limit, Params};

/// The values along a slider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slider {
    pub setting: Setting,
    low: f64,
    high: f64,
}

/// A run of feasible values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    /// `None` where only the parameter's own limit ends it.
    pub from: Option<f64>,
    pub to: Option<f64>,
}

impl Slider {
    /// The slider of a setting that has one. It spans the usual values, or all if the present one is
    /// not among them.
    pub fn of(setting: Setting, params: &Params) -> Option<Self> {
        let highest_gamma = if params.gamma > 4.0 { HIGHEST_GAMMA } else { 4.0 };
        let (value, usual, all) = match setting {
            Setting::K => (f64::from(params.k), 1.0..=32.0, 1.0..=f64::from(Limit::K.most)),
            Setting::M => (f64::from(params.m), 3.0..=1000.0, 1.0..=f64::from(Limit::M.most)),
            Setting::Gamma => (params.gamma, 1.0..=4.0, 0.05..=highest_gamma),
            _ => return None,
        };
        let span = if usual.contains(&value) { usual } else { all };
        Some(Self { setting, low: *span.start(), high: *span.end() })
    }

    pub fn value(&self, params: &Params) -> f64 {
        match self.setting {
            Setting::K => params.k.into(),
            Setting::M => params.m.into(),
            _ => params.gamma,
        }
    }

    /// γ runs evenly along its slider, and k and m by ratios.
    fn warp(&self, value: f64) -> f64 {
        if self.setting == Setting::Gamma { value } else { value.max(1.0).ln() }
    }

    /// The cell that holds `value` on a slider of `width` cells.
    pub fn cell(&self, value: f64, width: u16) -> u16 {
        let low = self.warp(self.low);
        let high = self.warp(self.high);
        let fraction = ((self.warp(value) - low) / (high - low)).clamp(0.0, 1.0);
        (fraction * f64::from(width.saturating_sub(1))).round() as u16
    }

    /// The parameters with the knob on a cell.
    pub fn at_cell(&self, cell: u16, width: u16, params: &Params) -> Params {
        let fraction = (f64::from(cell) / f64::from(width.max(2) - 1)).min(1.0);
        let warped = self.warp(self.low) + fraction * (self.warp(self.high) - self.warp(self.low));
        match self.setting {
            Setting::K => Params { k: warped.exp().round() as u32, ..*params },
            Setting::M => Params { m: round_cutoff(warped.exp()), ..*params },
            _ => Params { gamma: (warped * 20.0).round() / 20.0, ..*params },
        }
    }

    /// Whether a cell is feasible. A range of γ that is too narrow to hold one gets the cell of its middle.
    pub fn is_feasible(
        &self,
        cell: u16,
        width: u16,
        params: &Params,
        checked: &Feasibility,
    ) -> bool {
        let is_middle = |range: &GammaRange| {
            let middle = range.lowest.midpoint(range.highest);
            (self.low..=self.high).contains(&middle) && self.cell(middle, width) == cell
        };
        let has_ranges = self.setting == Setting::Gamma && params.can_grow();
        self.at_cell(cell, width, params).passes()
            || (has_ranges && checked.gamma_ranges().iter().any(is_middle))
    }

    /// The feasible run that holds the present value or lies nearest to it, the other parameters
    /// staying as they are.
    pub fn stretch(&self, params: &Params, checked: &Feasibility) -> Option<Stretch> {
        let k = params.k;
        match self.setting {
            Setting::K => {
                let passes = |&k: &u32| Params { k, ..*params }.passes();
                let outwards = (0..Limit::K.most).flat_map(|by| [k.saturating_sub(by), k + by]);
                let nearest = outwards.filter(|&k| k <= Limit::K.most).find(passes)?;
                let from = (1..=nearest).rev().take_while(passes).last()?;
                let to = (nearest..=Limit::K.most).take_while(passes).last()?;
                Some(Stretch { from: Some(from.into()), to: Some(to.into()) })
            }
            Setting::M => {
                let range = checked.cutoffs()?;
                Params { m: range.lowest, ..*params }.passes().then(|| {
                    let to = range.highest.filter(|&to| to < Limit::M.most.into());
                    Stretch { from: Some(range.lowest.into()), to: to.map(|to| to as f64) }
                })
            }
            _ => {
                let range = GammaRange::nearest(checked.gamma_ranges(), params.gamma)?;
                params.can_grow().then(|| Stretch {
                    from: range.lower_bound(),
                    to: Some(range.highest).filter(|&to| to < HIGHEST_GAMMA),
                })
            }
        }
    }
}

/// A pointed-at cutoff, to two significant digits.
pub fn round_cutoff(value: f64) -> u32 {
    let unit = 10f64.powf((value.log10().floor() - 1.0).max(0.0));
    ((value / unit).round() * unit) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stretch(setting: Setting, params: Params) -> Option<[Option<f64>; 2]> {
        let stretch = Slider::of(setting, &params)?.stretch(&params, &params.check().unwrap())?;
        Some([stretch.from, stretch.to])
    }

    #[test]
    fn stretches_end_at_the_known_bounds() {
        let params = Params { gamma: 2.5, ..Params::default() };
        assert_eq!(stretch(Setting::M, params), Some([Some(5.0), Some(63.0)]));
        assert_eq!(stretch(Setting::Gamma, params), Some([Some(2.4621), None]));
        // Feasibility is not monotone in k: at γ = 2.4 it comes back for a run of larger ones.
        let passes = |k: u32| {
            (k..50).map(|i| (f64::from(2 * k) - f64::from(i)) / f64::from(i).powf(2.4)).sum::<f64>()
                >= 0.0
        };
        let again = (2..50).find(|&k| passes(k)).map(f64::from);
        assert_eq!(stretch(Setting::K, Params { gamma: 2.4, ..params }), Some([Some(1.0); 2]));
        assert_eq!(
            stretch(Setting::K, Params { k: 20, gamma: 2.4, ..params }),
            Some([again, Some(22.0)])
        );
        assert_eq!(stretch(Setting::Gamma, Params { m: 4, ..params }), None);
    }

    #[test]
    fn with_a_mix_the_nearest_range_of_gamma_is_named() {
        let at =
            |gamma| stretch(Setting::Gamma, crate::theory::tests::mixed(5, 93, gamma, "15.9%:39"));
        let [low, high] = at(2.0).unwrap().map(Option::unwrap);
        assert!((low - 1.476).abs() < 0.002 && (high - 1.528).abs() < 0.002);
        assert!(matches!(at(3.0), Some([Some(low), None]) if (low - 3.472).abs() < 0.002));
    }

    #[test]
    fn the_ends_of_a_slider_are_its_limits() {
        let params = Params::default();
        let ends = |setting| {
            let slider = Slider::of(setting, &params).unwrap();
            [0, 19].map(|cell| slider.value(&slider.at_cell(cell, 20, &params)))
        };
        assert_eq!(
            [Setting::K, Setting::M, Setting::Gamma].map(ends),
            [[1.0, 32.0], [3.0, 1e3], [1.0, 4.0]]
        );
    }
}
