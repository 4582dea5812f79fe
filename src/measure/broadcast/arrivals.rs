//! The copies of a message that are under way, in order of their arrival.
//!
//! Time is cut into slices that are no longer than the quickest hop. Copies that arrive in one slice
//! cannot have caused each other, so they need no order (Dinitz, 1978). The slices are kept in a
//! radix heap (Ahuja et al., 1990), which is quick however many of them lie between two arrivals.

/// One copy of the message.
#[derive(Clone, Copy, Default)]
pub struct Arrival {
    pub ms: f64,
    pub peer: u32,
    pub sender: u32,
}

pub struct Arrivals {
    slices_per_ms: f64,
    /// The number of the slice that was taken last.
    present: u64,
    /// An arrival's bucket is the number of bits up to the highest in which its slice differs from
    /// the present one.
    buckets: [Vec<Arrival>; u64::BITS as usize + 1],
}

impl Arrivals {
    pub fn new(slice_ms: f64) -> Self {
        Self {
            slices_per_ms: 1.0 / slice_ms,
            present: 0,
            buckets: std::array::from_fn(|_| Vec::new()),
        }
    }

    /// Goes back to time 0. No arrival may be left.
    pub fn rewind(&mut self) {
        self.present = 0;
    }

    #[inline(always)]
    fn slice(&self, arrival: &Arrival) -> u64 {
        // x86 converts to a signed number in one instruction.
        (arrival.ms * self.slices_per_ms) as i64 as u64
    }

    /// It must not lie before the slice that was taken last.
    #[inline(always)]
    pub fn push(&mut self, arrival: Arrival) {
        let bucket = u64::BITS - (self.slice(&arrival) ^ self.present).leading_zeros();
        self.buckets[bucket as usize].push(arrival);
    }

    /// Replaces the contents of `slice` with the earliest slice. Says whether there was any.
    pub fn take_slice(&mut self, slice: &mut Vec<Arrival>) -> bool {
        let Some(nearest) = self.buckets.iter().position(|bucket| !bucket.is_empty()) else {
            return false;
        };
        slice.clear();
        if nearest > 0 {
            let mut bucket = std::mem::take(&mut self.buckets[nearest]);
            self.present = bucket.iter().map(|arrival| self.slice(arrival)).min().unwrap_or(0);
            for arrival in bucket.drain(..) {
                self.push(arrival);
            }
            self.buckets[nearest] = bucket;
        }
        std::mem::swap(slice, &mut self.buckets[0]);
        true
    }
}
