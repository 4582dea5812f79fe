//! What keys and the mouse do.

use std::collections::BTreeSet;

use crossterm::event::MouseButton::Left;

use super::*;
use crate::experiment::Setting;
use crate::growth::Model;
use crate::tui::app::STOPS;
use crate::tui::context::{Detail, Readiness};
use crate::tui::work::Results;

fn small() -> App {
    open(Params { nodes: 300, ..Params::default() })
}

/// The column and row at which `text` starts on the 80×24 screen.
pub fn find(app: &mut App, text: &str) -> (u16, u16) {
    let shown = seen(app);
    let found = (0..).zip(shown.lines()).find_map(|(row, line)| {
        let (before, _) = line[1..].split_once(text)?;
        Some((before.chars().count() as u16, row))
    });
    found.unwrap_or_else(|| panic!("no {text:?} on:\n{shown}"))
}

pub fn click(app: &mut App, text: &str) {
    let (column, row) = find(app, text);
    app.handle(mouse(MouseEventKind::Down(Left), column, row));
    app.handle(mouse(MouseEventKind::Up(Left), column, row));
}

#[test]
fn a_new_gamma_recomputes_only_the_models_that_use_it() {
    let mut app = open(Params { nodes: 200, ..Params::default() });
    press(&mut app, "3");
    settle(&mut app);
    press(&mut app, "jjl");
    let pending: BTreeSet<_> = app.pending_jobs(&[]).iter().map(|job| job.label()).collect();
    assert_eq!(Vec::from_iter(pending), ["SDA", "SRA"]);
}

#[test]
fn a_comparison_never_mixes_settings_and_sharpens_in_steps() {
    let mut app = open_with_runs(Params { nodes: 300, ..Params::default() }, Runs::Auto);
    press(&mut app, "3");
    settle(&mut app);
    press(&mut app, "l");
    let mut scratch = Scratch::default();
    let mut seen = Vec::new();
    loop {
        let shown = app.cx.comparison(Detail::Searches);
        // The lowest degree of a grown overlay is its k.
        let lowest_bins = shown.results().into_iter().map(|result| result.histogram.bins()[0]);
        let ks: Vec<_> = lowest_bins.map(|(degree, _)| degree).collect();
        assert_eq!(ks, [shown.settings.params.k; 5]);
        seen.push((shown.readiness, ks[0]));
        let words = match shown.readiness {
            Readiness::Earlier => "for earlier settings",
            Readiness::Rough => "rough",
            _ => " lead: ",
        };
        assert!(screen(&mut app, (80, 24), FULL).to_string().contains(words));
        if !work_once(&mut app, &mut scratch) {
            break;
        }
    }
    seen.dedup();
    assert_eq!(seen, [(Readiness::Earlier, 2), (Readiness::Rough, 3), (Readiness::Final, 3)]);
}

#[test]
fn the_first_run_is_shown_before_any_further_run_is_asked_for() {
    for tab in ["3", "4", "5", "5v", "5vv", "6", "6v", "8", "9"] {
        let mut app = open_with_runs(Params { nodes: 100, ..Params::default() }, Runs::Auto);
        press(&mut app, tab);
        let mut scratch = Scratch::default();
        // Whatever is asked for at first fills the screen. Tuning places its cursors before that.
        for _ in 0..if tab.starts_with('6') { 2 } else { 1 } {
            for job in app.pending_jobs(&[]) {
                let finished = job.finish(&mut scratch, &Progress::default());
                app.receive(job, finished);
            }
        }
        assert!(!app.pending_jobs(&[]).is_empty(), "tab {tab} has no further runs");
        let first = screen(&mut app, (80, 24), FULL).to_string();
        assert!(!first.contains("computing") && !first.contains("wins"), "{first}");
        assert_ne!(first, seen(&mut app));
    }
}

