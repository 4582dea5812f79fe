//! Flooding from many sources at once, with one bit per source (MS-BFS, Then et al., 2014).

use multiversion::multiversion;
use rayon::prelude::*;

use super::Curve;
use crate::base::{Progress, Result, memory::filled, memory::prefetch};
use crate::graph::Graph;

/// How many sources flood together: one cache line of bits.
pub const BATCH: usize = 512;

const WORDS: usize = BATCH / 64;

/// How many nodes one task updates.
const CHUNK: usize = 1 << 15;

/// How many nodes are counted together, while they are still in the nearest cache.
const BLOCK: usize = 128;

/// How many nodes ahead a graph too large for the cache is prefetched.
const AHEAD: usize = 4;

/// Which of a batch's sources have reached a node.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
struct Reached([u64; WORDS]);

impl Graph {
    /// The exact mean flooding curve over all sources, for TTL 0 to `ttl`. [`Self::search`] runs any
    /// search, and can sample.
    pub fn flood(&self, ttl: u8) -> Curve {
        let sources: Vec<u32> = (0..self.nodes()).collect();
        flood(self, &sources, ttl.into(), &Progress::default()).expect("never cancelled")
    }
}

/// The memory that flooding a graph of this size takes, give or take a few small batches.
pub fn bytes(nodes: u32) -> u64 {
    2 * size_of::<Reached>() as u64 * u64::from(nodes)
}

/// The mean flooding curve over distinct `sources`.
pub fn flood(graph: &Graph, sources: &[u32], ttl: u32, progress: &Progress) -> Result<Curve> {
    let nodes = graph.nodes() as usize;
    let is_large = nodes > 2 * CHUNK;
    // With every node a source, the numbering is free. In order of degree, the loops over
    // neighbours have lengths that the processor can foresee.
    let sorted =
        (sources.len() == nodes && nodes > BATCH && !is_large).then(|| graph.sorted_by_degree());
    let graph = sorted.as_ref().unwrap_or(graph);

    // A large graph gives every thread work within one batch, and has no memory to spare for more.
    let threads = if is_large { 1 } else { rayon::current_num_threads() };
    let share = sources.len().div_ceil(BATCH).div_ceil(threads).max(1) * BATCH;
    let flood_share = |share: &[u32]| {
        let mut space = [(); 2].map(|()| filled(Reached::default(), nodes));
        let batches = share.chunks(BATCH).map(|batch| {
            flood_batch(
                graph,
                batch,
                ttl,
                &mut space,
                &progress.part(batch.len() as f64 / sources.len() as f64),
            )
        });
        batches.collect::<Result<Vec<_>>>()
    };
    let batches = sources.par_chunks(share).map(flood_share).collect::<Result<Vec<_>>>()?;
    Ok(curve(&batches.concat(), ttl, nodes))
}

/// What a batch's sources have done, by TTL from 0. They are dealt into one group for each word.
#[derive(Clone)]
struct Batch {
    sources: [u64; WORDS],
    hits: Vec<[u64; WORDS]>,
    messages: Vec<u64>,
}

/// The means over all sources. The hits of single sources are not counted, so the standard errors
/// come from the spread between the groups. Without two groups, the error is taken to be as large
/// as the value.
fn curve(batches: &[Batch], ttl: u32, nodes: usize) -> Curve {
    let sources = batches.iter().flat_map(|batch| batch.sources).sum::<u64>() as f64;
    let (mut hits, mut errors, mut messages) = (Vec::new(), Vec::new(), Vec::new());
    for t in 0..=ttl as usize {
        let groups = || {
            batches
                .iter()
                .flat_map(|batch| batch.sources.into_iter().zip(batch.hits[t]))
                .filter(|group| group.0 > 0)
        };
        let mean = groups().map(|group| group.1).sum::<u64>() as f64 / sources.max(1.0);
        let squares: f64 =
            groups().map(|(size, hits)| (hits as f64 - mean * size as f64).powi(2)).sum();
        let (count, unsampled) = (groups().count() as f64, 1.0 - sources / nodes.max(1) as f64);
        errors.push(if count < 2.0 {
            mean * unsampled
        } else {
            (unsampled * squares * count / (count - 1.0)).sqrt() / sources
        });
        hits.push(mean);
        messages.push(
            batches.iter().map(|batch| batch.messages[t]).sum::<u64>() as f64 / sources.max(1.0),
        );
    }
    Curve::new(sources as u32, hits, errors, messages)
}

fn flood_batch(
    graph: &Graph,
    sources: &[u32],
    ttl: u32,
    [before, after]: &mut [Vec<Reached>; 2],
    progress: &Progress,
) -> Result<Batch> {
    before.fill(Reached::default());
    let mut everyone = Reached::default();
    for (index, &source) in sources.iter().enumerate() {
        before[source as usize].0[index % WORDS] |= 1 << (index / WORDS);
        everyone.0[index % WORDS] |= 1 << (index / WORDS);
    }

    let (count, groups) =
        (sources.len() as u64, everyone.0.map(|word| u64::from(word.count_ones())));
    let links = sources.iter().map(|&source| graph.neighbours(source).len() as u64).sum();
    let (mut tally, mut spreading) = (Tally { reached: groups, links }, true);
    let mut batch = Batch { sources: groups, hits: vec![[0; WORDS]], messages: vec![0] };
    for _ in 0..ttl {
        // A source sends along each of its links, and any other node along all but one.
        batch.messages.push(tally.links + count - tally.total());
        if spreading {
            let spread = |(chunk, out)| {
                progress.check().map(|()| spread(graph, before, chunk * CHUNK, out, &everyone))
            };
            let now = after
                .par_chunks_mut(CHUNK)
                .enumerate()
                .map(spread)
                .try_reduce(Tally::default, |a, b| Ok(a.and(b)))?;
            spreading =
                now.total() > tally.total() && now.total() < count * u64::from(graph.nodes());
            tally = now;
            std::mem::swap(before, after);
        }
        batch.hits.push(std::array::from_fn(|word| tally.reached[word] - groups[word]));
        progress.advance(1.0 / f64::from(ttl))?;
    }
    Ok(batch)
}

