//! A tour for someone who has not read the paper.

use crate::base::{Result, units::Bytes};
use crate::experiment::{Setting, Settings};
use crate::growth::Model;
use crate::theory::Params;
use crate::tui::context::Context;

pub struct Stop {
    pub title: &'static str,
    /// What to look at.
    pub look: &'static str,
    /// What to try.
    pub attempt: &'static str,
    pub(super) tab: &'static str,
    pub(super) view: usize,
    /// The chosen panel, which a small screen is sure to show.
    pub(super) panel: usize,
    pub(super) selected: Setting,
    m: u32,
    gamma: f64,
    message: Bytes,
    /// The step that a tab which plays goes to.
    pub(super) step: Option<u32>,
}

const FIRST: Stop = Stop {
    title: "Three numbers",
    look: "Each peer that joins makes k links, and none accepts more than m. The share of peers with i links should fall as i^−γ.",
    attempt: "← and → change m; the green stretch of each slider is feasible.",
    tab: "Feasibility",
    view: 0,
    panel: 1,
    selected: Setting::M,
    m: 50,
    gamma: 3.0,
    message: Bytes(100_000),
    step: None,
};

pub const STOPS: [Stop; 9] = [
    FIRST,
    Stop {
        title: "Not every γ is possible",
        look: "A low γ asks for more well-linked peers than the joins can supply. The share left for the cutoff turns negative.",
        attempt: "f applies the nearest fix, and u undoes it.",
        panel: 0,
        selected: Setting::Gamma,
        gamma: 2.2,
        ..FIRST
    },
    Stop {
        title: "Two ways to hit the target",
        look: "SRA, the semi-randomised algorithm, draws the degree of each peer to link to. SDA, the semi-deterministic one, reads it from a list.",
        attempt: "Shift-→ raises γ: the ranges of the high degrees widen.",
        panel: 0,
        selected: Setting::Gamma,
        m: 10,
        gamma: 2.5,
        ..FIRST
    },
    Stop {
        title: "One join at a time",
        look: "The star is the newest peer. Its links go to peers of the degrees that it drew; the panel on the right says why.",
        attempt: "Space adds a peer, p plays, and ] shows another model.",
        tab: "Growth",
        panel: 0,
        m: 10,
        gamma: 2.5,
        step: Some(12),
        ..FIRST
    },
    Stop {
        title: "Hubs speed up a search",
        look: "A few peers have become hubs. A query that reaches one spreads to dozens of peers in a single hop.",
        attempt: "x floods a query, n sends it k ways at each hop, and w walks it.",
        tab: "Growth",
        panel: 0,
        step: Some(145),
        ..FIRST
    },
    Stop {
        title: "Who wins",
        look: "A ★ marks the best of each row. SDA holds the law best. The winner at flooding comes last in the other two searches.",
        attempt: "P pins these results. Then Shift-← lowers m: see who gains.",
        tab: "Compare",
        panel: 0,
        ..FIRST
    },
    Stop {
        title: "γ is a dial",
        look: "Of these five, only SRA and SDA choose their γ. Flooding wants it high, and the other two searches want it low.",
        attempt: "c chooses a search, and a adopts its best γ.",
        tab: "Tuning",
        panel: 0,
        selected: Setting::Gamma,
        m: 10,
        ..FIRST
    },
    Stop {
        title: "What a cutoff buys",
        look: "Hubs speed up this small message, so a fairly high cutoff is best. But a hub sends its copies one by one, which holds up a large message.",
        attempt: "Shift-→ twice makes it 100 kB: the best cutoff (★) drops.",
        tab: "Tuning",
        view: 1,
        panel: 2,
        selected: Setting::Message,
        message: Bytes(1000),
        ..FIRST
    },
    Stop {
        title: "Peers leave",
        look: "Half the peers leave. With repair the overlay stays whole and keeps its γ; without it (grey), queries reach ever fewer.",
        attempt: "v attacks the hubs. Afterwards, : finds any action by name.",
        tab: "Churn",
        panel: 2,
        m: 20,
        gamma: 2.5,
        step: Some(0),
        ..FIRST
    },
];

/// A tour under way.
pub struct Tour {
    /// The index of the present stop.
    pub stop: usize,
    /// What the user had, which comes back at the end.
    settings: Settings,
    pinned: Option<Settings>,
    tab: usize,
}

impl Tour {
    /// Puts aside what the user has, who is on the tab with this index.
    pub(super) fn begin(cx: &Context, tab: usize) -> Self {
        Self { stop: 0, settings: cx.settings.clone(), pinned: cx.pinned.clone(), tab }
    }

    /// Adopts a stop's settings, and returns the stop for its tab to be shown.
    pub(super) fn go_to(&mut self, index: usize, cx: &mut Context) -> Result<&'static Stop> {
        self.stop = index;
        let stop = &STOPS[index];
        cx.pinned = None;
        let params = Params { m: stop.m, gamma: stop.gamma, ..Params::default() };
        let mut settings =
            Settings { params, graph: cx.settings.graph.clone(), ..Settings::for_application() };
        settings.broadcast.message = stop.message;
        cx.adopt(settings)?;
        cx.focus = Model::Sra;
        Ok(stop)
    }

    /// Gives back what the user had, and returns the index of the tab that they were on.
    pub(super) fn end(self, cx: &mut Context) -> Result<usize> {
        cx.adopt(Settings { graph: cx.settings.graph.clone(), ..self.settings })?;
        cx.pinned = self.pinned;
        cx.announce("the tour is over, and your settings are back".into());
        Ok(self.tab)
    }
}