#[test]
fn only_several_runs_name_a_winner() {
    let mut app = open_with_runs(Params { nodes: 3000, ..Params::default() }, Runs::Auto);
    press(&mut app, "3");
    let several = seen(&mut app);
    assert!(several.contains("HAPA wins") && several.contains("means of 10 runs"), "{several}");
    assert!(app.tab().command(&app.cx).to_string().ends_with("--runs auto"));
    press(&mut app, "jjjjjl");
    let single = seen(&mut app);
    assert!(!single.contains("wins") && !single.contains("lead"), "{single}");
    assert!(single.contains("these overlays only; set runs to auto"), "{single}");
}

#[test]
fn another_seed_is_no_difference_from_the_pin_and_another_cutoff_is() {
    for (tab, tie) in [("3", "≈pin"), ("4", " tie"), ("5", "≈pin"), ("9", " tie")] {
        let mut app = open_with_runs(Params { nodes: 500, ..Params::default() }, Runs::Auto);
        press(&mut app, &format!("{tab}Pjjjjl"));
        let ties = seen(&mut app).matches(tie).count();
        assert!(ties >= 4, "{}", seen(&mut app));
        press(&mut app, "kkk\n8\n");
        assert!(seen(&mut app).matches(tie).count() < ties, "{}", seen(&mut app));
    }
}

#[test]
fn every_conclusion_from_one_run_says_so() {
    for keys in ["4P", "5", "6", "8", "9", "9cz"] {
        let mut app = small();
        press(&mut app, keys);
        assert!(seen(&mut app).contains("set runs to auto"), "{}", seen(&mut app));
    }
}

#[test]
fn a_mistyped_value_changes_nothing() {
    let mut app = open(Params::default());
    press(&mut app, "\n300\n");
    assert!(
        screen(&mut app, (80, 24), FULL).to_string().contains("k = 300 is above the limit of 256")
    );
    assert_eq!(app.cx.settings, Settings::default());
}

#[test]
fn tuning_adopts_a_high_gamma_for_flooding_and_a_low_one_for_nf() {
    let mut app = open(Params { m: 10, nodes: 3000, ..Params::default() });
    press(&mut app, "6");
    settle(&mut app);
    press(&mut app, "a");
    assert!(app.cx.settings.params.gamma >= 3.5);
    press(&mut app, "ca");
    assert!(app.cx.settings.params.gamma <= 1.5);
}

#[test]
fn tuning_adopts_a_high_cutoff_for_flooding_and_a_low_one_for_nf() {
    let mut app = open(Params { nodes: 3000, ..Params::default() });
    press(&mut app, "6vv");
    settle(&mut app);
    press(&mut app, "a");
    assert!(app.cx.settings.params.m >= 100);
    press(&mut app, "ca");
    assert!(app.cx.settings.params.m <= 10);
}

#[test]
fn tuning_says_when_the_best_is_at_an_end_and_when_another_model_reaches_more() {
    let mut app = open_with_runs(Params { nodes: 5000, ..Params::default() }, Runs::Auto);
    press(&mut app, "6");
    let shown = seen(&mut app);
    assert!(shown.contains("lowest feasible γ") && shown.contains("BA, Gaian reach more"));
}

#[test]
fn a_crash_is_noticed_and_then_each_caller_finds_a_new_link() {
    let mut app = small();
    press(&mut app, "8v");
    assert!(seen(&mut app).contains("has crashed") && app.cx.settings.has_turnover());
    press(&mut app, " ");
    assert_eq!(seen(&mut app).matches("sends its request").count(), 2);
    press(&mut app, "{End}");
    assert_eq!(seen(&mut app).matches("linked to #").count(), 2);
    press(&mut app, "]");
    assert!(app.tab().command(&app.cx).to_string().ends_with("--turnover 1 -n 300 --model random"));
    press(&mut app, "v");
    assert!(!app.tab().command(&app.cx).to_string().contains("turnover"));
}

