//! What to know of each protocol before trusting its numbers.

use crate::growth::Model;

pub fn remark(model: Model, k: u32) -> &'static str {
    match model {
        Model::Sra => {
            "Ideal growth takes a uniform peer of each degree. First responders are near the entry peer, and so near each other, which costs hits."
        }
        Model::Sda | Model::SdaTight => {
            "First responders are near each other, which costs hits. A peer that misses a request reads the wrong place in the list from then on."
        }
        Model::Ba => {
            "Every peer sends its degree, and the joiner waits for a time-out before it draws."
        }
        Model::Gaian => {
            "Near peers answer first unless the waits dwarf the latency, so hubs gain less than in BA."
        }
        Model::Hapa => {
            "The joiner walks until enough peers accept. It is told the true size of the network."
        }
        Model::Kernel if k == 1 => "At k = 1 the walk does not mix, so γ comes out too low.",
        Model::Kernel => {
            "The walk is long enough to forget where it began, so it gives the ideal overlay without a flood."
        }
        Model::Random => {
            "It needs a peer sampling service, whose messages are not counted. It ignores γ."
        }
    }
}
