//! The rounds of joins whose messages are under way, and the peers' memories of them.

use std::ops::{Index, IndexMut};

use super::flood_memory::FloodMemories;
use super::message::Request;
use super::port::{Account, MessageCounts};
use crate::growth::Protocol;

pub struct Round {
    /// The number of its join.
    pub join: u32,
    pub request: Request,
    pub memories: FloodMemories,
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
    pub fn open(
        &mut self,
        join: u32,
        request: Request,
        protocol: Protocol,
        recorded_as: Option<u32>,
    ) -> u32 {
        let account = Account { recorded_as, pending: 1, ..Account::default() };
        let spare = self.spare.pop();
        let mut memories = match spare {
            Some(index) => std::mem::take(&mut self[index].memories),
            None => FloodMemories::default(),
        };
        memories.reset(if protocol.passes_on_every_reply() { 0 } else { request.needed });
        let round = Round { join, request, memories, account };
        if let Some(index) = spare {
            self[index] = round;
            return index;
        }
        self.all.push(round);
        self.all.len() as u32 - 1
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
        let memories = self.all.last().map_or(0, |round| round.memories.bytes());
        self.all.len() as u64 * (FIXED + memories)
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