#[test]
fn every_key_changes_the_screen_or_says_why_not() {
    for (tab, gamma) in (0..small().tabs.len()).flat_map(|tab| [(tab, 3.0), (tab, 2.0)]) {
        let labels = [small().tabs[tab].labels(), App::labels()].concat();
        let names = labels.iter().filter_map(|label| label.keys.split(' ').next());
        // Each key finds a fresh application, with the results that the earlier ones have computed.
        let mut results = Results::default();
        for name in names.chain(["Q"]).filter(|name| !["q", "Ctrl-Z", "Ctrl-L"].contains(name)) {
            let mut app = open(Params { gamma, nodes: 40, ..Params::default() });
            app.cx.results = results;
            press(&mut app, &(tab + 1).to_string());
            let before = seen(&mut app);
            press(&mut app, &format!("{{{name}}}"));
            assert_ne!(seen(&mut app), before, "{name} on tab {} at γ = {gamma}", tab + 1);
            results = app.cx.results;
        }
    }
}

#[test]
fn a_drag_moves_a_slider_beyond_its_row_and_is_one_step_to_undo() {
    let mut app = small();
    let (column, row) = find(&mut app, "●");
    app.handle(mouse(MouseEventKind::Down(Left), column, row));
    let mut passed = Vec::new();
    for column in column..70 {
        app.handle(mouse(MouseEventKind::Drag(Left), column, row + 5));
        passed.push(app.cx.settings.params.k);
    }
    app.handle(mouse(MouseEventKind::Up(Left), 70, row));
    assert!(passed.is_sorted() && passed[0] == 2 && passed.ends_with(&[32]), "{passed:?}");
    press(&mut app, "u");
    assert_eq!(app.cx.settings, small().cx.settings);
    press(&mut app, "U");
    assert_eq!(app.cx.settings.params.k, 32);
}

#[test]
fn clicks_reach_the_map_the_ruler_the_models_and_the_keys_in_frames() {
    let mut app = small();
    click(&mut app, " 3  ▏");
    assert!(seen(&mut app).contains("degree 3: 10.64% of draws"));
    click(&mut app, "map and plot");
    click(&mut app, "infeasible");
    assert_eq!(app.cx.feasibility.failure().map(|check| check.name), Some("exponent"));
    click(&mut app, "· ·");
    assert!(app.cx.feasibility.is_feasible() && app.cx.settings.params.gamma > 3.0);
    click(&mut app, "Growth");
    click(&mut app, "Space step");
    click(&mut app, "HAPA");
    assert!(seen(&mut app).contains("HAPA, 6 peers"));
}

#[test]
fn undo_keeps_saved_presets_and_the_real_overlay() {
    let folder = tempfile::tempdir().unwrap();
    let [graph, preset] = ["path.txt", "kept.ron"].map(|name| folder.path().join(name));
    std::fs::write(&graph, "1 2\n2 3\n").unwrap();
    let mut app = small();
    for (key, path) in [("ls", &preset), ("i", &graph)] {
        press(&mut app, key);
        app.handle(Event::Paste(path.display().to_string()));
        press(&mut app, "\n");
        settle(&mut app);
    }
    press(&mut app, "uuu");
    assert_eq!((app.cx.settings.params.k, open_path(&app)), (2, Some(&graph)));
    assert!(preset.exists() && seen(&mut app).contains("no change of settings to undo"));

    // A preset without a graph closes it, and undo brings it back.
    press(&mut app, ":preset tiny\n");
    assert_eq!((app.cx.settings.params.nodes, &app.cx.settings.graph), (30, &None));
    press(&mut app, "u");
    assert_eq!((app.cx.settings.params.nodes, open_path(&app)), (300, Some(&graph)));
}

fn open_path(app: &App) -> Option<&std::path::PathBuf> {
    app.cx.settings.graph.as_ref().map(|file| &file.path)
}

fn import(app: &mut App, path: &std::path::Path) {
    press(app, "i");
    app.handle(Event::Paste(path.display().to_string()));
    press(app, "\n");
}

