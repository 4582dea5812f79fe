//! What to say of a protocol: how it works, which is always so, and how its overlays differ from the
//! ideal ones, which only the numbers can tell.

use crate::base::text::{count, percent};
use crate::experiment::{During, Measured, Recovery, Simulated};
use crate::growth::{Model, Protocol};
use crate::measure::Search;

/// The searches that are held against the ideal. RW follows NF too closely to add anything.
pub const SEARCHES: [Search; 2] = [Search::Fl, Search::Nf];

/// With fewer than this share of the peers, the size would explain any difference from the ideal.
const SAME_SIZE: f64 = 0.99;

/// A smaller difference in γ would be printed as 0.00.
const SLIGHT_GAP: f64 = 0.005;

/// How a model's joiner finds its peers. It claims no result.
pub fn mechanism(model: Model) -> &'static str {
    match model.protocol() {
        Protocol::DrawnDegrees => {
            "The joiner asks for certain degrees and links to whoever answers first. In the ideal overlay, any peer of that degree is as likely."
        }
        Protocol::ListedDegrees(_) => {
            "The joiner links to the first peers that answer. Each peer counts the joins that it sees, to know which degrees are next in the list."
        }
        Protocol::AllDegrees => {
            "Every peer sends its degree, and the joiner chooses among them when its time-out ends."
        }
        Protocol::FirstAnswers => {
            "Peers with more links answer sooner, and the joiner links to those whose answers arrive first."
        }
        Protocol::AttemptWalk => {
            "The joiner walks until enough peers accept. The simulation tells it the overlay's true size."
        }
        Protocol::WeightedWalk => {
            "The joiner walks instead of flooding, and a peer accepts it with a chance that depends on its degree."
        }
        Protocol::PeerSampling => {
            "The joiner gets random peers from a sampling service, whose messages are not counted. It ignores γ."
        }
    }
}

/// How the overlay fares while peers crash, in a sentence.
pub fn while_crashing(result: &Simulated, recovery: &Recovery) -> String {
    if recovery.first.leaves == 0 {
        return "So small a share of the peers rounds to none, and no peer crashed.".into();
    }
    let During { degrees, connected, .. } = &recovery.during;
    let connected = percent(connected.value);
    let mut sentence = format!("While peers crash, {connected} of them are connected");
    if let Some((found, grown)) = degrees.gamma().zip(result.ideal.gamma()) {
        let doubt = if result.runs == 1 {
            ", in this run"
        } else if found.ties(grown) {
            ", which is a tie"
        } else {
            ""
        };
        let gamma = gamma_in_words(degrees);
        sentence = format!(
            "{sentence}, and {gamma}, against {:.2} in the ideal overlay{doubt}",
            grown.value
        );
    }
    sentence + "."
}

/// What is left once the crashes have stopped and every repair is done, in a sentence.
pub fn after_repairs(result: &Simulated, recovery: &Recovery) -> String {
    let connected = percent(recovery.connected.value);
    let gamma = gamma_in_words(&result.by_messages);
    if recovery.is_whole() {
        return format!("After the last repair, {connected} are connected, and {gamma}.");
    }
    format!(
        "The overlay fell apart: after the last repair, its largest component has {connected} of the peers, and {gamma}."
    )
}

fn gamma_in_words(measured: &Measured) -> String {
    match &measured.fit {
        Ok(fit) => format!("γ is {:.2}{}", fit.gamma, fit.caveats_in_brackets()),
        Err(_) => "no γ can be fitted".into(),
    }
}

/// The differences from the ideal that chance cannot explain, in a sentence. One run allows none.
pub fn finding(result: &Simulated, ttl_of: impl Fn(Search) -> u32) -> Option<String> {
    let Simulated { ideal, by_messages, runs, .. } = result;
    if *runs == 1 {
        return None;
    }
    if f64::from(by_messages.nodes) < SAME_SIZE * f64::from(ideal.nodes) {
        return Some(format!(
            "Joiners gave up, so the overlay has {} peers and cannot be compared with the ideal one of {}.",
            count(by_messages.nodes),
            count(ideal.nodes)
        ));
    }
    let mut differences = Vec::new();
    let gammas = by_messages.gamma().zip(ideal.gamma());
    if let Some((found, wanted)) = gammas
        && !found.ties(wanted)
    {
        let direction = if found.value > wanted.value { "higher" } else { "lower" };
        let gap = (found.value - wanted.value).abs();
        let size = if gap < SLIGHT_GAP { "slightly".into() } else { format!("{gap:.2}") };
        differences.push(format!("γ is {size} {direction}"));
    }
    for search in SEARCHES {
        let ttl = ttl_of(search);
        let found = by_messages.hits(search, ttl);
        let wanted = ideal.hits(search, ttl);
        if !found.ties(wanted) {
            let direction = if found.value > wanted.value { "more" } else { "fewer" };
            let size = percent((found.value / wanted.value - 1.0).abs());
            differences.push(format!("{} reaches {size} {direction} peers", search.label()));
        }
    }
    let Some(last) = differences.pop() else {
        let what = if gammas.is_some() { "γ or the searches" } else { "the searches" };
        return Some(format!("{runs} runs show no clear difference from the ideal in {what}."));
    };
    let and = if differences.is_empty() { "" } else { " and " };
    Some(format!("By messages, {}{and}{last} than in the ideal overlay.", differences.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Progress;
    use crate::experiment::{Runs, Settings};
    use crate::theory::{Params, gamma_pure};

    fn found(model: Model, rate: Option<f64>, runs: Runs) -> Option<String> {
        let gamma = gamma_pure(2, 10).unwrap();
        let params = Params { m: 10, gamma, nodes: 600, ..Params::default() };
        let mut settings = Settings { params, runs, ..Settings::default() };
        settings.protocol.conditions.rate = rate;
        let (result, _) = settings.simulation(model).run(&Progress::default()).unwrap();
        finding(&result, |search| settings.ranked_ttl(search, &result.both()).ttl)
    }

    #[test]
    #[ignore = "long: many seeded trials"]
    fn a_finding_follows_from_the_numbers() {
        assert!(found(Model::Kernel, None, Runs::Auto).unwrap().contains("no clear difference"));
        assert!(found(Model::Kernel, Some(1e5), Runs::Auto).unwrap().contains(" higher"));
        assert!(found(Model::Sra, None, Runs::Auto).unwrap().contains("% fewer peers"));
        assert_eq!(found(Model::Sra, None, Runs::ONE), None);
    }
}
