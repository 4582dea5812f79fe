//! Tuning's three views.

use crate::base::sort_floats;
use crate::experiment::{Setting, tuning::Knob};
use crate::measure::Search;
use crate::theory::Params;
use crate::tui::tabs::{About, SEARCH_SETTINGS, Tip, tips};

/// Every view has three charts.
pub const PANELS: usize = Search::ALL.len();

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum TuningView {
    /// Each search's hits against γ.
    #[default]
    Gamma,
    /// One model's hits, load and broadcast against m.
    Trade,
    /// Each search's hits against m.
    Cutoff,
}

const GAMMA: About = About {
    name: "Tuning",
    purpose: "This tab finds the γ at which each search reaches the most peers.",
    offered: SEARCH_SETTINGS,
    panels: PANELS,
    hints: &[
        ("a", "adopt"),
        (", .", "TTL"),
        ("v", "what a cutoff buys"),
        ("c", "search"),
        ("[ ]", "model"),
        ("P", "pin"),
        ("z", "zoom"),
    ],
    tips: &[
        Tip::Always("Press c to choose a search, and a to adopt its best value."),
        Tip::Always("Press v to see what a cutoff buys and what it costs."),
    ],
    terms: &["flooding", "NF", "RW", "TTL", "γ_min", "copies", "queries", "runs", "pin"],
};

const TRADE: About = About {
    purpose: "This view helps you choose a cutoff. A higher one lets a search reach more peers, but gives the hubs more work.",
    offered: &[
        Setting::K,
        Setting::M,
        Setting::Gamma,
        Setting::Nodes,
        Setting::Copies,
        Setting::Message,
        Setting::FastPeers,
        Setting::Upload,
        Setting::FastUpload,
        Setting::Latency,
        Setting::Seed,
        Setting::Runs,
        Setting::Ttl,
        Setting::Sources,
        Setting::Mix,
    ],
    hints: &[
        ("a", "adopt the ★"),
        (", .", "TTL"),
        ("v", "search by m"),
        ("c", "chart"),
        ("[ ]", "model"),
        ("P", "pin"),
        ("z", "zoom"),
    ],
    tips: &[
        Tip::Always("Press a to adopt the cutoff with the quickest broadcast."),
        Tip::If(
            |settings| settings.transfer().fast.is_none() && tips::message_is_large(settings),
            "Set fast peers to 10%, and see how the advice changes.",
        ),
        Tip::If(
            tips::message_is_large,
            "Lower the message to 1 kB, and a higher cutoff is the quickest.",
        ),
    ],
    terms: &[
        "load",
        "broadcast",
        "fast peers",
        "latency",
        "flooding",
        "TTL",
        "copies",
        "queries",
        "runs",
        "pin",
    ],
    ..GAMMA
};

const CUTOFF: About = About {
    purpose: "This view finds the cutoff at which each search reaches the most peers.",
    hints: &[
        ("a", "adopt"),
        (", .", "TTL"),
        ("v", "best γ"),
        ("c", "search"),
        ("[ ]", "model"),
        ("P", "pin"),
        ("z", "zoom"),
    ],
    tips: &[Tip::Always("Press c to choose a search, and a to adopt its best value.")],
    terms: &["flooding", "NF", "RW", "TTL", "copies", "queries", "runs", "pin"],
    ..GAMMA
};

impl TuningView {
    pub const ALL: [Self; 3] = [Self::Gamma, Self::Trade, Self::Cutoff];

    pub fn about(self) -> &'static About {
        match self {
            Self::Gamma => &GAMMA,
            Self::Trade => &TRADE,
            Self::Cutoff => &CUTOFF,
        }
    }

    pub fn knob(self) -> Knob {
        if self == Self::Gamma { Knob::Gamma } else { Knob::Cutoff }
    }

    /// The panel that is chosen at first. In the trade it is the broadcast.
    pub fn first_panel(self) -> usize {
        if self == Self::Trade { PANELS - 1 } else { 0 }
    }

    /// The knob's values to try, ascending.
    pub fn values(self, params: &Params) -> Vec<f64> {
        let mut values = self.knob().values(params);
        if self == Self::Trade {
            // The best cutoff for a large message lies a little above 3k.
            let low =
                [4 * params.k, 5 * params.k].into_iter().filter(|&cutoff| cutoff < params.nodes);
            values.extend(low.chain([params.m]).map(f64::from));
            sort_floats(&mut values);
            values.dedup();
        }
        values
    }
}
