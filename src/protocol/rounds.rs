//! The rounds of joins whose messages are under way, and the peers' memories of them.

use std::ops::{Index, IndexMut};

use super::message::Request;
use super::peer::Memory;
use super::transport::{Account, MessageCounts};

pub struct Round {
    /// The number of its join.
    pub join: u32,
    pub request: Request,
    /// The peers' memories of it, one after the other.
    pub memories: Vec<u32>,
    pub account: Account,
}

/// A round that has died down leaves its index and its storage to the next.
pub struct Rounds {
    all: Vec<Round>,
    spare: Vec<u32>,
    /// The first join of the last tenth, and the messages from there on.
    pub first_late: u32,
    pub late_messages: MessageCounts,
}

impl Rounds {
    pub fn new(joins: u32) -> Self {
        let first_late = joins - joins.div_ceil(10);
        Self {
            all: Vec::new(),
            spare: Vec::new(),
            first_late,
            late_messages: MessageCounts::default(),
        }
    }

    /// The new round holds one event of its own, to be released once the joiner has started it.
    pub fn open(&mut self, join: u32, request: Request, recorded_as: Option<u32>) -> u32 {
        let account = Account { recorded_as, pending: 1, ..Account::default() };
        let round = Round { join, request, memories: Vec::new(), account };
        let Some(index) = self.spare.pop() else {
            self.all.push(round);
            return self.all.len() as u32 - 1;
        };
        let mut memories = std::mem::take(&mut self[index].memories);
        memories.clear();
        self[index] = Round { memories, ..round };
        index
    }

    /// Notes that one of a round's events has passed.
    #[inline(always)]
    pub fn release(&mut self, round: u32) {
        let Round { join, account, .. } = &mut self.all[round as usize];
        account.pending -= 1;
        if account.pending == 0 {
            self.spare.push(round);
            if *join >= self.first_late {
                let MessageCounts { announce, replies, walk } = &mut self.late_messages;
                *announce += account.counts.announce;
                *replies += account.counts.replies;
                *walk = walk.saturating_add(account.counts.walk);
            }
        }
    }

    /// Roughly, with the newest round for all.
    pub fn bytes(&self) -> u64 {
        /// A round without its memories, and its joiner.
        const FIXED: u64 = 300;
        let memories = self.all.last().map_or(0, |round| round.memories.capacity());
        self.all.len() as u64 * (FIXED + (memories * size_of::<u32>()) as u64)
    }
}

impl Index<u32> for Rounds {
    type Output = Round;

    #[inline(always)]
    fn index(&self, round: u32) -> &Round {
        &self.all[round as usize]
    }
}

impl IndexMut<u32> for Rounds {
    #[inline(always)]
    fn index_mut(&mut self, round: u32) -> &mut Round {
        &mut self.all[round as usize]
    }
}

/// One peer's part of a round's memories. A walk leaves none.
#[inline(always)]
pub fn memory_of<'a>(peer: u32, request: &Request, memories: &'a mut Vec<u32>) -> Memory<'a> {
    let size = if request.ask.is_flooded() { Memory::size(request) } else { 0 };
    let start = peer as usize * size;
    if memories.len() < start + size {
        memories.resize(start + size, 0);
    }
    Memory(&mut memories[start..][..size])
}
