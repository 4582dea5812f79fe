//! The list of searches, and running them all.

mod copies;
pub mod curve;
pub mod flood;
pub mod forward;
pub mod load;
mod loads;
mod normalised;
mod plan;
mod spec;
pub mod trace;
mod walk;

use std::ops::Index;

use serde::{Serialize, Serializer};

pub use copies::Copies;
pub use loads::{LoadPlan, Loads};
pub use plan::{SearchPlan, Sources};
pub use spec::Query;

use super::{Curve, Message};
use crate::base::{Progress, Result, memory, text};
use crate::graph::{Graph, Histogram};
use crate::theory::Limit;
use copies::Chances;
use spec::{SearchSpec, Session};

mod fl;
mod nf;
mod rw;

macro_rules! searches {
    ($($(#[$doc:meta])* $variant:ident => $module:ident,)*) => {
        /// A way to search an overlay.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Search {
            $($(#[$doc])* $variant,)*
        }

        impl Search {
            pub(crate) const ALL: [Self; [$(Self::$variant),*].len()] = [$(Self::$variant),*];

            fn spec(self) -> &'static SearchSpec {
                match self {
                    $(Self::$variant => &$module::SPEC,)*
                }
            }
        }
    };
}

searches! {
    /// Flooding: a query goes to all neighbours.
    Fl => fl,
    /// Normalised flooding: it goes to a few of them.
    Nf => nf,
    /// A random walk with as many steps as normalised flooding sends messages.
    Rw => rw,
}

impl Search {
    pub(crate) fn id(self) -> &'static str {
        self.spec().id
    }

    pub(crate) fn short(self) -> &'static str {
        self.spec().short
    }

    pub(crate) fn name(self) -> &'static str {
        self.spec().name
    }

    /// What a sentence calls it: its name if that is one word, and otherwise its abbreviation.
    pub(crate) fn label(self) -> &'static str {
        if self.name().contains(' ') { self.short() } else { self.name() }
    }

    pub(crate) fn heading(self) -> &'static str {
        self.spec().heading
    }

    /// Its name and its abbreviation, for a title.
    pub(crate) fn title(self) -> String {
        format!("{} ({})", text::capitalised(self.name()), self.short())
    }

    /// Such as "at TTL 4". A walk has no TTL of its own: it takes a step for each message of NF.
    pub(crate) fn at_ttl(self, ttl: u32) -> String {
        format!("at {}TTL {ttl}", if self == Self::Rw { "NF's " } else { "" })
    }

    pub(crate) fn reference_ttl(self) -> u32 {
        self.spec().reference_ttl
    }

    /// The copies of a query that a peer passes on, as a mean over the places where one arrives. A
    /// peer gets queries in proportion to its degree.
    pub(crate) fn copies_passed_on(self, degrees: &Histogram, fanout: u32) -> f64 {
        let most = if self.spec().has_fanout { fanout } else { u32::MAX };
        let mut arrivals: f64 = 0.0;
        let mut passed_on = 0.0;
        for &(degree, peers) in degrees.bins() {
            let links = f64::from(degree) * peers as f64;
            arrivals += links;
            passed_on += links * f64::from(degree.saturating_sub(1).min(most));
        }
        passed_on / arrivals.max(1.0)
    }

    pub(crate) fn trace(self, query: &Query) -> Vec<Vec<Message>> {
        (self.spec().trace)(query)
    }
}

/// How [`Graph::search`] searches. Start from the default, and set the fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchOptions {
    /// The most hops of a query, from 1 to 100. The default is 10.
    pub ttl: u32,
    /// Which nodes start a search.
    pub sources: Sources,
    /// How many neighbours normalised flooding forwards to. The default is 2; the paper uses k.
    pub fanout: u32,
    /// The same seed gives the same curves. The default is 1.
    pub seed: u64,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self { ttl: 10, sources: Sources::Auto, fanout: 2, seed: 1 }
    }
}

impl Graph {
    /// Runs every search.
    ///
    /// ```
    /// use sftui::{Graph, Search, SearchOptions};
    ///
    /// let ring = Graph::from_edges((0..9).map(|i| (i, (i + 1) % 9)))?;
    /// let mut options = SearchOptions::default();
    /// options.ttl = 3;
    /// assert_eq!(ring.search(&options)?[Search::Nf].hits, [0.0, 2.0, 4.0, 6.0]);
    /// # Ok::<(), sftui::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfRange`](crate::Error::OutOfRange) for a TTL, fan-out or count of sources past
    /// its limit, and [`Error::Invalid`](crate::Error::Invalid) past the available memory.
    pub fn search(
        &self,
        &SearchOptions { ttl, sources, fanout, seed }: &SearchOptions,
    ) -> Result<Searches> {
        Limit::TTL.require(ttl.into())?;
        Limit::FANOUT.require(fanout.into())?;
        if let Sources::Count(count) = sources {
            Limit::SOURCES.require(count.into())?;
        }
        memory::require(SearchPlan::bytes(self.nodes()))?;
        SearchPlan::new(ttl, sources, fanout).run(self, seed, &Progress::default())
    }
}

impl SearchPlan {
    /// Runs every search.
    pub fn run(&self, graph: &Graph, seed: u64, progress: &Progress) -> Result<Searches> {
        let progress = progress.part(1.0 / Search::ALL.len() as f64);
        let mut session = Session::new(graph, self, seed, progress);
        let copies = self.copies.among(graph.nodes())?;
        let chances = (copies > 1).then(|| Chances::new(copies, graph.nodes()));
        session.chances = chances.as_ref();
        let mut curves = Vec::new();
        for search in Search::ALL {
            let mut curve = (search.spec().measure)(&mut session)?;
            curve.copies = copies;
            if chances.is_none() {
                curve.find_one_copy(graph.nodes());
            }
            curves.push(curve);
        }
        Ok(Searches { curves, copies: self.copies })
    }
}

