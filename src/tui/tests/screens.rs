//! What the screens look like.

use super::*;

/// Records the screen, and checks that it survives without colours and without Unicode.
fn record(name: &str, app: &mut App, size: (u16, u16)) {
    settle(app);
    come_to_rest(app, size);
    let full = screen(app, size, FULL);
    let (width, height) = size;
    insta::assert_snapshot!(format!("{name}-{width}x{height}"), full);

    let plain = screen(app, size, Theme { colours: Colours::None, ascii: true });
    let questions = |screen: &TestBackend| screen.to_string().matches('?').count();
    assert!(plain.to_string().is_ascii() && questions(&plain) == questions(&full), "{plain}");
    assert!(plain.buffer().content.iter().all(|cell| cell.fg == ratatui::style::Color::Reset));
    let few = screen(app, size, Theme { colours: Colours::Sixteen, ascii: false });
    assert!(
        few.buffer()
            .content
            .iter()
            .all(|cell| !matches!(cell.fg, ratatui::style::Color::Indexed(16..)))
    );
}

#[test]
fn every_tab_looks_as_recorded() {
    let mut app = open_with_runs(Params::default(), Runs::Auto);
    for keys in ["1", "2g195\n", "3", "4", "5", "6", "7g2500\n", "8", "9"] {
        press(&mut app, keys);
        for size in [(80, 24), (160, 48)] {
            record(app.tab().about().name, &mut app, size);
        }
    }
}

#[test]
fn every_view_looks_as_recorded() {
    for (name, keys) in [
        ("infeasible", "jj\n2.2\n"),
        ("map", "v"),
        ("formula", ":f_i\n"),
        ("mix", "k\n20%:4\n"),
        ("mix-too-large", "k\n30%:4\n"),
        ("clique", "2"),
        ("sda-join", "2]g20\n"),
        ("neighbourhood", "2g900\n"),
        ("reasons", "2 r"),
        ("one-run", "3jjjjjl"),
        ("off-target", "3ccc"),
        ("relative", "3v"),
        ("log-scale", "3vv"),
        ("by-messages", "3vvv"),
        ("pinned", "3Pj<<<"),
        ("cumulative", "4d"),
        ("degree-panels", "4v"),
        ("load", "5v"),
        ("broadcast", "5vv"),
        ("trade", "6v"),
        ("tuning-m", "6vv"),
        ("redials", "7]]g40\n"),
        ("crash", "8v"),
        ("palette", ":query"),
        ("command", "3y"),
        ("tour-growth", "tttt"),
        ("tour-compare", "tttttt"),
    ] {
        let mut app = open_with_runs(Params { nodes: 2000, ..Params::default() }, Runs::Auto);
        press(&mut app, keys);
        record(name, &mut app, (80, 24));
    }
}

#[test]
fn every_tab_offers_to_save_and_open_on_the_smallest_screen() {
    let mut app = open(Params { nodes: 100, ..Params::default() });
    app.is_new_here = true;
    for tab in ["", "2", "3", "4", "5", "6", "7", "8", "9"] {
        press(&mut app, tab);
        let shown = seen(&mut app);
        assert!(shown.contains("s save  o open") && shown.contains("← → adjust"), "{shown}");
    }
}

#[test]
fn the_log_leaves_compare_its_charts() {
    let mut app = open(Params { nodes: 500, ..Params::default() });
    press(&mut app, "3L");
    let shown = seen(&mut app);
    assert!(shown.contains("Log") && shown.matches("●■▲◆▼").count() >= 3, "{shown}");
}
