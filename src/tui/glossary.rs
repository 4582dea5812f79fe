//! The words on the screens, each with its meaning.

pub struct Term {
    pub word: &'static str,
    pub meaning: &'static str,
    /// Its formula, if the paper gives one.
    pub formula: Option<Formula>,
}

pub struct Formula {
    /// Where it stands in the paper, such as `equation 14`.
    pub place: &'static str,
    text: &'static str,
}

impl Term {
    /// Its meaning, and its formula on a line of its own.
    pub fn in_full(&self) -> String {
        match &self.formula {
            Some(Formula { place, text }) => {
                format!("{} The paper's {place}:\n{text}", self.meaning)
            }
            None => self.meaning.into(),
        }
    }

    const fn by(self, place: &'static str, text: &'static str) -> Self {
        Self { formula: Some(Formula { place, text }), ..self }
    }
}

/// The words that every tab shows or takes for granted.
pub const EVERYWHERE: [&str; 9] =
    ["overlay", "degree", "k", "m", "γ", "n", "target", "feasible", "seed"];

/// The terms for these words, in their order.
pub fn terms<'a>(words: &'a [&str]) -> impl Iterator<Item = &'static Term> + 'a {
    words.iter().filter_map(|word| TERMS.iter().find(|term| term.word == *word))
}

const fn term(word: &'static str, meaning: &'static str) -> Term {
    Term { word, meaning, formula: None }
}

