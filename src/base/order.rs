//! Sorts that are compiled only once.
//!
//! The standard sorts are compiled anew for every use, at about 16 kB of machine code each, which
//! slows the build. [`Order`] shares one copy among lists whose speed does not matter, and
//! [`sort_floats`] is one fast copy for floats. Other long lists and hot loops should use the
//! standard ones.

use std::cmp::Ordering;

/// Sorts in ascending order, as fast as the standard sort.
#[inline(never)]
pub fn sort_floats(values: &mut [f64]) {
    values.sort_unstable_by(f64::total_cmp);
}

/// Stable sorts, like those of slices with `sort` in place of `order`.
pub trait Order<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let mut places = sorted_places(self.len(), &|a, b| compare(&self[a], &self[b]));
        for index in 0..self.len() {
            // Each swap puts one item in its place, until the right one has arrived here.
            while places[index] != index {
                let place = places[index];
                self.swap(index, place);
                places.swap(index, place);
            }
        }
    }
}

/// For each of so many items, its index once they are sorted.
#[inline(never)]
fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sorted: Vec<usize> = (0..count).collect();
    sorted.sort_by(|&a, &b| compare(a, b));
    let mut places = vec![0; count];
    for (place, index) in sorted.into_iter().enumerate() {
        places[index] = place;
    }
    places
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::base::seeded(200))]

        #[test]
        fn it_gives_what_the_standard_stable_sort_gives(mut items in prop::collection::vec(0..100u8, 0..60)) {
            let mut expected = items.clone();
            expected.sort_by_key(|item| item % 7);
            items.order_by_key(|item| item % 7);
            prop_assert_eq!(items, expected);
        }
    }
}
