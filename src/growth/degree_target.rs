//! What one peer needs to choose its links, without a view of the network.

use std::fmt;

use super::{sda::SdaList, sra::fallback_order};
use crate::base::OutOfRange;
use crate::theory::{Dialling, Distribution, Failure, Fix, HIGHEST_GAMMA, Limit, Params, Target};

/// The degree distribution that an overlay aims at, with the tables that SRA, SDA and Kernel
/// work from.
///
/// It follows from k, m and γ alone. `docs/peer.rs` shows a peer choosing its links with it.
///
/// ```
/// let target = sftui::DegreeTarget::new(2, 10, 2.5)?;
/// assert_eq!(target.degree_for_draw(0.3)?, 3);
/// assert_eq!(target.fallbacks(6).collect::<Vec<_>>(), [5, 4, 3, 2, 7, 8, 9]);
/// assert_eq!(target.sda_list().nth(1), Some(vec![5, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct DegreeTarget {
    target: Target,
    tables: Distribution,
    join_chances: Vec<f64>,
    redial_chances: Vec<f64>,
}

/// Why there is no [`DegreeTarget`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TargetError {
    /// k is above 256, m above 10⁶, or γ above 20 or not finite.
    #[error(transparent)]
    OutOfRange(#[from] OutOfRange),
    /// No overlay has this k, m and γ.
    #[error("infeasible: {}. Use {}", joined(failures, "; "), joined(fixes, ", or "))]
    #[non_exhaustive]
    Infeasible {
        /// What is wrong.
        failures: Vec<Failure>,
        /// The nearest values that would do, the most natural first.
        fixes: Vec<Fix>,
    },
}

fn joined(items: &[impl fmt::Display], between: &str) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(between)
}

impl DegreeTarget {
    /// The target for joiners that make `k` links, a cutoff `m` and an exponent `gamma`.
    ///
    /// # Errors
    /// If a value is past its limit, or no overlay has all three.
    #[expect(clippy::missing_panics_doc, reason = "the limits are checked first")]
    pub fn new(k: u32, m: u32, gamma: f64) -> Result<Self, TargetError> {
        Limit::K.check(k.into())?;
        Limit::M.check(m.into())?;
        if !(f64::MIN..=HIGHEST_GAMMA).contains(&gamma) {
            return Err(
                OutOfRange { name: "γ", value: gamma, least: 0.0, most: HIGHEST_GAMMA }.into()
            );
        }
        // The default size has room for the clique of any k, so no failure or fix is about it.
        let params = Params { k, m, gamma, ..Params::default() };
        Target::of(&params).map(Self::of).ok_or_else(|| {
            let checked = params.check().expect("the limits hold");
            TargetError::Infeasible {
                failures: checked.failures(),
                fixes: checked.fixes().to_vec(),
            }
        })
    }

    pub(crate) fn of(target: Target) -> Self {
        let tables = Distribution::new(&target);
        let join_chances = tables.chances(Dialling::Join);
        let redial_chances = tables.chances(Dialling::Redial);
        Self { target, tables, join_chances, redial_chances }
    }

    /// The links that a joiner makes, which is also the lowest degree.
    pub fn k(&self) -> u32 {
        self.tables.k()
    }

    /// The cutoff. A peer of this degree accepts no link.
    pub fn m(&self) -> u32 {
        self.tables.m()
    }

    /// The exponent γ.
    pub fn gamma(&self) -> f64 {
        self.target.params().gamma
    }

    /// f_i: the share of peers that should have this degree. It is 0 outside k..=m.
    pub fn f(&self, degree: u32) -> f64 {
        self.tables.f().get(degree as usize).copied().unwrap_or(0.0)
    }

    /// a_i: the share of peers that should have a higher degree. From k on, that is also how many
    /// links of a join go to this degree on average.
    pub fn a(&self, degree: u32) -> f64 {
        self.tables.a().get(degree as usize).copied().unwrap_or(0.0)
    }

    /// v_i: the end of this degree's range of draws. It is 0 below k, and 1 from m−1 on.
    pub fn v(&self, degree: u32) -> f64 {
        self.tables.v().get(degree as usize).copied().unwrap_or(1.0)
    }

    /// The chance with which a peer of this degree accepts a joiner by Kernel's rule. It is 0 outside
    /// k..m.
    ///
    /// The joiner sends one random walk for each of its k links. The walk turns back only at a dead
    /// end, and the peers that it reaches at hops 12, 15, 18, … each draw against their chance until
    /// one accepts. A peer's degree counts as k plus the links that others have dialled to it.
    pub fn join_chance(&self, degree: u32) -> f64 {
        self.join_chances.get(degree as usize).copied().unwrap_or(0.0)
    }

    /// Like [`Self::join_chance`], for the walk of a peer that has lost a link which it dialled.
    /// Replacing those links, and no others, keeps the target while peers leave.
    pub fn redial_chance(&self, degree: u32) -> f64 {
        self.redial_chances.get(degree as usize).copied().unwrap_or(0.0)
    }

    /// The degree that SRA asks for when it draws this number: the i with v_{i−1} ≤ draw < v_i.
    ///
    /// # Errors
    /// Unless 0 ≤ `draw` < 1.
    pub fn degree_for_draw(&self, draw: f64) -> Result<u32, OutOfRange> {
        if !(0.0..1.0).contains(&draw) {
            return Err(OutOfRange {
                name: "the draw",
                value: draw,
                least: 0.0,
                most: 1f64.next_down(),
            });
        }
        Ok(self.tables.degree_at(draw))
    }

    /// The degrees to try in turn when no free peer has the one `asked` for: towards 2k and on past
    /// it, then the other way. They are all of k..m but `asked`.
    pub fn fallbacks(&self, asked: u32) -> impl Iterator<Item = u32> + Clone + use<> {
        let k = self.k();
        let m = self.m();
        let below = k..asked.min(m);
        let above = asked.saturating_add(1).max(k)..m;
        fallback_order(below, above, asked < 2 * k)
    }

    /// A number that rises along [`Self::fallbacks`], from 0 for the degree that was asked for.
    pub(crate) fn fallback_rank(&self, asked: u32, degree: u32) -> u32 {
        let goes_up_first = asked < 2 * self.k();
        let is_second_side = if goes_up_first { degree < asked } else { degree > asked };
        degree.abs_diff(asked) + if is_second_side { self.m() } else { 0 }
    }

    /// SDA's list from its first join, which is the one that finds 2k+1 peers. With m < 3k it may end
    /// after a few joins, when fewer than k peers are below the cutoff.
    pub fn sda_list(&self) -> SdaList {
        SdaList::new(&self.target, u32::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_follow_the_fallbacks() {
        let target = DegreeTarget::new(3, 12, 3.0).unwrap();
        for asked in 3..12 {
            let ranks: Vec<_> = [asked]
                .into_iter()
                .chain(target.fallbacks(asked))
                .map(|degree| target.fallback_rank(asked, degree))
                .collect();
            assert!(ranks[0] == 0 && ranks.is_sorted_by(|a, b| a < b), "{asked}: {ranks:?}");
        }
    }
}
