//! The events to come, in order of time. Those of one tick keep the order in which they were added.
//!
//! Messages arrive soon, and go on a wheel with a list for each tick, which takes constant time.
//! Timers may lie beyond it, and wait in a tree.

use std::collections::BTreeMap;

use crate::base::memory::prefetch;

pub type Tick = u64;

/// How many ticks ahead the wheel reaches.
pub const WHEEL: usize = 1024;

const NONE: u32 = u32::MAX;

/// An event, and the index of the next slot in its list.
#[derive(Clone, Copy)]
struct Slot<T> {
    event: T,
    next: u32,
}

/// The indices of the slots at the two ends of one tick's list.
#[derive(Clone, Copy)]
struct TickList {
    first: u32,
    last: u32,
}

/// The place of an event beyond the wheel: by time, and then by a count of additions.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Due {
    time: Tick,
    serial: u64,
}

pub struct Queue<T> {
    now: Tick,
    slots: Vec<Slot<T>>,
    /// The first of the slots that are free, which form a list too.
    unused: u32,
    lists: Box<[TickList; WHEEL]>,
    /// One bit for each list that is not empty.
    filled: [u64; WHEEL / 64],
    on_wheel: usize,
    later: BTreeMap<Due, T>,
    added: u64,
}

impl<T: Copy> Queue<T> {
    pub fn new() -> Self {
        Self {
            now: 0,
            slots: Vec::new(),
            unused: NONE,
            lists: Box::new([TickList { first: NONE, last: NONE }; WHEEL]),
            filled: [0; _],
            on_wheel: 0,
            later: BTreeMap::new(),
            added: 0,
        }
    }

    pub fn now(&self) -> Tick {
        self.now
    }

    pub fn len(&self) -> usize {
        self.on_wheel + self.later.len()
    }

    #[inline(always)]
    pub fn push(&mut self, delay: Tick, event: T) {
        if delay >= WHEEL as Tick {
            return self.push_later(delay, event);
        }
        let slot = Slot { event, next: NONE };
        let mut index = self.unused;
        if index == NONE {
            index = self.slots.len() as u32;
            self.slots.push(slot);
        } else {
            self.unused = self.slots[index as usize].next;
            self.slots[index as usize] = slot;
        }
        let at = self.now.wrapping_add(delay) as usize % WHEEL;
        let list = &mut self.lists[at];
        if list.first == NONE {
            list.first = index;
        } else {
            self.slots[list.last as usize].next = index;
        }
        list.last = index;
        self.filled[at / 64] |= 1 << (at % 64);
        self.on_wheel += 1;
    }

    #[cold]
    fn push_later(&mut self, delay: Tick, event: T) {
        self.added += 1;
        let due = Due { time: self.now.saturating_add(delay), serial: self.added };
        self.later.insert(due, event);
    }

    /// The next event. The time moves on to it.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        if self.lists[self.now as usize % WHEEL].first == NONE {
            self.advance()?;
        }
        let at = self.now as usize % WHEEL;
        let index = self.lists[at].first;
        let Slot { event, next } = self.slots[index as usize];
        self.lists[at].first = next;
        prefetch(&self.slots, next as usize);
        prefetch(&self.slots, self.lists[(at + 1) % WHEEL].first as usize);
        self.filled[at / 64] &= !(u64::from(next == NONE) << (at % 64));
        self.slots[index as usize].next = std::mem::replace(&mut self.unused, index);
        self.on_wheel -= 1;
        Some(event)
    }

    /// Moves to the next tick that has an event, and brings the timers within reach onto the wheel.
    fn advance(&mut self) -> Option<()> {
        self.now = if self.on_wheel == 0 {
            let (due, _) = self.later.first_key_value()?;
            due.time
        } else {
            let mut time = self.now;
            loop {
                let at = time as usize % WHEEL;
                match self.filled[at / 64] >> (at % 64) {
                    0 => time = time.wrapping_add(64 - time % 64),
                    bits => break time.wrapping_add(bits.trailing_zeros().into()),
                }
            }
        };
        while let Some(entry) = self
            .later
            .first_entry()
            .filter(|entry| entry.key().time.saturating_sub(self.now) < WHEEL as Tick)
        {
            let (due, event) = entry.remove_entry();
            self.push(due.time.saturating_sub(self.now), event);
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Rng;

    #[test]
    fn it_gives_the_order_of_a_sorted_set() {
        let mut queue = Queue::new();
        let mut sorted = std::collections::BTreeSet::new();
        let mut rng = Rng::new(1, "queue");
        for serial in 0..100_000 {
            if rng.below(2) == 0 {
                let most = rng.pick(&[1, 3, 1030, 5000]);
                let delay = rng.below_u64(most);
                queue.push(delay, serial);
                sorted.insert((queue.now() + delay, serial));
            } else {
                assert_eq!(queue.pop().map(|serial| (queue.now(), serial)), sorted.pop_first());
            }
        }
    }
}