pub const TERMS: &[Term] = &[
    term("overlay", "The network of links that peers keep to each other."),
    term("degree", "The number of links that a peer has. A peer with many is a hub."),
    term("k", "The number of links that each peer makes when it joins."),
    term("m", "The cutoff. No peer accepts more links than this."),
    term(
        "γ",
        "The exponent of the power law: the share of peers with i links is proportional to 1/i^γ. The higher γ is, the faster that share falls.",
    ),
    term("n", "The number of peers in the finished overlay."),
    term("target", "The share of peers that k, m and γ ask for at each degree."),
    term(
        "feasible",
        "An overlay with this k, m and γ can exist. Each slider is solid green where that holds.",
    ),
    term("seed", "It fixes the random numbers, so the same seed gives the same overlay."),
    term("joiner", "The peer that is joining."),
    term("first peers", "Growth starts from 2k + 1 peers that are all linked to each other."),
    term(
        "mix",
        "The joiners that make more than k links. With 20%:4, a fifth of them make 4. That raises K, the mean links of a joiner, and so allows a lower γ.",
    ),
    term("γ_min", "The lowest γ that is feasible with this k and m. Below it, the exponent check fails.")
        .by("equation 13", "2k·Σ i^−γ ≥ Σ i^(1−γ), summed over i from k to m−1"),
    term(
        "γ_pure",
        "The γ at which the share of peers at the cutoff follows the power law too. At a higher γ, peers pile up at the cutoff.",
    ).by("equation 6", "(m−2k)/m^γ = Σ (2k−i)/i^γ, summed over i from k to m−1"),
    term("m_max", "The highest cutoff that is feasible with this k and γ."),
    term("f_i", "The share of the peers that should have degree i. With a mix, 2K takes the place of 2k.")
        .by("equations 7 and 8", "f_i = (m−2k) / (i^γ·Σ (m−j)/j^γ), over j from k to m−1\nf_m = 1 − (f_k + … + f_(m−1))"),
    term("a_i", "The flow: how many peers one join lifts from degree i to i+1, on average. With a mix, the share of joiners that make more than i links is taken off.")
        .by("equations 10 to 12", "a_i = 1 − (f_k + … + f_i), so that a_(m−1) = f_m"),
    term("v_i", "The end of degree i's v range. With a mix, K takes the place of k.")
        .by("equation 14", "v_i = v_(i−1) + a_i/k, starting from v_(k−1) = 0"),
    term(
        "v range",
        "The numbers from 0 to 1 are cut into one range for each degree. SRA draws a number, and links to a peer of that range's degree.",
    ),
    term(
        "SDA's list",
        "The degrees that each joiner links to under SDA. Any peer can work it out from k, m and γ, by keeping the surplus of each degree small.",
    ),
    term(
        "surplus",
        "How many more peers have a degree than the target asks for. A link moves one peer up by one degree, and SDA picks the move that fits the target best.",
    ),
    term("free", "A peer is free if it is below the cutoff and the joiner has not chosen it yet."),
    term(
        "fallback",
        "No free peer has the degree that was drawn, so the joiner takes a nearby degree, looking towards 2k first.",
    ),
    term(
        "fitted γ",
        "The exponent of the power law that fits an overlay's degrees best. It varies from run to run, and ± gives its 95% interval. A * says that an exponential law fits better, and a † that the model clearly misses the γ that it aims at.",
    ),
    term(
        "χ², KS",
        "Two measures of how far the degrees are from the fitted law, so lower is better. Rare degrees weigh heavily in χ². It is high for SRA, which never corrects their counts.",
    ),
    term(
        "off target",
        "The least share of the peers whose degree would have to change for the overlay to meet the target. Only SRA, SDA and two extra models aim at it.",
    ),
    term("flooding", "A search in which each peer passes the query to all its neighbours."),
    term("NF", "Normalised flooding: each peer passes the query to k random neighbours."),
    term(
        "RW",
        "Random walk: one copy of the query wanders, and takes one step for each message that NF sends.",
    ),
    term(
        "TTL",
        "Time to live: the most hops of a flood. A random walk takes as many steps as NF sends messages at that TTL. Charts go up to the max TTL, and each search is ranked at a TTL of its own. Until you move it, that TTL goes down (↓) where a model would reach 90% of the peers, or find the item as often.",
    ),
    term("hit rate", "The share of the peers that a query reaches."),
    term(
        "copies",
        "How many random peers hold the item that a query looks for. With more than one, searches are judged by the chance to find it.",
    ),
    term(
        "queries",
        "How many peers send a query for the measurement. With auto, all of them flood unless n is large, and enough use NF and RW for a precision of about 1%. With several runs, Tuning and broadcasts take fewer in each.",
    ),
    term(
        "runs",
        "How many overlays are grown of each model. With auto, there are 10, or fewer for large overlays.",
    ),
    term("tie", "A difference so small that chance could explain it. It is also written ≈."),
    term(
        "pin",
        "P keeps the present results in grey, and shows how later ones differ. A ? means that there is only one run, and ≈pin means no real change.",
    ),
    term("announce", "The flood by which a joiner asks for peers."),
    term("replies", "The answers to a joiner, counted at every hop back."),
    term("walk", "The hops of a joiner that wanders from peer to peer instead of flooding."),
    term("load", "The number of messages that a peer sends for an average query."),
    term(
        "broadcast",
        "One message that every peer passes on to its neighbours, until all have it.",
    ),
    term(
        "fast peers",
        "The share of the peers that upload at the fast rate. sftui assumes that they are the best-linked ones, which is the best case for hubs.",
    ),
    term(
        "ideal",
        "An ideal overlay is grown with a view of all peers. Tab 8 grows one by messages instead, as real peers would.",
    ),
    term(
        "distance",
        "The number of hops between two peers. The diameter is the greatest distance.",
    ),
    term(
        "clustering",
        "The share of the pairs of a peer's neighbours that are linked to each other.",
    ),
    term(
        "assortativity",
        "It is above 0 if hubs link to hubs, and below 0 if they link to small peers.",
    ),
    term("component", "A part of the overlay in which every peer can reach every other."),
    term("repair", "The neighbours of a peer that leaves each replace the link that they lost."),
    term("redial", "A peer that loses a link which it made finds a new peer to link to."),
    term("turnover", "The time in which n peers crash and n others join."),
    term(
        "power law",
        "The share of peers with i links falls as i^−γ. An overlay whose degrees do so is called scale-free.",
    ),
    term("latency", "The time that a message takes to cross one link."),
    term(
        "attack",
        "The peers with the most links are removed first. In a random failure, any peers are.",
    ),
    term("event", "One peer leaves or joins."),
    term("retries", "How often a joiner had to ask again, added up over all runs."),
    term(
        "know n",
        "SDA's peers count the joins to know the size of the overlay. A lost message makes a count wrong.",
    ),
    term("session", "How long a peer stays, on average, before it crashes."),
    term(
        "connected",
        "The share of the peers that are in the largest part of the overlay which still hangs together.",
    ),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tabs_use_every_term_and_no_other() {
        let tabs = crate::tui::tabs::all();
        let views = tabs.iter().flat_map(|tab| tab.views());
        let used: Vec<_> = views.flat_map(|view| view.terms).chain(&EVERYWHERE).copied().collect();
        for word in &used {
            assert_eq!(terms(&[word]).count(), 1, "{word} is not explained");
        }
        for Term { word, .. } in TERMS {
            assert!(used.contains(word), "{word} is on no screen");
        }
    }
}
