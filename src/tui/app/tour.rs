//! A tour for someone who has not read the paper.

use super::App;
use crate::base::{Error, Result};
use crate::experiment::{Setting, Settings};
use crate::growth::Model;
use crate::theory::Params;
use crate::tui::tabs;

pub struct Stop {
    pub title: &'static str,
    /// What to look at.
    pub look: &'static str,
    /// What to try.
    pub attempt: &'static str,
    tab: &'static str,
    /// The chosen panel, which a small screen is sure to show.
    panel: usize,
    field: Setting,
    m: u32,
    gamma: f64,
    /// The step that a tab which plays goes to.
    step: Option<u32>,
}

const FIRST: Stop = Stop {
    title: "Three numbers",
    look: "Each peer that joins makes k links, and none accepts more than m. The share of peers with i links should fall as i^−γ.",
    attempt: "← and → change m; the green stretch of each slider is feasible.",
    tab: "Feasibility",
    panel: 1,
    field: Setting::M,
    m: 50,
    gamma: 3.0,
    step: None,
};

pub const STOPS: [Stop; 8] = [
    FIRST,
    Stop {
        title: "Not every γ is possible",
        look: "A low γ asks for more well-linked peers than the joins can supply. The share left for the cutoff turns negative.",
        attempt: "f applies the nearest fix, and u undoes it.",
        panel: 0,
        field: Setting::Gamma,
        gamma: 2.2,
        ..FIRST
    },
    Stop {
        title: "Two ways to hit the target",
        look: "SRA draws a number for each link and looks up a degree in the v ranges. SDA reads the degrees from a fixed list.",
        attempt: "Shift-→ raises γ: the ranges of the high degrees widen.",
        panel: 0,
        field: Setting::Gamma,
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
        attempt: "x floods a query, n forwards it k ways, and w sends one walker.",
        tab: "Growth",
        panel: 0,
        step: Some(145),
        ..FIRST
    },
    Stop {
        title: "Who wins",
        look: "The bars rank five models by the peers that a query reaches. The winner at flooding comes last in the other two.",
        attempt: "P pins these results. Then Shift-← lowers m: see who gains.",
        tab: "Compare",
        panel: 0,
        ..FIRST
    },
    Stop {
        title: "γ is a dial",
        look: "Of these five, only SRA and SDA choose their γ. Flooding wants it high, and the thriftier searches want it low.",
        attempt: "c chooses a search, and a adopts its best γ.",
        tab: "Tuning",
        panel: 0,
        field: Setting::Gamma,
        m: 10,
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

impl App {
    /// Starts the tour, goes on, or ends it after the last stop.
    pub(super) fn tour_on(&mut self) -> Result<()> {
        match self.tour.as_ref().map_or(0, |tour| tour.stop + 1) {
            next if next < STOPS.len() => self.visit(next),
            _ => self.end_tour(),
        }
    }

    pub(super) fn tour_back(&mut self) -> Result<()> {
        match self.tour.as_ref().map(|tour| tour.stop) {
            None => Err(Error::invalid("no tour is under way; t starts it")),
            Some(0) => Err(Error::invalid("this is the first stop; Esc ends the tour")),
            Some(stop) => self.visit(stop - 1),
        }
    }

    pub(super) fn end_tour(&mut self) -> Result<()> {
        let Some(Tour { settings, pinned, tab, .. }) = self.tour.take() else { return Ok(()) };
        self.cx.adopt(Settings { graph: self.cx.settings.graph.clone(), ..settings })?;
        self.cx.pinned = pinned;
        self.show(tab);
        self.cx.announce(
            "the tour is over and your settings are back; u returns to the tour's".into(),
        );
        Ok(())
    }

    fn visit(&mut self, index: usize) -> Result<()> {
        let stop = &STOPS[index];
        let cx = &mut self.cx;
        let pinned = cx.pinned.take();
        let begun = || Tour { stop: index, settings: cx.settings.clone(), pinned, tab: self.shown };
        self.tour.get_or_insert_with(begun).stop = index;
        let params = Params { m: stop.m, gamma: stop.gamma, ..Params::default() };
        cx.adopt(Settings {
            params,
            graph: cx.settings.graph.clone(),
            ..Settings::for_application()
        })?;
        cx.focus = Model::Sra;
        let tab = self.tabs.iter().position(|tab| tab.about().name == stop.tab);
        let tab = tab.expect("the tour visits tabs that exist");
        // The stop speaks of the tab's first view.
        self.tabs[tab] = tabs::all().swap_remove(tab);
        self.show(tab);
        self.cx.panel = stop.panel;
        self.field = stop.field;
        self.log_shown = false;
        match stop.step {
            Some(number) => self.tabs[self.shown].answer(&mut self.cx, &number.to_string()),
            None => Ok(()),
        }
    }
}
