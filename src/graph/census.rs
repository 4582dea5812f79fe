//! How many peers have each degree, and where they stand in line.
//!
//! Picture all peers in one line, highest degree first. The peers of a degree are then one stretch
//! of it. A peer moves up a degree by swapping with the front of its stretch, which the stretch
//! ahead then takes over. The census tracks only where the stretches begin, so a model can choose
//! places in the line without touching the line itself.

use super::Histogram;

/// How many of [`Census::free`]'s counts one vector load takes.
const READ_AT_ONCE: usize = 8;

/// The move of the peer at `place` to the `front` of its stretch, whose peer takes its place.
#[derive(Clone, Copy, Debug)]
pub struct Swap {
    pub place: u32,
    pub front: u32,
}

/// The degree counts of a network with cutoff m.
///
/// A peer is *free* if a joiner may link to it: below the cutoff, and not yet chosen in this join.
/// Chosen peers land at the back of their new stretch, so the free ones are always at the front.
#[derive(Clone, Debug)]
pub struct Census {
    k: u32,
    m: u32,
    nodes: u32,
    /// `above[d]` peers have a degree above d, so the stretch of degree d starts there.
    above: Vec<u32>,
    free: Vec<u32>,
    is_open: Vec<u32>,
    /// The degrees with a free peer, ascending. Hubs can be 10⁶ degrees apart, so nothing may scan
    /// the degrees between them.
    open: Vec<u32>,
    /// How many links the present joiner makes.
    joining: u32,
    /// The degrees that the peers chosen in this join had before it.
    chosen: Vec<u32>,
    /// Σ degree over the free peers.
    degree_sum: u64,
    /// Σ degree² over the free peers.
    square_sum: u64,
}

impl Census {
    /// A network without peers.
    pub fn empty(k: u32, m: u32) -> Self {
        Self {
            k,
            m,
            nodes: 0,
            above: vec![0; m as usize + 1],
            free: vec![0; m as usize + 1],
            is_open: vec![0; m as usize + READ_AT_ONCE],
            open: Vec::new(),
            joining: k,
            chosen: Vec::new(),
            degree_sum: 0,
            square_sum: 0,
        }
    }

    /// The starting clique of 2k+1 peers.
    pub fn clique(k: u32, m: u32) -> Self {
        let mut census = Self::empty(k, m);
        for _ in 0..=2 * k {
            census.add(2 * k);
        }
        census
    }

    pub fn k(&self) -> u32 {
        self.k
    }

    pub fn m(&self) -> u32 {
        self.m
    }

    /// The number of peers, without the one that is joining.
    pub fn nodes(&self) -> u32 {
        self.nodes
    }

    /// How many peers have a degree above each degree in 0..=m.
    pub fn above(&self) -> &[u32] {
        &self.above
    }

    /// How many free peers have each degree in 0..=m.
    pub fn free(&self) -> &[u32] {
        &self.free
    }

    /// 1 for each degree that has a free peer, and otherwise 0. Zeros follow the cutoff, so that
    /// eight can be read at once. Reading eight of [`Self::free`] would wait for its latest change.
    #[cfg(target_arch = "x86_64")]
    pub fn is_open(&self) -> &[u32] {
        &self.is_open
    }

    /// The degrees that have a free peer, ascending.
    pub fn open(&self) -> &[u32] {
        &self.open
    }

    /// Starts the join of a peer that makes so many links.
    #[inline]
    pub fn begin_join(&mut self, links: u32) {
        self.joining = links;
    }

    /// Frees the chosen peers, and counts the joiner. It stands at the end of the line until it has
    /// made the swaps of [`Self::climb`].
    #[inline(always)]
    pub fn end_join(&mut self) {
        self.release();
        self.add(self.joining);
    }

    /// The swaps that take the latest joiner from the end of the line to its stretch: one with the
    /// front of each stretch that it passes.
    #[inline]
    pub fn climb(&self) -> impl Iterator<Item = Swap> {
        let passed = self.above[self.k as usize - 1..self.joining as usize].windows(2);
        passed
            .filter(|ends| ends[0] != ends[1])
            .map(|ends| Swap { place: ends[0] - 1, front: ends[1] - 1 })
    }