#[test]
fn undo_brings_a_replaced_overlay_back_and_passes_over_failed_imports() {
    let folder = tempfile::tempdir().unwrap();
    let [a, b, bad] = ["a", "b", "bad"].map(|name| folder.path().join(name));
    for (path, text) in [(&a, "1 2\n"), (&b, "1 2\n2 3\n"), (&bad, "")] {
        std::fs::write(path, text).unwrap();
    }
    let mut app = small();
    for path in [&a, &b] {
        import(&mut app, path);
        settle(&mut app);
    }
    press(&mut app, "l");
    import(&mut app, &bad);
    import(&mut app, &bad);
    settle(&mut app);
    press(&mut app, "{Esc}");
    for (key, k, graph) in [("u", 2, &b), ("u", 2, &a), ("U", 2, &b), ("U", 3, &b)] {
        press(&mut app, key);
        settle(&mut app);
        assert_eq!((app.cx.settings.params.k, open_path(&app)), (k, Some(graph)));
    }
}

#[test]
fn an_overlay_of_another_size_stands_apart_and_moves_no_verdict() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "1 2\n2 3\n").unwrap();
    let mut app = open(Params { nodes: 2000, ..Params::default() });
    press(&mut app, "3z");
    let verdict = |app: &mut App| {
        seen(app)
            .lines()
            .find(|line| line.contains(" more peers than ") || line.contains("% over "))
            .unwrap()
            .to_owned()
    };
    let before = verdict(&mut app);
    import(&mut app, file.path());
    assert_eq!(verdict(&mut app), before);
    assert!(screen(&mut app, (120, 36), FULL).to_string().contains("of 3, with fan-out 2"));
    press(&mut app, "z");
    assert!(seen(&mut app).contains("○ has 3 peers"));
}

#[test]
fn the_open_dialog_follows_the_typing_and_opens_the_marked_preset() {
    let mut app = small();
    press(&mut app, "oTABLE2-");
    assert!(seen(&mut app).contains("▸ table2-m20") && !seen(&mut app).contains("tiny"));
    press(&mut app, "{↓}\n");
    assert_eq!((app.cx.settings.params.m, app.cx.settings.params.nodes), (50, 50_000));
    press(&mut app, "oxyzzy\n");
    assert!(seen(&mut app).contains("there is no preset or file `xyzzy`"));
}

#[test]
fn a_real_overlay_shows_the_range_of_its_fit_and_matching_tells_of_the_new_fan_out() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let overlay =
        crate::growth::Model::Ba.overlay(&Params { k: 3, nodes: 300, ..Params::default() });
    let lines: Vec<_> = overlay.unwrap().edges().map(|(u, v)| format!("{u} {v}\n")).collect();
    std::fs::write(&file, lines.concat()).unwrap();
    let mut app = small();
    press(&mut app, "3");
    import(&mut app, file.path());
    let shown = seen(&mut app);
    let xmin = app.cx.real().unwrap().measured.fit.as_ref().unwrap().xmin;
    assert!(shown.contains(&format!("is for degrees ≥ {xmin}")), "{shown}");
    press(&mut app, "M");
    assert!(app.cx.notice.unwrap().text.contains("fan-out is now 3 instead of 2"));
}

#[test]
fn the_palette_reaches_other_tabs_forgives_slips_and_explains_refusals() {
    let mut app = small();
    press(&mut app, ":cumulatve\n");
    assert!(seen(&mut app).contains("Cumulative degrees"));
    press(&mut app, ":set ttl\n7\n");
    assert_eq!((app.cx.settings.ttl, app.tab().about().name), (7, "Compare"));
    press(&mut app, ":match\n");
    assert!(seen(&mut app).contains("there is no real overlay to match"));
    press(&mut app, ":xyzzy\n");
    assert!(seen(&mut app).contains("no action or preset is called `xyzzy`"));
}