/// A curve for every search. Index it by [`Search`].
#[derive(Clone, Debug, PartialEq)]
pub struct Searches {
    curves: Vec<Curve>,
    /// As they were asked for.
    pub(crate) copies: Copies,
}

impl Searches {
    /// The means over runs, or `None` without any.
    pub(crate) fn over<'a>(runs: impl Iterator<Item = &'a Self>) -> Option<Self> {
        let runs: Vec<&Self> = runs.collect();
        let copies = runs.first()?.copies;
        let mean = |search: Search| {
            let curves: Vec<&Curve> = runs.iter().map(|run| &run[search]).collect();
            Curve::over(&curves)
        };
        Some(Self { curves: Search::ALL.map(mean).into(), copies })
    }

    /// Where the searches started, in words.
    pub(crate) fn sources(&self) -> String {
        let each = Search::ALL
            .map(|search| format!("{} for {}", text::count(self[search].sources), search.label()));
        format!("Queries: up to {}", each.join(", "))
    }
}

impl Index<Search> for Searches {
    type Output = Curve;

    fn index(&self, search: Search) -> &Curve {
        &self.curves[search as usize]
    }
}

impl Serialize for Searches {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(Search::ALL.map(|search| (search.id(), &self[search])))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::growth::Model;
    use crate::theory::Params;

    #[test]
    fn a_trace_has_the_hits_and_messages_that_the_search_counts() {
        for (k, seed) in [(1, 1), (2, 2), (5, 3)] {
            let graph = &Model::Ba
                .overlay(&Params { k, nodes: 300, ..Params::default() })
                .unwrap()
                .to_graph();
            let plan = &SearchPlan::new(9, Sources::All, k);
            let counted = plan.run(graph, seed, &Progress::default()).unwrap();
            for search in Search::ALL {
                let trace = |source| search.trace(&Query { graph, source, plan, seed });
                let traces: Vec<_> = (0..300).map(trace).collect();
                for ttl in 0..=9 {
                    let mut hits = 0;
                    let mut messages = 0;
                    for (source, hops) in (0..).zip(&traces) {
                        let sent = || hops.iter().take(ttl).flatten();
                        let reached = sent().map(|message| message.to).chain([source]);
                        hits += reached.collect::<BTreeSet<_>>().len() - 1;
                        messages += sent().count();
                    }
                    assert_eq!(counted[search].hits[ttl], hits as f64 / 300.0);
                    assert_eq!(counted[search].messages[ttl], messages as f64 / 300.0);
                }
            }
        }
    }

    /// The reference values come from an independent prototype.
    #[test]
    fn the_copies_that_a_peer_passes_on_match_the_reference() {
        for (model, reference) in [
            (Model::Sra, [14.96, 1.701]),
            (Model::Hapa, [17.90, 1.657]),
            (Model::Random, [4.53, 1.832]),
        ] {
            let overlay = model.overlay(&Params::default()).unwrap();
            for (search, expected) in [Search::Fl, Search::Nf].into_iter().zip(reference) {
                let found = search.copies_passed_on(overlay.histogram(), 2);
                assert!((found / expected - 1.0).abs() < 0.002, "{model} {search:?}: {found}");
            }
        }
    }

    /// Literally, a query sends each message of its last hop with the chance that gives the cost.
    #[test]
    fn the_hits_for_a_cost_are_near_those_of_queries_that_stop_there() {
        const NODES: u32 = 1500;
        let mut rng = crate::base::random::Rng::new(1, "last hop");
        for (model, k, m) in [(Model::Sra, 8, 125), (Model::Random, 8, 125), (Model::Hapa, 2, 50)] {
            let graph = &model
                .overlay(&Params { k, m, nodes: NODES, ..Params::default() })
                .unwrap()
                .to_graph();
            let plan = &SearchPlan::new(8, Sources::All, k);
            let counted = plan.run(graph, 1, &Progress::default()).unwrap();
            for (search, chance) in Search::ALL.into_iter().zip([0.5, 0.2, 0.7]) {
                let curve = &counted[search];
                let last =
                    curve.hits.iter().rposition(|&hits| hits < 0.9 * f64::from(NODES)).unwrap();
                let mut hits = 0;
                let mut messages = 0;
                for source in 0..NODES {
                    let plan = &SearchPlan { ttl: last as u32, ..*plan };
                    let mut hops = search.trace(&Query { graph, source, plan, seed: 1 });
                    if let Some(hop) = hops.get_mut(last - 1) {
                        if search == Search::Rw {
                            hop.truncate((chance * hop.len() as f64) as usize);
                        } else {
                            hop.retain(|_| rng.unit() < chance);
                        }
                    }
                    let sent = hops.concat();
                    let reached = sent.iter().map(|message| message.to).chain([source]);
                    hits += reached.collect::<BTreeSet<_>>().len() - 1;
                    messages += sent.len();
                }
                let [hits, messages] = [hits, messages].map(|sum| sum as f64 / f64::from(NODES));
                let estimate = curve.hits_for(messages, NODES).unwrap().value;
                assert!(
                    (estimate / hits - 1.0).abs() < 0.03,
                    "{model} {search:?}: {estimate}, {hits}"
                );
            }
        }
    }
}
