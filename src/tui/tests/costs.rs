//! Loads and broadcasts, on Costs and on Tuning.

use super::*;
use crate::experiment::Setting;

fn several_runs() -> App {
    open_with_runs(Params { k: 3, nodes: 1000, ..Params::default() }, Runs::Count(5))
}

#[test]
fn a_large_message_wants_a_lower_cutoff_than_a_small_one() {
    let mut app = several_runs();
    press(&mut app, "6v");
    settle(&mut app);
    let shown = screen(&mut app, (100, 36), FULL).to_string();
    assert!(
        shown.contains("is quickest for 100 kB if every peer uploads 10 Mbit/s")
            && shown.contains("At m = 50 instead of"),
        "{shown}"
    );
    press(&mut app, "a");
    assert!(app.cx.settings.params.m <= 12);
    press(&mut app, ":set message\n1kB\n");
    settle(&mut app);
    press(&mut app, "a");
    assert!(app.cx.settings.params.m >= 20);
    assert!(app.tab().command(&app.cx).to_string().contains("--message '1 kB'"));
}

#[test]
fn the_load_follows_the_ttl_cursor_and_the_chosen_search() {
    let mut app = several_runs();
    press(&mut app, "5v,,,");
    // At TTL 1 only the source sends, to each of its neighbours: 6 of 1,000 on average.
    let shown = seen(&mut app);
    assert!(
        shown.contains("flooding at TTL 1") && shown.matches("0.00600").count() == 5,
        "{shown}"
    );
    press(&mut app, "c");
    assert!(seen(&mut app).contains("normalised flooding at TTL 8"));
}

#[test]
fn a_setting_of_another_view_is_found_and_left_behind() {
    let mut app = several_runs();
    press(&mut app, "5cc1:set upload\n1.25 mb/s\n");
    assert!(seen(&mut app).contains("a copy takes 640 ms"));
    press(&mut app, "v");
    assert_eq!(app.selected, Setting::K);
}

#[test]
fn only_several_runs_name_the_quickest() {
    let mut app = several_runs();
    press(&mut app, "5vv");
    assert!(seen(&mut app).contains("quickest"));
    press(&mut app, ":set runs\n1\n");
    assert!(!seen(&mut app).contains("quickest"));
}

#[test]
fn fast_hubs_reverse_the_advice_and_random_links_are_the_yardstick() {
    let mut app = several_runs();
    press(&mut app, "6v:set fast peers\n10%\n:set copies\n3\n");
    let shown = seen(&mut app);
    for words in [
        "if the best-linked 10% of the peers",
        "With SRA instead of random links",
        "Chance to find",
    ] {
        assert!(shown.contains(words), "{shown}");
    }
    press(&mut app, "a");
    assert!(app.cx.settings.params.m >= 20);
    let command = app.tab().command(&app.cx).to_string();
    assert!(
        command.contains("--copies 3 --fast-peers 0.1") && command.contains("sra,random"),
        "{command}"
    );
    press(&mut app, ":set fast rate\n1Mbit/s\n");
    assert!(seen(&mut app).contains("is slower than"));
    assert_eq!(app.cx.settings.broadcast.fast_upload.to_string(), "100 Mbit/s");
}

#[test]
fn the_zoom_says_why_a_search_is_won_and_copies_turn_hits_into_chances() {
    let mut app = open_with_runs(Params { nodes: 2000, ..Params::default() }, Runs::Count(5));
    press(&mut app, "3");
    assert!(!seen(&mut app).contains("because"));
    press(&mut app, "z");
    assert!(seen(&mut app).contains("ahead because a peer passes on"));
    press(&mut app, ":set copies\n10\n");
    let shown = seen(&mut app);
    assert!(
        shown.contains("Flooding (FL): chance to find") && shown.contains("5 overlays"),
        "{shown}"
    );
}

#[test]
fn a_broadcast_that_cannot_be_timed_says_why_and_gives_no_advice() {
    let mut app = open(Params { nodes: 100, ..Params::default() });
    press(&mut app, "5vv:set fast peers\n0.1%\n");
    assert!(!seen(&mut app).contains("send no messages"));
    press(&mut app, "6v");
    assert!(seen(&mut app).contains("There is no advice: fast peers = 0.1% is no whole peer"));
}