#[test]
fn the_tour_shows_every_stop_whole_and_gives_the_settings_back() {
    let mut app = small();
    press(&mut app, "4lP");
    let before = app.cx.settings.clone();
    for stop in &STOPS {
        press(&mut app, "t");
        let shown = seen(&mut app);
        assert!(shown.contains(stop.title) && shown.contains(stop.attempt), "{shown}");
        assert!(!shown.contains("computing") && !shown.contains("Nothing to show"), "{shown}");
    }
    press(&mut app, "Ttt");
    assert!(app.tour.is_none() && app.tab().about().name == "Degrees");
    assert_eq!((&app.cx.settings, app.cx.pinned.as_ref()), (&before, Some(&before)));
}

#[test]
fn growth_shows_each_models_distance_at_the_present_step_and_all_five_on_a_large_screen() {
    let mut app = small();
    press(&mut app, "2g95\n");
    let distance_of_sda = |app: &mut App| {
        let shown = seen(app);
        let line = shown.lines().find(|line| line.contains("■ SDA")).unwrap();
        line.split([' ', '│']).find(|word| word.ends_with('%')).unwrap().to_owned()
    };
    // The reference for 100 peers is 3.718%.
    assert_eq!(distance_of_sda(&mut app), "3.7%");
    press(&mut app, "g60\n");
    settle(&mut app);
    come_to_rest(&mut app, (200, 55));
    assert!(!screen(&mut app, (200, 55), FULL).to_string().contains("top hubs"));
    press(&mut app, "g15\n");
    assert_ne!(distance_of_sda(&mut app), "3.7%");
    assert_eq!(screen(&mut app, (200, 55), FULL).to_string().matches(", 20 peers").count(), 5);
}

#[test]
fn a_query_spreads_hop_by_hop_and_then_all_is_still() {
    let mut app = small();
    press(&mut app, "2g95\n");
    settle(&mut app);
    press(&mut app, "x");
    assert!(seen(&mut app).contains("FL TTL 0: 0 of 99"));
    app.tick(Duration::from_millis(700));
    // The source is the latest joiner, which has k links.
    assert!(seen(&mut app).contains("FL TTL 1: 2 of 99, 2 messages"));
    come_to_rest(&mut app, (80, 24));
    // A whole flood takes 2·edges − (n−1) messages.
    assert!(seen(&mut app).contains("99 of 99, 301 messages"));
}

#[test]
fn the_palette_finds_the_models_and_the_paper() {
    let mut app = small();
    press(&mut app, ":random\n");
    assert!(app.cx.settings.models.contains(&crate::growth::Model::Random));
    for word in ["paper", "cite"] {
        press(&mut app, &format!(":{word}\n"));
        assert!(seen(&mut app).contains("919–928"));
        press(&mut app, "{Esc}");
    }
}

#[test]
fn one_key_reads_all_three_searches_at_the_same_ttl() {
    let mut app = open(Params { nodes: 5000, ..Params::default() });
    press(&mut app, "3");
    settle(&mut app);
    press(&mut app, ",");
    for place in ["Flooding, TTL 3 ", "Norm. flood, TTL 3 ", "NF's TTL 3 "] {
        assert!(seen(&mut app).contains(place), "{}", seen(&mut app));
        press(&mut app, "c");
    }
}

#[test]
fn exported_figures_follow_the_view() {
    let exported = |keys: &str, file: &str| {
        let folder = tempfile::tempdir().unwrap();
        let mut app = small();
        press(&mut app, keys);
        seen(&mut app);
        press(&mut app, "e");
        app.handle(Event::Paste(folder.path().display().to_string()));
        press(&mut app, "\n");
        settle(&mut app);
        std::fs::read_to_string(folder.path().join(file)).unwrap().replace('"', "")
    };
    assert!(
        exported("3v]", "search.csv")
            .contains("Flooding (FL),SDA,TTL,3.0,hit rate against SDA's, %,0.0,")
    );
    assert!(exported("3", "search.csv").contains("Flooding (FL),SDA,TTL,3.0,hit rate, %,"));
    let zoomed = exported("3vvvcz", "search.csv");
    assert!(zoomed.contains("(NF),BA,messages,") && zoomed == exported("3vvv", "search.csv"));
    assert!(exported("3Pl", "search.csv").contains("pinned SRA: k 2"));
    assert!(exported("3Pl", "off-target.csv").contains("By size,pinned SRA: k 2,peers,100.0,"));
    assert!(exported("4d", "cumulative.csv").contains(",2.0,share with this degree or more,1.0,"));
    assert!(exported("5", "overhead.csv").contains("At the final size,walk,model,HAPA,"));
    assert!(exported("6vv", "tuning.csv").contains(",BA,m,6.0,peers reached,"));
}

