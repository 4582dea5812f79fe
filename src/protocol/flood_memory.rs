//! What the peers remember of one flood.

use super::network::Link;

/// Every peer's memory of a flood, in one array. Each message of the flood reads one peer's part, so
/// keeping that part together costs one cache miss rather than several. All zeros is a peer that has
/// not seen the flood.
#[derive(Default)]
pub struct FloodMemories {
    numbers: Vec<u32>,
    /// How many numbers each peer has.
    stride: usize,
}

/// A peer's part begins with its parent's id plus one (0 for none) and the delay of that link.
const PARENT_NUMBERS: usize = 2;

impl FloodMemories {
    /// Forgets everything, for a flood in which a peer passes on its `replies` best replies.
    pub fn reset(&mut self, replies: usize) {
        self.numbers.clear();
        self.stride = PARENT_NUMBERS + replies;
    }

    pub fn bytes(&self) -> u64 {
        (self.numbers.capacity() * size_of::<u32>()) as u64
    }

    #[inline(always)]
    pub fn of(&mut self, peer: u32) -> FloodMemory<'_> {
        let start = peer as usize * self.stride;
        let end = start + self.stride;
        if self.numbers.len() < end {
            self.numbers.resize(end, 0);
        }
        let [parent_plus_one, parent_delay, passed_on @ ..] = &mut self.numbers[start..end] else {
            unreachable!("the memories are reset before a flood");
        };
        FloodMemory { parent_plus_one, parent_delay, passed_on }
    }
}

/// What one peer remembers of one flood.
pub struct FloodMemory<'a> {
    parent_plus_one: &'a mut u32,
    parent_delay: &'a mut u32,
    /// The degrees of the best replies that it has passed on, and 0 where there is room for more.
    pub passed_on: &'a mut [u32],
}

impl FloodMemory<'_> {
    /// The link by which the flood first came.
    pub fn parent(&self) -> Option<Link> {
        let peer = self.parent_plus_one.checked_sub(1)?;
        Some(Link { peer, delay: *self.parent_delay })
    }

    pub fn set_parent(&mut self, link: Link) {
        *self.parent_plus_one = link.peer + 1;
        *self.parent_delay = link.delay;
    }
}
