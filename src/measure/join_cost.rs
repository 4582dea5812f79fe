//! The messages of one join, counted as link transmissions on the real graph.

use crate::base::{Progress, Result};
use crate::graph::Graph;
use crate::growth::{Join, Protocol};

/// How many peers are handled between checks for cancellation.
const STRIDE: usize = 1 << 14;

/// What one announcement and the answers to it cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct JoinMessages {
    /// The transmissions of one flood.
    pub flood: u64,
    /// Replies travelling back along the flood's tree, those after a fallback too.
    pub replies: u64,
}

impl JoinMessages {
    /// The memory that counting takes when every thread is at it, beside the graph.
    pub fn bytes(nodes: u32) -> u64 {
        13 * u64::from(nodes) * rayon::current_num_threads() as u64
    }
}

/// Counts the messages of `join` when it enters at `entry`.
///
/// `graph` is the finished overlay. Its lists are in order of joining, so the network that the
/// joiner found is the start of each.
pub fn join_messages(
    graph: &Graph,
    cutoff: u32,
    protocol: Protocol,
    join: &Join,
    entry: u32,
    progress: &Progress,
) -> Result<JoinMessages> {
    if !protocol.floods() {
        return Ok(JoinMessages::default());
    }
    let tree = Tree::flood(graph, join.joiner, entry, progress)?;
    let replies = match protocol {
        Protocol::FirstAnswers => tree.replies(join.links.len() as u32, |degree| degree < cutoff),
        Protocol::DrawnDegrees | Protocol::ListedDegrees(_) => {
            let fallbacks = join.links.iter().filter(|link| link.degree != link.asked);
            tree.wanted(join.links.iter().map(|link| link.asked).collect())
                + tree.wanted(fallbacks.map(|link| link.degree).collect())
        }
        Protocol::AllDegrees => tree.replies(u32::MAX, |_| true),
        // These send no flood to reply to.
        Protocol::AttemptWalk | Protocol::WeightedWalk | Protocol::PeerSampling => 0,
    };
    Ok(JoinMessages { flood: tree.transmissions(), replies })
}

/// A flood's tree.
struct Tree {
    /// The peers in the order reached.
    branches: Vec<Branch>,
}

#[derive(Clone, Copy)]
struct Branch {
    /// The index of the peer that it heard from.
    parent: u32,
    /// The peer's id until its turn comes, and its degree from then on. Sharing saves a third of
    /// the memory.
    id_then_degree: u32,
}

impl Tree {
    fn flood(graph: &Graph, size: u32, entry: u32, progress: &Progress) -> Result<Self> {
        let mut seen = vec![false; size as usize];
        seen[entry as usize] = true;
        // The slot after the last is written blindly, which spares a branch that cannot be predicted.
        let mut order = vec![Branch { parent: 0, id_then_degree: entry }; size as usize + 1];
        let mut done = 0;
        let mut reached = 1;
        while done < reached {
            if done % STRIDE == 0 {
                progress.check()?;
            }
            let mut degree = 0;
            let peer = order[done].id_then_degree;
            for &next in graph.neighbours(peer).iter().take_while(|&&next| next < size) {
                order[reached] = Branch { parent: done as u32, id_then_degree: next };
                reached += usize::from(!std::mem::replace(&mut seen[next as usize], true));
                degree += 1;
            }
            order[done].id_then_degree = degree;
            done += 1;
        }
        order.truncate(reached);
        Ok(Self { branches: order })
    }

    /// The entry peer sends along every link, and the others along all but one.
    fn transmissions(&self) -> u64 {
        1 + self.branches.iter().map(|branch| u64::from(branch.id_then_degree - 1)).sum::<u64>()
    }

    /// The transmissions when the peers whose degree `answers` reply, and each peer passes on at
    /// most `most` replies.
    fn replies(&self, most: u32, answers: impl Fn(u32) -> bool) -> u64 {
        let mut waiting = vec![0u32; self.branches.len()];
        let mut total = 0;
        for (index, branch) in self.branches.iter().enumerate().skip(1).rev() {
            let own = u32::from(answers(branch.id_then_degree));
            let passed = most.min(waiting[index] + own);
            waiting[branch.parent as usize] += passed;
            total += u64::from(passed);
        }
        total
    }

    /// The replies to a request for these degrees, which may repeat.
    fn wanted(&self, mut degrees: Vec<u32>) -> u64 {
        degrees.sort_unstable();
        let same = degrees.chunk_by(|a, b| a == b);
        same.map(|same| self.replies(same.len() as u32, |degree| degree == same[0])).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::growth::{ChosenLink, Reason};

    /// Counts a join with these (asked, got) degrees into the first six peers of:
    ///
    /// ```text
    /// 0 ─ 1 ─ 2 ─ 3      degrees 1, 2, 4, 1, 2, 2; 4 and 5 are linked;
    ///         ├─ 4       peer 6, linked to 0 and 3, has not joined yet
    ///         └─ 5
    /// ```
    fn count(protocol: Protocol, cutoff: u32, links: &[(u32, u32)]) -> JoinMessages {
        let graph = Graph::of(7, &[(1, 0), (2, 1), (3, 2), (4, 2), (5, 2), (5, 4), (6, 0), (6, 3)]);
        let link = |&(asked, degree)| ChosenLink {
            peer: 0,
            degree,
            asked,
            reason: Reason { text: String::new(), picture: None },
        };
        let join = Join { joiner: 6, links: links.iter().map(link).collect() };
        join_messages(&graph, cutoff, protocol, &join, 0, &Progress::default()).unwrap()
    }

    #[test]
    fn ba_replies_travel_their_whole_depth() {
        assert_eq!(
            count(Protocol::AllDegrees, 9, &[(1, 1)]),
            JoinMessages { flood: 7, replies: 1 + 2 + 3 * 3 }
        );
    }

    #[test]
    fn gaian_peers_pass_on_at_most_k() {
        assert_eq!(count(Protocol::FirstAnswers, 9, &[(1, 1), (1, 1)]).replies, 3 + 2 + 2);
        // With a cutoff of 2 only peer 3 answers.
        assert_eq!(count(Protocol::FirstAnswers, 2, &[(1, 1), (1, 1)]).replies, 3);
    }

    #[test]
    fn only_wanted_degrees_reply() {
        assert_eq!(count(Protocol::DrawnDegrees, 9, &[(2, 2), (4, 4)]).replies, (2 + 1 + 1) + 2);
        assert_eq!(count(Protocol::DrawnDegrees, 9, &[(2, 2), (2, 2)]).replies, 2 + 2 + 2);
        // Nobody answers for degree 7, and then peer 2 answers the fallback to 4.
        assert_eq!(count(Protocol::DrawnDegrees, 9, &[(1, 1), (7, 4)]).replies, 3 + 2);
        assert_eq!(
            count(Protocol::AttemptWalk, 9, &[(2, 2)]),
            JoinMessages { flood: 0, replies: 0 }
        );
    }
}
