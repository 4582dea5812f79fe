//! The application with joiners that make different numbers of links.

use super::*;
use crate::io::figures::Point;
use crate::theory::Mix;
use crate::theory::tests::mixed;

fn small(gamma: f64, mix: &str) -> App {
    open(Params { nodes: 400, ..mixed(2, 50, gamma, mix) })
}

#[test]
fn a_low_gamma_is_reached_by_the_last_fix_while_f_still_raises_it() {
    let mut app = open(mixed(2, 100, 2.1, "none"));
    assert!(seen(&mut app).contains("or a mix: 24% of the"));
    press(&mut app, "f");
    assert_eq!(app.cx.settings.params, mixed(2, 100, 2.5499, "none"));
    press(&mut app, "uFjjj\n");
    assert_eq!(app.cx.settings.params, mixed(2, 100, 2.1, "24%:6"));
    assert!(seen(&mut app).contains("Without the mix, this γ would be too low"));
}

#[test]
fn the_arrows_start_a_mix_change_its_share_and_end_it() {
    let mut app = open(mixed(2, 100, 2.1, "none"));
    for (keys, mix) in [("kl", "24%:6"), (">h", "33%:6"), ("<<<<", "none"), ("h", "none")] {
        press(&mut app, keys);
        assert_eq!(app.cx.settings.params.mix.to_string(), mix);
    }
}

#[test]
fn moving_k_past_a_size_keeps_the_mix_and_offers_a_fix() {
    let mut app = small(3.0, "20%:4");
    press(&mut app, "ll");
    let shown = seen(&mut app);
    assert!(
        shown.contains("size 4 must be above k = 4") && shown.contains("joiners make 5 links"),
        "{shown}"
    );
    press(&mut app, "hh");
    assert!(app.cx.feasibility.is_feasible());
    assert_eq!(app.cx.settings.params.mix.to_string(), "20%:4");
}

#[test]
fn churn_and_protocol_say_why_they_take_no_mix_and_clear_it() {
    for tab in ["7", "8"] {
        let mut app = small(3.0, "20%:4");
        press(&mut app, tab);
        let shown = seen(&mut app);
        assert!(shown.contains("f clears the mix") && !shown.contains("✓ feasible"), "{shown}");
        press(&mut app, "f");
        assert_eq!(app.cx.settings.params.mix, Mix::NONE);
        assert!(!seen(&mut app).contains("Nothing to show"));
    }
}

#[test]
fn a_tab_that_takes_no_mix_offers_none() {
    let mut app = small(2.2, "20%:4");
    press(&mut app, "7fF");
    let shown = seen(&mut app);
    assert!(shown.contains("The nearest feasible") && !shown.contains("a mix: 3"), "{shown}");
    press(&mut app, "{Esc}3F");
    assert!(seen(&mut app).contains("a mix: 3"));
}

#[test]
fn tuning_draws_no_line_across_infeasible_exponents() {
    let mut app = open(Params { nodes: 400, ..mixed(5, 93, 4.0, "15.9%:39") });
    press(&mut app, "6");
    settle(&mut app);
    for series in &app.sheets()[0].panels[0].series {
        let ends = |piece: &[Point]| (piece[0].x, piece[piece.len() - 1].x);
        let pieces: Vec<_> = series.pieces().map(ends).collect();
        if series.label == "SRA" {
            assert_eq!(pieces, [(1.4753, 1.5294), (3.4709, 20.0)]);
        } else {
            assert_eq!(pieces, [(1.4753, 20.0)]);
        }
    }
}

#[test]
fn every_other_view_shows_the_mix_and_names_it_in_its_command() {
    for keys in ["1", "2", "3", "4", "5", "5v", "5vv", "6", "6v", "6vv", "9"] {
        let mut app = small(2.2, "20%:4");
        press(&mut app, keys);
        let shown = seen(&mut app);
        assert!(shown.contains("mix 20%:4") && !shown.contains("Nothing to show"), "{shown}");
        assert!(app.tab().command(&app.cx).to_string().contains("--mix '20%:4'"), "{keys}");
    }
}

#[test]
fn growth_explains_every_link_of_a_large_join() {
    let mut app = small(2.0, "5%:20");
    press(&mut app, "2g31\nr");
    settle(&mut app);
    let shown = screen(&mut app, (160, 100), FULL).to_string();
    assert_eq!(shown.matches("The joiner drew").count(), 20, "{shown}");
}
