//! Who is alive. A newcomer takes the slot of a peer that has crashed, so that memory follows the size
//! of the overlay and not its age.

use crate::base::random::Rng;

/// Names one peer for ever. Whatever is sent to it after its crash is lost, also once its slot has a
/// new owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub slot: u32,
    /// How many peers had the slot before.
    pub life: u32,
}

#[derive(Default)]
pub struct Population {
    /// By slot: the life of its present owner, or of its next.
    lives: Vec<u32>,
    /// The slots in use, and by slot their places in that list.
    living: Vec<u32>,
    places: Vec<u32>,
    vacant: Vec<u32>,
}

impl Population {
    /// The number of living peers.
    pub fn size(&self) -> u32 {
        self.living.len() as u32
    }

    #[inline]
    pub fn is_alive(&self, peer: Address) -> bool {
        self.lives[peer.slot as usize] == peer.life
    }

    /// The owner of a slot that is in use.
    pub fn owner(&self, slot: u32) -> Address {
        Address { slot, life: self.lives[slot as usize] }
    }

    /// The slots in use, ascending.
    pub fn slots(&self) -> Vec<u32> {
        let is_used =
            |&slot: &u32| self.living.get(self.places[slot as usize] as usize) == Some(&slot);
        (0..self.lives.len() as u32).filter(is_used).collect()
    }

    /// A uniform living peer.
    pub fn any(&self, rng: &mut Rng) -> Address {
        self.owner(rng.pick(&self.living))
    }

    pub fn add(&mut self) -> Address {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.lives.push(0);
            self.places.push(0);
            self.lives.len() as u32 - 1
        });
        self.places[slot as usize] = self.size();
        self.living.push(slot);
        self.owner(slot)
    }

    /// The peer must be alive.
    pub fn remove(&mut self, peer: Address) {
        let place = self.places[peer.slot as usize];
        self.living.swap_remove(place as usize);
        if let Some(&moved) = self.living.get(place as usize) {
            self.places[moved as usize] = place;
        }
        self.lives[peer.slot as usize] += 1;
        self.vacant.push(peer.slot);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crashed_peer_stays_dead_when_its_slot_is_taken_again() {
        let mut population = Population::default();
        let [first, second, third] = [(); 3].map(|()| population.add());
        population.remove(first);
        assert_eq!(population.slots(), [1, 2]);
        let newcomer = population.add();
        population.remove(third);
        assert_eq!((newcomer.slot, population.slots()), (first.slot, vec![0, 1]));
        let alive = [first, second, third, newcomer].map(|peer| population.is_alive(peer));
        assert_eq!(alive, [false, true, false, true]);
    }
}