/// The (source, node) pairs reached in each group, and the sum of those nodes' degrees.
#[derive(Clone, Copy, Default)]
struct Tally {
    reached: [u64; WORDS],
    links: u64,
}

impl Tally {
    fn total(&self) -> u64 {
        self.reached.iter().sum()
    }

    fn and(self, other: Self) -> Self {
        Self {
            reached: std::array::from_fn(|word| self.reached[word] + other.reached[word]),
            links: self.links + other.links,
        }
    }
}

/// One hop for the nodes from `first` on: each hears from whichever sources its neighbours had
/// heard from.
#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512vpopcntdq",
    "x86_64+avx2+popcnt",
    "x86_64+popcnt"
))]
fn spread(
    graph: &Graph,
    before: &[Reached],
    first: usize,
    after: &mut [Reached],
    everyone: &Reached,
) -> Tally {
    let (mut reached, mut links) = ([0; WORDS], [0; WORDS]);
    // Counting apart from hearing leaves a short loop of vector loads, many of which can be waited
    // for together.
    for (first, block) in (first..).step_by(BLOCK).zip(after.chunks_mut(BLOCK)) {
        for (node, slot) in (first..).zip(&mut *block) {
            if before.len() > CHUNK && node + AHEAD < before.len() {
                graph
                    .neighbours((node + AHEAD) as u32)
                    .iter()
                    .for_each(|&later| prefetch(before, later as usize));
            }
            let mut heard = before[node].0;
            if heard.iter().zip(everyone.0).fold(0, |missing, (a, b)| missing | (a ^ b)) != 0 {
                for &neighbour in graph.neighbours(node as u32) {
                    heard.iter_mut().zip(before[neighbour as usize].0).for_each(|(a, b)| *a |= b);
                }
            }
            slot.0 = heard;
        }
        for (node, heard) in (first..).zip(&*block) {
            let degree = u64::from(graph.neighbours(node as u32).len() as u32);
            for word in 0..WORDS {
                let count = u64::from(heard.0[word].count_ones());
                reached[word] += count;
                links[word] += count * degree;
            }
        }
    }
    Tally { reached, links: links.iter().sum() }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::growth::Model;
    use crate::theory::Params;

    /// Floods from each source in turn, message by message.
    fn literal(graph: &Graph, sources: &[u32], ttl: u32) -> [Vec<f64>; 2] {
        let [mut all_hits, mut all_messages] = [(); 2].map(|()| vec![0u64; ttl as usize + 1]);
        for &source in sources {
            let mut seen = vec![false; graph.nodes() as usize];
            seen[source as usize] = true;
            let (mut front, mut hits, mut messages) = (vec![(source, source)], 0, 0);
            for t in 1..=ttl as usize {
                for (node, sender) in std::mem::take(&mut front) {
                    for &next in graph.neighbours(node).iter().filter(|&&next| next != sender) {
                        messages += 1;
                        if !std::mem::replace(&mut seen[next as usize], true) {
                            hits += 1;
                            front.push((next, node));
                        }
                    }
                }
                all_hits[t] += hits;
                all_messages[t] += messages;
            }
        }
        [all_hits, all_messages]
            .map(|sums| sums.iter().map(|&sum| sum as f64 / sources.len() as f64).collect())
    }

    #[test]
    fn matches_the_literal_flood_across_chunks() {
        let graph =
            Model::Ba.grow(&Params { nodes: 70_000, ..Params::default() }).unwrap().to_graph();
        let sources: Vec<u32> = (0..70_000).step_by(120).collect();
        let curve = flood(&graph, &sources, 4, &Progress::default()).unwrap();
        assert_eq!([curve.hits, curve.messages], literal(&graph, &sources, 4));
    }

    #[test]
    fn sampled_floods_miss_the_exact_value_by_about_their_standard_error() {
        let graph =
            Model::Sra.grow(&Params { nodes: 5000, ..Params::default() }).unwrap().to_graph();
        let exact = graph.flood(4);
        assert_eq!(exact.hits_se, [0.0; 5]);
        let (mut misses, mut errors) = (0.0, 0.0);
        for seed in 0..200 {
            let curve =
                flood(&graph, &crate::measure::sample(300, 5000, seed), 4, &Progress::default())
                    .unwrap();
            misses += (curve.hits[4] - exact.hits[4]).powi(2);
            errors += curve.hits_se[4].powi(2);
        }
        assert!((0.75..1.2).contains(&(misses / errors).sqrt()), "{misses} against {errors}");
    }

    proptest! {
        #![proptest_config(crate::base::seeded(40))]

        #[test]
        fn matches_the_literal_flood(
            nodes in prop_oneof![1..20u32, 500..1100u32],
            pairs in prop::collection::vec((any::<u32>(), any::<u32>()), 0..1500),
            ttl in 0..25u8,
        ) {
            let ends = pairs.iter().map(|(u, v)| (u % nodes, v % nodes));
            let edges: std::collections::BTreeSet<_> = ends.filter(|(u, v)| u < v).collect();
            let graph = Graph::of(nodes, &Vec::from_iter(edges));
            let curve = graph.flood(ttl);
            prop_assert_eq!([curve.hits, curve.messages], literal(&graph, &Vec::from_iter(0..nodes), ttl.into()));
        }
    }
}
