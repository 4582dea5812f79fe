//! The paper's claims about the cost of a join, in messages per peer at γ = 3.

use super::{Case, Claim, Evidence, SEARCH_CUTOFFS};
use crate::experiment::Cost;
use crate::growth::Model::{self, Ba, Gaian, Hapa, Sda, Sra};
use crate::measure::Mean;

pub(super) fn claims(evidence: &Evidence) -> Vec<Claim> {
    let cost = |model, m| evidence.searched(model, m, 3.0).final_cost();
    // The cases are the cutoffs. In each, every model of a group must cost less than the next group's.
    let ordered = |groups: &[&[Model]], part: fn(Cost) -> Mean| {
        SEARCH_CUTOFFS.map(|m| {
            let shown = |&model: &Model| {
                let cost = cost(model, m);
                format!("{model} {:.2}n", part(cost).value / f64::from(cost.nodes))
            };
            let below = |pair: &[&[Model]]| {
                pair[0].iter().all(|&low| {
                    pair[1].iter().all(|&high| part(cost(high, m)).beats(part(cost(low, m))))
                })
            };
            let listed: Vec<_> = groups.concat().iter().map(shown).collect();
            Case {
                measured: format!("m = {m}: {}", listed.join(", ")),
                passes: groups.windows(2).all(below),
            }
        })
    };
    let same = SEARCH_CUTOFFS.map(|m| {
        let ratio = cost(Sra, m).total.value / cost(Sda, m).total.value;
        Case {
            measured: format!("m = {m}: SRA costs {ratio:.2} times as much"),
            passes: (ratio - 1.0).abs() <= 0.05,
        }
    });
    let apart = evidence.apart();
    vec![
        Claim::judge(
            "Fig. 5",
            "SRA and SDA need the fewest replies",
            "SRA, SDA < Gaian < BA",
            apart,
            ordered(&[&[Sra, Sda], &[Gaian], &[Ba]], |cost| cost.replies),
        ),
        Claim::judge(
            "Fig. 5",
            "Counting all messages, a join costs less with SRA and SDA than with Gaian or BA",
            "smallest overhead",
            apart,
            ordered(&[&[Sra, Sda], &[Gaian, Ba]], |cost| cost.total),
        ),
        Claim::judge(
            "Fig. 5",
            "Counting all messages, a join costs less with SRA and SDA than with HAPA",
            "smallest overhead",
            apart,
            ordered(&[&[Sra, Sda], &[Hapa]], |cost| cost.total),
        )
        .at_the_edge(),
        Claim::judge(
            "Fig. 5",
            "A join costs the same with SDA as with SRA",
            "same",
            "totals within 5%",
            same,
        ),
    ]
}