#[test]
fn the_import_dialog_previews_the_file_and_takes_its_columns() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "a,b,x,y\n1,2,5,6\n2,3,5,7\n3,1,5,8\n").unwrap();
    let mut app = small();
    press(&mut app, "3i");
    app.handle(Event::Paste(file.path().display().to_string()));
    let shown = seen(&mut app);
    assert!(shown.contains("│ 2,3,5,7") && shown.contains("3 nodes, 3 edges"), "{shown}");
    press(&mut app, "{Tab}x,z");
    assert!(seen(&mut app).contains("there is no column `z`"));
    press(&mut app, "{Backspace}y{Tab} ");
    assert!(seen(&mut app).contains("columns 3 `x` and 4 `y`"));
    press(&mut app, "\n");
    settle(&mut app);
    assert_eq!(app.cx.real().unwrap().measured.nodes, 4);
    assert!(app.tab().command(&app.cx).to_string().ends_with("--columns x,y --header"));
}

#[test]
fn a_join_is_watched_from_its_request_to_its_links() {
    let mut app = small();
    press(&mut app, "8jjj\n200\n");
    assert!(seen(&mut app).contains("at 200 peers") && seen(&mut app).contains(" 0 ms "));
    press(&mut app, "   ");
    assert!(seen(&mut app).contains("The flood has reached"));
    press(&mut app, "p");
    come_to_rest(&mut app, (80, 24));
    let shown = seen(&mut app);
    assert!(shown.contains("It joined after") && shown.matches('◉').count() == 3, "{shown}");
    press(&mut app, "j\n100%\n");
    assert!(seen(&mut app).contains("below 1"));
}

#[test]
fn a_lower_cutoff_is_compared_only_with_one_that_can_grow() {
    for (m, is_feasible) in [(49, true), (200, false)] {
        let mut app = open(Params { m, gamma: 2.5, nodes: 400, ..Params::default() });
        press(&mut app, "9");
        assert_eq!(seen(&mut app).contains("if m = 10"), is_feasible);
    }
}

#[test]
fn the_protocol_command_has_the_tabs_parameters_first_and_the_other_conditions_last() {
    let mut app = small();
    for (setting, text) in [
        (Setting::Size, "200"),
        (Setting::Loss, "1%"),
        (Setting::Seed, "7"),
        (Setting::Ttl, "5"),
        (Setting::Latency, "1:2"),
    ] {
        setting.set(&mut app.cx.settings, text).unwrap();
    }
    let tab = app.tabs.iter().find(|tab| tab.about().name == "Protocol").unwrap();
    let flags = "-k 2 -m 50 -g 3 -n 200 --loss 0.01 --seed 7 --ttl 5";
    let model = app.cx.focus.id();
    assert_eq!(
        tab.command(&app.cx).to_string(),
        format!("sftui simulate {flags} --model {model} --latency 1:2")
    );
}

#[test]
fn tuning_passes_from_a_model_that_ignores_gamma_to_one_that_is_shown() {
    let models = vec![Model::Sda, Model::Ba];
    let mut app = App::new(Settings { models, ..Settings::default() }).unwrap();
    press(&mut app, "3]6");
    assert_eq!(app.cx.focus, Model::Ba);
    assert!(app.drawing_command().to_string().contains("--focus sda"));
}
