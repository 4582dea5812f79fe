//! A simulated network: links with delays, loss, timers and who is alive. It carries messages of any
//! type, and knows nothing of what they mean.

mod clock;
mod population;
mod queue;

pub use clock::Clock;
pub use population::{Address, Population};
pub use queue::Tick;

use crate::base::{Latency, random::Rng};
use queue::Queue;

/// The far end of a link, and the ticks that a message takes to get there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub peer: u32,
    pub delay: u32,
}

/// A message as it arrives. A timer comes from its owner, over a link without delay.
#[derive(Clone, Copy)]
pub struct Delivery<M> {
    pub to: u32,
    /// The link back to the sender.
    pub from: Link,
    pub message: M,
}

/// What became of a message that was sent.
#[derive(Clone, Copy)]
pub struct Fate {
    pub transmissions: u64,
    /// The ticks until the last transmission leaves.
    pub wait: Tick,
    pub is_lost: bool,
}

impl Fate {
    const DELIVERED: Self = Self { transmissions: 1, wait: 0, is_lost: false };
}

pub struct Network<M> {
    /// The one stream of random numbers of a run, which its peers draw from too.
    pub rng: Rng,
    pub clock: Clock,
    queue: Queue<Delivery<M>>,
    loss: f64,
}

impl<M: Copy> Network<M> {
    /// `loss` is the chance that one transmission is lost.
    pub fn new(latency: Latency, loss: f64, rng: Rng) -> Self {
        Self { rng, clock: Clock::new(latency), queue: Queue::new(), loss }
    }

    pub fn now(&self) -> Tick {
        self.queue.now()
    }

    /// The memory that the messages and timers under way take, with the spare room around them.
    pub fn bytes(&self) -> u64 {
        2 * (size_of::<Delivery<M>>() * self.queue.len()) as u64
    }

    /// The next message or timer. The time moves on to it.
    #[inline]
    pub fn next_delivery(&mut self) -> Option<Delivery<M>> {
        self.queue.pop()
    }

    /// A new link to a peer whose address is known.
    pub fn dial(&mut self, peer: u32) -> Link {
        Link { peer, delay: self.clock.draw_delay(&mut self.rng) }
    }

    /// Sends a message once. It may be lost.
    #[inline(always)]
    pub fn send_lossy(&mut self, sender: u32, link: Link, message: M) -> Fate {
        if self.loss > 0.0 && self.rng.unit() < self.loss {
            return Fate { is_lost: true, ..Fate::DELIVERED };
        }
        self.send_reliably(sender, link, message)
    }

    /// Sends a message until it is not lost, with the longest round trip between two tries.
    #[inline(always)]
    pub fn send_with_retries(&mut self, sender: u32, link: Link, message: M) -> Fate {
        self.send_up_to(u64::MAX, sender, link, message)
    }

    /// The same, but the message is lost if so many `tries` are.
    #[inline(always)]
    pub fn send_up_to(&mut self, tries: u64, sender: u32, link: Link, message: M) -> Fate {
        let transmissions = if self.loss > 0.0 { self.rng.trials(1.0 - self.loss) } else { 1 };
        if transmissions > tries {
            return Fate { transmissions: tries, wait: 0, is_lost: true };
        }
        let wait = (transmissions - 1).saturating_mul(2 * self.clock.longest_delay());
        self.schedule(wait, sender, link, message);
        Fate { transmissions, wait, is_lost: false }
    }

    /// Sends a message that loss does not touch.
    #[inline(always)]
    pub fn send_reliably(&mut self, sender: u32, link: Link, message: M) -> Fate {
        self.schedule(0, sender, link, message);
        Fate::DELIVERED
    }

    /// Gives `owner` a message from itself after so many ticks.
    pub fn set_timer(&mut self, owner: u32, after: Tick, message: M) {
        self.set_timer_about(owner, owner, after, message);
    }

    /// The same, as if the message came from `other`.
    pub fn set_timer_about(&mut self, owner: u32, other: u32, after: Tick, message: M) {
        self.schedule(after, other, Link { peer: owner, delay: 0 }, message);
    }

    #[inline(always)]
    fn schedule(&mut self, wait: Tick, sender: u32, link: Link, message: M) {
        let from = Link { peer: sender, delay: link.delay };
        let delivery = Delivery { to: link.peer, from, message };
        self.queue.push(wait.saturating_add(link.delay.into()), delivery);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every link takes 10 ms.
    fn network(loss: f64) -> Network<&'static str> {
        Network::new(Latency { least: 10.0, most: 10.0 }, loss, Rng::new(1, "network"))
    }

    #[test]
    fn messages_and_timers_arrive_in_order_of_time_with_the_way_back() {
        let mut network = network(0.0);
        let link = network.dial(7);
        network.set_timer(3, network.clock.ticks(25.0) as Tick, "timer");
        network.send_lossy(3, link, "message");
        for (to, ms, message) in [(7, 10.0, "message"), (3, 25.0, "timer")] {
            let delivery = network.next_delivery().unwrap();
            assert_eq!((delivery.to, delivery.from.peer, delivery.message), (to, 3, message));
            assert_eq!(network.clock.ms(network.now()), ms);
        }
        assert!(network.next_delivery().is_none());
    }

    #[test]
    fn loss_drops_lossy_sends_repeats_retried_ones_and_spares_reliable_ones() {
        let mut network = network(0.2);
        let link = network.dial(1);
        let mut transmissions = 0;
        for _ in 0..10_000 {
            network.send_lossy(0, link, "lossy");
            network.send_reliably(0, link, "reliable");
            transmissions += network.send_with_retries(0, link, "retried").transmissions;
        }
        let arrived: Vec<_> = std::iter::from_fn(|| network.next_delivery()).collect();
        let count = |kind| arrived.iter().filter(|delivery| delivery.message == kind).count();
        assert_eq!([count("reliable"), count("retried")], [10_000; 2]);
        assert!((7850..8150).contains(&count("lossy")));
        // A message takes 1 / 0.8 tries on average.
        assert!((12_300..12_700).contains(&transmissions), "{transmissions}");
    }
}
