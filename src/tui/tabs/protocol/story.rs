//! One moment of a join, in words.

use ratatui::prelude::*;

use super::scene::Scene;
use crate::base::text::{count, plural};
use crate::protocol::{Kind, Sent};
use crate::tui::theme::{BAD, FAINT, GOOD, PLAIN};
use crate::tui::widgets::wrap;

impl Scene<'_> {
    /// What has been sent so far, and what is going on.
    pub fn story(&self, width: u16) -> Vec<Line<'static>> {
        let on_links = || self.sent().filter(|sent| sent.from.is_some() && sent.to.is_some());
        let number = |test: fn(&Sent) -> bool| on_links().filter(|sent| test(sent)).count() as u64;
        let tallies = [
            ("requests", number(|sent| sent.kind == Kind::Request), self.style(Kind::Request)),
            ("replies", number(|sent| matches!(sent.kind, Kind::Reply(_))), GOOD),
            ("hops", number(|sent| sent.kind == Kind::Step), self.style(Kind::Step)),
            ("lost", number(|sent| sent.is_lost), BAD),
        ];
        let entry = |(name, number, style): (&str, u64, Style)| {
            [
                Span::styled(format!("{name} "), FAINT),
                Span::styled(format!("{}  ", count(number)), style),
            ]
        };
        let entries: Vec<_> =
            tallies.into_iter().filter(|&(_, number, _)| number > 0).map(entry).collect();
        let mut lines: Vec<Line> = entries.chunks(2).map(|pair| pair.concat().into()).collect();
        lines.extend(wrap("", &self.doing(), PLAIN, width));
        let present = self.present().len();
        if present + usize::from(self.replay.joiner.is_some()) < self.replay.joined.len() {
            let others = format!("{present} peers have joined, and others are still joining.");
            lines.extend(wrap("", &others, FAINT, width));
        }
        lines
    }

    fn doing(&self) -> String {
        const REFUSED: &str =
            "A chosen peer is full by now. The joiner releases the others, waits, and asks again.";
        let is_refused = || self.arrived().any(|sent| sent.kind == Kind::Refusal);
        let is_retry = self.round() > 1;
        let latest = self.sent().rfind(|sent| sent.from.is_none()).map(|sent| sent.kind);
        let heard = self
            .arrived()
            .filter(|sent| sent.to.is_none() && matches!(sent.kind, Kind::Reply(_)))
            .count() as u64;
        let reached = plural(self.reached().len() as u64, "peer");
        let took = count(self.replay.ended.round() as u64);
        let chosen: Vec<_> = self.links().iter().map(|peer| format!("#{peer}")).collect();
        let chosen = chosen.join(", ");
        let again =
            if is_retry { "The joiner did not get all its links, and asks again. " } else { "" };
        match latest {
            _ if self.is_over() && self.replay.joiner.is_none() => {
                format!("After {took} ms it gave up, and left no link behind.")
            }
            _ if self.is_over() => format!("It joined after {took} ms, with links to {chosen}."),
            _ if self.replay.is_cut && self.sent().count() == self.replay.tape.len() => {
                "Further messages are too many to show.".into()
            }
            Some(Kind::Handshake) if is_refused() => REFUSED.into(),
            Some(Kind::Handshake) => {
                let anew = if is_retry { " again" } else { "" };
                format!("The joiner has chosen{anew}, and asks each of those peers to reserve a link.")
            }
            Some(Kind::Step) => {
                format!("{again}The request walks from peer to peer, and has visited {reached}. Each may accept it.")
            }
            _ if self.time == 0.0 => {
                "The joiner sends its request to one peer that it knows. Press p to play, or Space to step.".into()
            }
            _ if self.model.protocol().passes_on_every_reply() => format!(
                "{again}The flood has reached {reached}. The joiner waits for all replies, and has {heard} so far."
            ),
            _ => format!(
                "{again}The flood has reached {reached}. The joiner takes the first replies, and has {heard} so far."
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Progress;
    use crate::growth::Model;
    use crate::protocol::{Conditions, Replay, replay};
    use crate::theory::Params;

    /// Joins that overlap, under a cutoff so low that peers refuse.
    fn crowded(model: Model) -> impl Iterator<Item = Replay> {
        let conditions = Conditions { rate: Some(1000.0), ..Conditions::default() };
        (1..20).map(move |seed| {
            let params = Params { m: 6, nodes: 40, seed, ..Params::default() };
            replay(model, &params, &conditions, &Progress::default()).unwrap()
        })
    }

    #[test]
    fn a_refusal_is_told_from_when_it_arrives_until_the_next_round() {
        for model in [Model::Sra, Model::Random] {
            let refusal =
                |run: &Replay| run.tape.iter().find(|sent| sent.kind == Kind::Refusal).copied();
            let run = crowded(model).find(|run| refusal(run).is_some()).unwrap();
            let Sent { leaves, arrives, round, .. } = refusal(&run).unwrap();
            let told = |time| Scene { model, replay: &run, time }.doing();
            assert!(told(leaves).contains("reserve a link") && told(arrives).contains("is full"));
            let next = run.tape.iter().find(|sent| sent.round > round).unwrap();
            assert!(told(next.leaves).contains("again") && !told(next.leaves).contains("is full"));
        }
    }

    #[test]
    fn a_new_flood_starts_its_counts_afresh() {
        let second = |run: &Replay| run.tape.iter().find(|sent| sent.round == 2).copied();
        let run = crowded(Model::Ba).find(|run| second(run).is_some()).unwrap();
        let told =
            Scene { model: Model::Ba, replay: &run, time: second(&run).unwrap().leaves }.doing();
        assert!(told.contains("reached 0 peers") && told.contains("has 0 so far."), "{told}");
    }

    #[test]
    fn peers_appear_as_they_join_and_before_any_message_is_sent_to_them() {
        for run in crowded(Model::Sra) {
            let present = |time| Scene { model: Model::Sra, replay: &run, time }.present();
            assert_eq!(present(0.0).len(), 5, "no join is done within 35 ms");
            for sent in &run.tape {
                assert!(sent.to.is_none_or(
                    |peer| present(sent.leaves).contains(&peer) || Some(peer) == run.joiner
                ));
            }
        }
        let params = Params { nodes: 40, ..Params::default() };
        let calm =
            replay(Model::Sra, &params, &Conditions::default(), &Progress::default()).unwrap();
        assert_eq!(Scene { model: Model::Sra, replay: &calm, time: 0.0 }.present().len(), 39);
    }
}
