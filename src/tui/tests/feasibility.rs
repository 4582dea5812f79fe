//! What a reader of the paper finds on the first tab.

use super::*;

#[test]
fn the_table_has_the_papers_symbols_and_the_palette_their_formulas() {
    let mut app = open(Params { m: 10, gamma: 2.5, ..Params::default() });
    let shown = seen(&mut app);
    let words = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let lines: Vec<_> = shown.lines().map(words).collect();
    for row in
        ["degree i share f_i flow a_i v range, up to v_i", "2 47.69% 0.5231 [0.0000, 0.2615)"]
    {
        assert!(lines.iter().any(|line| line.contains(row)), "{shown}");
    }
    for (typed, place) in [
        ("f_i", "7 and 8"),
        ("a_i", "10 to 12"),
        ("equation 13", "2k·Σ"),
        ("v_i", "v_i = v_(i−1) + a_i/k"),
        ("gamma_pure", "(m−2k)/m^γ"),
    ] {
        press(&mut app, &format!(":{typed}\n"));
        assert!(seen(&mut app).contains(place), "{}", seen(&mut app));
        press(&mut app, "{Esc}");
    }
}

#[test]
fn the_cutoff_is_said_to_hold_its_share_of_the_link_ends() {
    // 1.93% of the peers have 50 links each, and the mean is 4.
    assert!(seen(&mut open(Params::default())).contains("hold 24% of all link ends"));
}

#[test]
fn infeasible_settings_have_no_ranges() {
    let shown = seen(&mut open(Params { gamma: 2.0, ..Params::default() }));
    assert!(shown.contains("none") && !shown.contains('['), "{shown}");
}

#[test]
fn the_hint_for_the_rows_stands_on_the_panel_in_which_the_keys_move() {
    let mut app = open(Params::default());
    for (keys, hint, other) in [
        ("", "degree", "join"),
        ("cc", "join", "degree"),
        ("cc", "degree", "join"),
        ("v", "join", "degree"),
    ] {
        press(&mut app, keys);
        let before = seen(&mut app);
        assert!(
            before.contains(&format!(", . {hint}")) && !before.contains(&format!(", . {other}"))
        );
        assert_eq!(before.matches('▸').count(), 2, "{before}");
        let join = app.tab().place(&app.cx).at;
        press(&mut app, ".");
        assert_eq!(app.tab().place(&app.cx).at != join, hint == "join");
    }
}
