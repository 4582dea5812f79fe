//! The screens far from the paper's settings.

use super::*;
use crate::experiment::tests::real_settings::grid;
use crate::growth::Model;
use crate::measure::Search;
use crate::tui::context::Detail;

fn dense() -> App {
    open_with_runs(Params { k: 8, m: 125, nodes: 2000, ..Params::default() }, Runs::Count(4))
}

fn names_a_winner(screen: &str) -> bool {
    [" wins", " lead ", " lead:", "best:", "best for"].iter().any(|words| screen.contains(words))
}

/// The lowest and the highest hit rate of any model.
fn hit_rates(app: &App, search: Search, ttl: u32) -> (f64, f64) {
    let results = app.cx.comparison(Detail::Searches).results();
    let rates = results.iter().map(|result| {
        result.search.as_ref().unwrap()[search].hits[ttl as usize] / f64::from(result.nodes - 1)
    });
    (rates.clone().fold(1.0, f64::min), rates.fold(0.0, f64::max))
}

#[test]
fn searches_are_ranked_where_they_differ_and_none_wins_where_all_reach_everyone() {
    let mut saturated = 0;
    for params in grid(400) {
        let mut app = open_with_runs(params, Runs::Count(3));
        press(&mut app, "3z");
        for search in Search::ALL {
            let shown = seen(&mut app);
            let (_, after) = shown.split_once("peers reached").unwrap();
            let (_, after) = after.split_once("TTL ").unwrap();
            let ttl = after.chars().next().and_then(|digit| digit.to_digit(10)).unwrap();
            let best = |ttl| hit_rates(&app, search, ttl).1;
            let is_lowered = ttl < search.reference_ttl();
            assert!(ttl == 2 || (ttl > 2 && best(ttl) < 0.9), "{shown}");
            assert!(!is_lowered || best(ttl + 1) >= 0.9, "{shown}");
            assert_eq!(shown.contains("↓ TTL lowered"), is_lowered, "{shown}");
            press(&mut app, "c");
        }
        // The last row is the distance from the target.
        press(&mut app, "c,,,,,,,");
        for ttl in 2..=10 {
            press(&mut app, ".");
            for search in Search::ALL {
                let (worst, _) = hit_rates(&app, search, ttl);
                if worst > 0.9 {
                    let shown = seen(&mut app);
                    assert!(
                        shown.contains("nearly everyone") && !names_a_winner(&shown),
                        "{shown}"
                    );
                    saturated += 1;
                }
                press(&mut app, "c");
            }
            press(&mut app, "c");
        }
    }
    assert!(saturated > 100);
}

#[test]
fn a_lead_of_a_few_peers_in_a_thousand_is_no_win() {
    let mut app = open_with_runs(Params { k: 16, ..Params::default() }, Runs::Count(5));
    app.cx.settings.models = vec![Model::Gaian, Model::Random];
    app.cx.settings.ttl = 3;
    press(&mut app, "3z");
    let shown = seen(&mut app);
    assert!(shown.contains("no clear winner"), "{shown}");
}

#[test]
fn a_cursor_that_the_user_has_moved_stays_and_a_pin_is_read_at_the_cursor() {
    let mut app = dense();
    press(&mut app, "3z");
    assert!(seen(&mut app).contains("reached at TTL 2↓, not 4"));
    // At TTL 2 the pin reaches far more than k = 2 does, and at TTL 4 only a little more.
    press(&mut app, "P\n2\nj\n50\n");
    let at_four = seen(&mut app);
    assert!(at_four.contains("reached at TTL 4 ") && !at_four.contains("-9"), "{at_four}");
    press(&mut app, ",,");
    assert!(seen(&mut app).contains("-9"));
    press(&mut app, ".uu");
    assert!(seen(&mut app).contains("reached at TTL 3 "));
}

#[test]
fn tuning_and_protocol_lower_their_ttl_too() {
    let mut app = dense();
    press(&mut app, "6z");
    let shown = seen(&mut app);
    assert!(shown.contains("TTL 2↓") && names_a_winner(&shown), "{shown}");
    press(&mut app, "..");
    let shown = seen(&mut app);
    assert!(shown.contains("nearly everyone") && !names_a_winner(&shown), "{shown}");
    press(&mut app, "a");
    assert!(seen(&mut app).contains("reaches nearly everyone at any γ"));
    press(&mut app, ":set peers\n300\n");
    let shown = seen(&mut app);
    assert!(shown.contains("lowered") && shown.contains("TTL 2"), "{shown}");
}

#[test]
fn at_equal_cost_random_links_reach_the_most_and_no_winner_is_named() {
    let mut app = dense();
    app.cx.settings.models.push(Model::Random);
    press(&mut app, "3vvvcz");
    let shown = seen(&mut app);
    let mut bars = shown.lines().skip_while(|line| !line.contains("messages each")).skip(1);
    assert!(bars.next().unwrap().contains("Random") && !names_a_winner(&shown), "{shown}");
}

#[test]
fn every_value_that_a_tip_suggests_is_feasible() {
    let mut followed = 0;
    for params in grid(10_000).flat_map(|usual| [usual, Params { gamma: 2.7, ..usual }]) {
        let tabs = crate::tui::tabs::all();
        let views = tabs.iter().flat_map(|tab| tab.views());
        let settings = Settings { params, ..Settings::default() };
        for tip in views.flat_map(|view| view.tips(&settings)) {
            let keys = if let Some((_, rest)) = tip.to_lowercase().split_once("lower m to ") {
                format!("j\n{}\n", rest.split([' ', ',', '.']).next().unwrap())
            } else if tip.contains("pure as γ") {
                "jj\npure\n".into()
            } else if tip.starts_with("Lower γ.") {
                "jjh".into()
            } else if tip.starts_with("Lower γ until") {
                "jj\n0.01\nf".into()
            } else {
                continue;
            };
            let mut app = open(params);
            press(&mut app, &keys);
            let after = app.cx.settings.params;
            assert!(after.passes() && after != params && after.m <= params.m, "{params}: {tip}");
            assert!(app.dialog.is_none() && !app.cx.notice.is_some_and(|notice| notice.is_error));
            followed += 1;
        }
    }
    assert!(followed > 150, "{followed}");
}

#[test]
fn churn_leaves_out_whole_sentences_on_a_small_screen() {
    let mut app = open(Params { k: 8, m: 125, nodes: 20_000, ..Params::default() });
    press(&mut app, "7g300\n");
    let shown = seen(&mut app);
    assert!(shown.contains("more lines; choose with c"), "{shown}");
    assert!(
        shown.lines().filter(|line| line.contains("· #")).all(|line| line.contains(')')),
        "{shown}"
    );
}