    /// How many links the current joiner makes in all.
    pub fn joining(&self) -> u32 {
        self.joining
    }

    /// Σ degree over all peers, between joins.
    pub fn ends(&self) -> u64 {
        self.degree_sum + u64::from(self.m) * self.stretch(self.m).len() as u64
    }

    /// How many links the current joiner has made.
    pub fn links_made(&self) -> u32 {
        self.chosen.len() as u32
    }

    /// Σ degree^`POWER` over the free peers, for a power of 1 or 2.
    pub fn weight<const POWER: u32>(&self) -> u64 {
        const { assert!(POWER == 1 || POWER == 2) };
        if POWER == 1 { self.degree_sum } else { self.square_sum }
    }

    /// The degree that `ticket` falls on when each free peer holds degree^`POWER` tickets.
    #[inline]
    pub fn holder<const POWER: u32>(&self, mut ticket: u64) -> u32 {
        for &degree in &self.open {
            let held = u64::from(degree).pow(POWER) * u64::from(self.free[degree as usize]);
            if ticket < held {
                return degree;
            }
            ticket -= held;
        }
        unreachable!("the ticket is below the total weight")
    }

    /// The places in line of the peers with this degree.
    #[inline]
    pub fn stretch(&self, degree: u32) -> std::ops::Range<u32> {
        let end = if degree == 0 { self.nodes } else { self.above[degree as usize - 1] };
        self.above[degree as usize]..end
    }

    /// Gives a free peer of `degree` a link from the joiner. Returns the place it must move to.
    #[inline]
    pub fn choose(&mut self, degree: u32) -> u32 {
        self.chosen.push(degree);
        self.withdraw(degree);
        self.above[degree as usize] += 1;
        self.above[degree as usize] - 1
    }

    /// Frees the chosen peers at their new degrees.
    #[inline]
    pub fn release(&mut self) {
        while let Some(degree) = self.chosen.pop() {
            self.offer(degree + 1);
        }
    }

    /// Counts a peer that joins at the end of the line.
    #[inline]
    pub fn add(&mut self, degree: u32) {
        self.nodes += 1;
        for above in &mut self.above[..degree as usize] {
            *above += 1;
        }
        self.offer(degree);
    }

    /// Removes the last peer in line, which has degree 0.
    pub fn remove(&mut self) {
        self.nodes -= 1;
        self.withdraw(0);
    }

    /// Takes a link from a peer of `degree`, between joins. Returns the place it must move to.
    pub fn demote(&mut self, degree: u32) -> u32 {
        if degree < self.m {
            self.withdraw(degree);
        }
        self.offer(degree - 1);
        self.above[degree as usize - 1] -= 1;
        self.above[degree as usize - 1]
    }

    /// The degree counts, between joins.
    pub fn histogram(&self) -> Histogram {
        let degrees = self.open.iter().copied().chain([self.m]);
        degrees.map(|degree| (degree, self.stretch(degree).len() as u64)).collect()
    }

    #[inline]
    fn offer(&mut self, degree: u32) {
        if degree < self.m {
            self.free[degree as usize] += 1;
            self.degree_sum += u64::from(degree);
            self.square_sum += u64::from(degree).pow(2);
            if self.free[degree as usize] == 1 {
                self.toggle(degree);
            }
        }
    }

    #[inline]
    fn withdraw(&mut self, degree: u32) {
        self.free[degree as usize] -= 1;
        self.degree_sum -= u64::from(degree);
        self.square_sum -= u64::from(degree).pow(2);
        if self.free[degree as usize] == 0 {
            self.toggle(degree);
        }
    }

    /// Opens a closed degree or closes an open one.
    #[cold]
    fn toggle(&mut self, degree: u32) {
        self.is_open[degree as usize] ^= 1;
        match self.open.binary_search(&degree) {
            Ok(index) => drop(self.open.remove(index)),
            Err(index) => self.open.insert(index, degree),
        }
    }
}
