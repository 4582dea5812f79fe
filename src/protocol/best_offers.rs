//! Keeping the best candidates for a few places, as they come one by one.

/// Gives a candidate the first place whose holder it beats. The holder then tries the later places,
/// so that the places end up as if each in turn had taken the best of all candidates. Says whether
/// the candidate got one.
#[inline]
pub fn keep_if_among_best<T: Copy>(
    places: &mut [T],
    is_empty: impl Fn(T) -> bool,
    mut candidate: T,
    rank: impl Fn(usize, T) -> Option<u32>,
) -> bool {
    let mut is_kept = false;
    for (place, holder) in places.iter_mut().enumerate() {
        let Some(own) = rank(place, candidate) else { continue };
        if is_empty(*holder) {
            *holder = candidate;
            return true;
        }
        if rank(place, *holder).is_some_and(|held| own < held) {
            std::mem::swap(holder, &mut candidate);
            is_kept = true;
        }
    }
    is_kept
}
