//! The paper's claims about search. FL is read at TTL 4, NF and RW at TTL 8.

use super::{Case, Claim, Evidence, SEARCH_CUTOFFS};
use crate::base::text;
use crate::growth::Model::{self, Ba, Gaian, Hapa, Sda, Sra};
use crate::measure::Mean;
use crate::measure::Search::{self, Fl, Nf, Rw};

#[derive(Clone, Copy)]
enum Trend {
    Rising,
    Falling,
}

pub(super) fn claims(evidence: &Evidence) -> Vec<Claim> {
    let mut claims = about_sra(evidence);
    claims.extend(against_rivals(evidence));
    claims
}

fn reference_hits(evidence: &Evidence, model: Model, m: u32, gamma: f64, search: Search) -> Mean {
    evidence.searched(model, m, gamma).hits(search, search.reference_ttl())
}

fn shown(mean: Mean) -> String {
    text::mean(mean.value)
}

/// Fig. 3: how SRA's hits follow γ and m.
fn about_sra(evidence: &Evidence) -> Vec<Claim> {
    let hits = |m, gamma, search| reference_hits(evidence, Sra, m, gamma, search);
    let apart = evidence.apart();
    let trend = |search: Search, trend: Trend| {
        SEARCH_CUTOFFS.map(|m| {
            let series = Evidence::search_exponents(m).map(|gamma| hits(m, gamma, search));
            let steady = series.windows(2).all(|pair| match trend {
                Trend::Rising => pair[1].beats(pair[0]),
                Trend::Falling => pair[0].beats(pair[1]),
            });
            Case { measured: format!("m = {m}: {}", series.map(shown).join(", ")), passes: steady }
        })
    };
    let lower_cutoff = [Nf, Rw].map(|search| {
        let [low, high] = SEARCH_CUTOFFS.map(|m| hits(m, 3.0, search));
        Case {
            measured: format!("{}: {} against {}", search.short(), shown(low), shown(high)),
            passes: low.beats(high),
        }
    });
    vec![
        Claim::judge(
            "Fig. 3",
            "With SRA, flooding reaches more peers as γ rises",
            "more",
            apart,
            trend(Fl, Trend::Rising),
        ),
        Claim::judge(
            "Fig. 3",
            "With SRA, NF reaches fewer peers as γ rises",
            "fewer",
            apart,
            trend(Nf, Trend::Falling),
        ),
        Claim::judge(
            "Fig. 3",
            "With SRA, RW reaches fewer peers as γ rises",
            "fewer",
            apart,
            trend(Rw, Trend::Falling),
        ),
        Claim::judge(
            "Fig. 3",
            "NF and RW reach more peers at m = 10 than at m = 50",
            "better",
            apart,
            lower_cutoff,
        ),
    ]
}

/// Fig. 4: how the models rank.
fn against_rivals(evidence: &Evidence) -> Vec<Claim> {
    let hits = |model, m, gamma, search| reference_hits(evidence, model, m, gamma, search);
    let apart = evidence.apart();
    let lowest = |m| Evidence::search_exponents(m)[0];
    let best_of = |models: &[Model], m, gamma, search| {
        let entries = models.iter().map(|&model| (model, hits(model, m, gamma, search)));
        entries.max_by(|(_, a), (_, b)| a.value.total_cmp(&b.value)).expect("models are given")
    };
    let floods_best = |rivals: &[Model]| {
        SEARCH_CUTOFFS.map(|m| {
            let ours = hits(Sra, m, 3.5, Fl);
            let (rival, theirs) = best_of(rivals, m, 3.5, Fl);
            Case {
                measured: format!("m = {m}: {} against {rival} {}", shown(ours), shown(theirs)),
                passes: ours.beats(theirs),
            }
        })
    };
    let gain = |m, expected: f64| {
        [Nf, Rw].map(|search| {
            let (_, theirs) = best_of(&[Ba, Gaian], m, lowest(m), search);
            let [sra, sda] = [Sra, Sda].map(|model| {
                100.0 * (hits(model, m, lowest(m), search).value / theirs.value - 1.0)
            });
            let is_near = [sra, sda].iter().all(|gain| (gain - expected).abs() <= 3.0);
            Case {
                measured: format!("{}: SRA {sra:+.1}%, SDA {sda:+.1}%", search.short()),
                passes: is_near,
            }
        })
    };
    let hapa_last = SEARCH_CUTOFFS.map(|m| {
        let hapa = hits(Hapa, m, 3.0, Nf);
        let others = [Sra, Sda, Ba, Gaian].map(|model| hits(model, m, lowest(m), Nf));
        let next = others.iter().fold(f64::INFINITY, |least, other| least.min(other.value));
        Case {
            measured: format!(
                "m = {m}, γ_pure: {} against {} or more",
                shown(hapa),
                text::mean(next)
            ),
            passes: others.iter().all(|other| other.beats(hapa)),
        }
    });
    vec![
        Claim::judge(
            "Fig. 4",
            "At γ = 3.5, flooding reaches more peers with SRA than with BA, HAPA or Gaian",
            "best",
            apart,
            floods_best(&[Ba, Hapa, Gaian]),
        ),
        Claim::judge(
            "Fig. 4",
            "At γ = 3.5, flooding reaches more peers with SRA than with SDA",
            "SDA is second",
            apart,
            floods_best(&[Sda]),
        )
        .at_the_edge(),
        Claim::judge(
            "Fig. 4",
            "At m = 10 and γ_pure, SRA and SDA beat BA and Gaian in NF and RW",
            "up to +12%",
            "within 3 percentage points",
            gain(10, 12.0),
        ),
        Claim::judge(
            "Fig. 4",
            "At m = 50, SRA and SDA do about as well as BA and Gaian in NF and RW",
            "similar",
            "within 3 percentage points",
            gain(50, 0.0),
        ),
        Claim::judge("Fig. 4", "NF reaches the fewest peers with HAPA", "worst", apart, hapa_last),
    ]
}
