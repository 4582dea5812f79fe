//! What a peer does with a walk that reaches it, during growth and during a turnover alike.

use crate::base::random::Rng;

/// Whether the peer passes the walk's test. Without a chance, no random number is drawn.
#[inline(always)]
pub fn accepts(chance: f64, rng: &mut Rng) -> bool {
    chance > 0.0 && rng.unit() < chance
}

/// Whether a peer can keep one more place for a dialler, beside those that it keeps already.
#[inline]
pub fn has_room(degree: u32, reserved: u32, cutoff: u32) -> bool {
    degree + reserved < cutoff
}

/// A random neighbour. One that `is_avoided` is taken only at a dead end.
#[inline(always)]
pub fn next_hop<T: Copy>(neighbours: &[T], is_avoided: impl Fn(&T) -> bool, rng: &mut Rng) -> T {
    let mut next = rng.pick(neighbours);
    while is_avoided(&next) && neighbours.len() > 1 {
        next = rng.pick(neighbours);
    }
    next
}
