//! The paper's claims that rest on its protocol.

use super::{Case, Claim};
use crate::base::{Progress, Result};
use crate::experiment::{Measured, Settings, Simulated, Simulation, Study};
use crate::growth::Model;
use crate::measure::Search;
use crate::protocol::Conditions;
use crate::theory::{Params, gamma_pure};

pub const PROTOCOL_PEERS: u32 = 2000;

/// The chance that a transmission is lost, where any is.
const LOSS: f64 = 0.01;

/// A model is frail if the loss moves its γ by more. That lies well between SRA's shift of about 0.01
/// and SDA's of about 0.36. The claim's tolerance says it in words.
const FRAIL_SHIFT: f64 = 0.15;

pub(super) struct Simulations {
    /// SRA and SDA at m = 10 and γ_pure, and BA there, whose protocol is its ideal.
    first_responders: [Simulated; 2],
    ba: Measured,
    /// At m = 20 and γ = 3.
    lossy_sra: Simulated,
    lossy_sda: Simulated,
}

impl Simulations {
    pub fn gather(seed: u64, runs: u32, progress: &Progress) -> Result<Self> {
        let study = |model, m, gamma| {
            let params =
                Params { k: 2, m, gamma, nodes: PROTOCOL_PEERS, seed, ..Params::default() };
            Study {
                overhead: false,
                runs,
                ..Settings { params, ..Settings::default() }.study(model)
            }
        };
        let simulate = |study, loss| {
            let conditions = Conditions { loss, ..Conditions::default() };
            Simulation { study, conditions, turnover: None }
                .measure(&progress.part(0.25))
                .map(|(result, _)| result)
        };
        let pure = gamma_pure(2, 10).expect("the cutoff is above 3k");
        Ok(Self {
            first_responders: [
                simulate(study(Model::Sra, 10, pure), 0.0)?,
                simulate(study(Model::Sda, 10, pure), 0.0)?,
            ],
            ba: study(Model::Ba, 10, pure).run(&progress.part(0.0))?,
            lossy_sra: simulate(study(Model::Sra, 20, 3.0), LOSS)?,
            lossy_sda: simulate(study(Model::Sda, 20, 3.0), LOSS)?,
        })
    }
}

pub(super) fn claims(simulations: &Simulations) -> Vec<Claim> {
    let hits = |result: &Measured| result.hits(Search::Nf, Search::Nf.reference_ttl()).value;
    let gains =
        simulations.first_responders.each_ref().map(|Simulated { by_messages, ideal, .. }| {
            let [real, hoped] = [by_messages, ideal]
                .map(|result| 100.0 * (hits(result) / hits(&simulations.ba) - 1.0));
            Case {
                measured: format!("{}, NF: {real:+.0}% (ideal {hoped:+.0}%)", ideal.subject),
                passes: real > 0.0,
            }
        });
    let gamma = |result: &Measured| result.fit.as_ref().map_or(f64::NAN, |fit| fit.gamma);
    let gamma_text = |Simulated { by_messages, ideal, .. }: &Simulated| {
        format!("{}: γ = {:.2} (ideal {:.2})", ideal.subject, gamma(by_messages), gamma(ideal))
    };
    let shift = |result: &Simulated| (gamma(&result.by_messages) - gamma(&result.ideal)).abs();
    let right = 100.0 * simulations.lossy_sda.right_count_share.unwrap_or(0.0);
    vec![
        Claim::judge(
            "Alg. 1",
            "When joiners link to whoever answers first, SRA and SDA still beat BA at m = 10 and γ_pure",
            "up to +12%",
            "more peers reached than with BA",
            gains,
        ),
        Claim::judge(
            "Sec. 5",
            "Lost messages throw SDA off its γ, but not SRA",
            "may not be robust",
            "at 1% loss, γ moves by over 0.15 for SDA only",
            [
                Case {
                    measured: format!(
                        "{}, {right:.0}% of peers count the joins correctly",
                        gamma_text(&simulations.lossy_sda)
                    ),
                    passes: shift(&simulations.lossy_sda) > FRAIL_SHIFT,
                },
                Case {
                    measured: gamma_text(&simulations.lossy_sra),
                    passes: shift(&simulations.lossy_sra) <= FRAIL_SHIFT,
                },
            ],
        ),
    ]
}
