//! One moment after a crash: its messages on the network, and the same in words.

use ratatui::prelude::*;

use super::stage::{Stage, legend, put};
use crate::base::text::{duration, plural};
use crate::growth::Model;
use crate::protocol::turnover::{CrashReplay, RedialStep, Transmission};
use crate::tui::theme::{BAD, GOOD, KEY, PLAIN, ink};
use crate::tui::widgets::{partway, wrap};

/// So many of a walk's latest hops are drawn.
const TRAIL: usize = 3;

pub struct CrashScene<'a> {
    pub model: Model,
    pub replay: &'a CrashReplay,
    /// In ms since the crash.
    pub time: f64,
}

impl CrashScene<'_> {
    fn is_noticed(&self) -> bool {
        self.time >= self.replay.noticed
    }

    /// What has been sent for one peer's redial so far.
    fn sent_for(&self, dialler: u32) -> impl DoubleEndedIterator<Item = &Transmission> {
        self.replay
            .tape
            .iter()
            .filter(move |sent| sent.dialler == dialler && sent.leaves <= self.time)
    }

    /// The message by which a dialler took its new link, once it has one.
    fn commit(&self, dialler: u32) -> Option<&Transmission> {
        self.sent_for(dialler).find(|sent| sent.step == RedialStep::Commit)
    }

    pub fn draw(&self, stage: &Stage, buffer: &mut Buffer) {
        let CrashReplay { victim, callers, others, .. } = self.replay;
        let mut dots = stage.links(|peer| peer != *victim);
        let mut signs: Vec<_> =
            (0..stage.cells.len() as u32).map(|peer| (peer, "•", PLAIN)).collect();
        if !self.is_noticed() {
            for &neighbour in callers.iter().chain(others) {
                dots.line(stage.dot(*victim), stage.dot(neighbour), 1, BAD);
            }
        }
        for &dialler in callers {
            if let Some(commit) = self.commit(dialler) {
                dots.line(stage.dot(dialler), stage.dot(commit.to), 1, KEY);
                signs.push((commit.to, "◉", KEY));
                continue;
            }
            for sent in self.sent_for(dialler).rev().take(TRAIL) {
                let way =
                    (self.time - sent.leaves) / (sent.arrives - sent.leaves).max(f64::MIN_POSITIVE);
                let from = stage.dot(sent.from);
                let style = if sent.step == RedialStep::Offer { GOOD } else { ink(self.model) };
                dots.line(from, partway(from, stage.dot(sent.to), way.clamp(0.1, 1.0)), 1, style);
            }
            if let Some(latest) = self.sent_for(dialler).next_back() {
                signs.push((latest.from, "○", ink(self.model).bold()));
            }
        }
        dots.draw(buffer);
        signs.extend(callers.iter().map(|&dialler| (dialler, "★", KEY)));
        signs.push((*victim, "✗", BAD));
        for (peer, sign, style) in signs {
            put(stage.cells[peer as usize], sign, style, buffer);
        }
        stage.label_hubs(buffer);
    }

    pub fn legend(&self) -> Line<'static> {
        legend(&[
            ("✗", BAD, "crashed"),
            ("★", KEY, "redials"),
            ("○", ink(self.model), "walk"),
            ("◉", KEY, "new link"),
        ])
    }

    pub fn story(&self, width: u16) -> Vec<Line<'static>> {
        let CrashReplay { victim, callers, others, noticed, .. } = self.replay;
        if !self.is_noticed() {
            let text = format!(
                "Peer #{victim} has crashed. Its {} will notice that after {}. Press p to play, or Space to step.",
                plural((callers.len() + others.len()) as u64, "neighbour"),
                duration(*noticed)
            );
            return wrap("", &text, PLAIN, width);
        }
        let rule = format!("The peers that made a link to #{victim} look for a new neighbour.");
        let mut lines = wrap("", &rule, PLAIN, width);
        for &dialler in callers {
            lines.extend(wrap("★ ", &self.progress(dialler), PLAIN, width));
        }
        lines
    }

    fn progress(&self, dialler: u32) -> String {
        let hops =
            self.sent_for(dialler).filter(|sent| sent.step == RedialStep::Hop).count() as u64;
        let after =
            if hops == 0 { String::new() } else { format!(" after {}", plural(hops, "hop")) };
        let hops = plural(hops, "hop");
        if let Some(commit) = self.commit(dialler) {
            return format!("#{dialler} linked to #{}{after}.", commit.to);
        }
        let Some(latest) = self.sent_for(dialler).next_back() else {
            return format!("#{dialler} waits.");
        };
        let is_last = self.replay.tape.iter().rfind(|sent| sent.dialler == dialler) == Some(latest);
        match latest.step {
            _ if is_last && latest.arrives <= self.time => {
                format!("#{dialler} has found no peer{after}.")
            }
            RedialStep::Request => {
                format!("#{dialler} sends its request to #{}, a random peer.", latest.to)
            }
            RedialStep::Hop => {
                format!("#{dialler}'s request walks on to #{}: {hops} so far.", latest.to)
            }
            RedialStep::Offer => {
                format!("#{} accepts #{dialler}, and reserves a link.", latest.from)
            }
            RedialStep::Nobody => format!("#{dialler}'s walk found nobody, so it will try again."),
            RedialStep::Commit | RedialStep::Release => {
                format!("#{dialler} turns #{}'s offer down.", latest.to)
            }
        }
    }
}
