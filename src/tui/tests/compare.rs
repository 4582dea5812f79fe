//! What can be read off Compare.

use ratatui::buffer::Buffer;

use super::behaviour::click;
use super::*;
use crate::growth::Model;
use crate::io::figures::Pen;
use crate::measure::Search;
use crate::tui::context::Detail;

const PLAIN: Theme = Theme { colours: Colours::None, ascii: false };

fn compare(params: Params, models: &[Model]) -> App {
    let mut app = open_with_runs(params, Runs::Count(4));
    app.cx.settings.models = models.to_vec();
    press(&mut app, "3");
    settle(&mut app);
    app
}

fn rows(buffer: &Buffer) -> Vec<String> {
    buffer.area.rows().map(|row| row.positions().map(|at| buffer[at].symbol()).collect()).collect()
}

/// The table's cells in the line with this label.
fn cells(app: &mut App, label: &str) -> Vec<String> {
    let shown = seen(app);
    let (_, rest) = shown.lines().find_map(|line| line.split_once(label)).expect(&shown);
    rest.split_whitespace().filter(|cell| cell.contains('%')).map(String::from).collect()
}

#[test]
fn without_colour_every_model_has_a_bar_at_the_cursor_and_a_lead_of_15_percent_shows() {
    let sparse = Params { nodes: 3000, ..Params::default() };
    let mut leads = 0;
    for (params, models) in [
        (sparse, Model::published()),
        (Params { k: 8, m: 125, ..sparse }, Model::ALL.to_vec()),
        (Params { k: 1, ..sparse }, Model::ALL.to_vec()),
    ] {
        let mut app = compare(params, &models);
        for size in [(80, 24), (120, 36), (200, 55)] {
            let rows = rows(screen(&mut app, size, PLAIN).buffer());
            let results = app.cx.comparison(Detail::Searches).results();
            let ttl = app.cx.settings.ranked_ttl(Search::Fl, &results).ttl;
            // Flooding's bar comes first in its row, and its ranking may share that with others.
            let length = |model: &Model| {
                let name = format!("{} {model} ", Pen::from(*model).marker);
                let panels = rows.iter().filter_map(|row| {
                    row.split("││").find(|part| part.contains('▇') || part.contains('▏'))
                });
                let bar = panels.filter_map(|part| Some(part.split_once(&name)?.1)).next_back();
                bar.unwrap_or_else(|| panic!("{model} in {rows:#?}")).matches(['▇', '▏']).count()
            };
            let hits: Vec<_> =
                results.iter().map(|result| result.hits(Search::Fl, ttl).value).collect();
            let lengths: Vec<_> = models.iter().map(length).collect();
            let best = hits.iter().copied().fold(0.0, f64::max);
            for (hits, length) in hits.iter().zip(&lengths) {
                assert!(*length > 0, "{rows:#?}");
                if best >= 1.15 * hits {
                    assert!(lengths.iter().max().unwrap() > length, "{rows:#?}");
                    leads += 1;
                }
            }
            let names = rows.iter().find(|row| row.contains("SRA")).unwrap();
            assert!(models.iter().all(|model| names.contains(model.name())), "{rows:#?}");
        }
    }
    assert!(leads > 15, "{leads}");
}

#[test]
fn the_best_of_each_row_is_marked_and_equals_are_marked_alike() {
    let mut app = compare(Params { nodes: 5000, ..Params::default() }, &Model::published());
    let stars = |cells: Vec<String>| -> Vec<bool> {
        cells.iter().map(|cell| cell.ends_with('★')).collect()
    };
    assert_eq!(stars(cells(&mut app, "off target")), [false, true, false, false, false]);
    assert_eq!(stars(cells(&mut app, "Norm. flood, TTL 8")), [false, false, true, false, true]);
    press(&mut app, "....");
    assert_eq!(stars(cells(&mut app, "Flooding, TTL 8")), [false; 5]);
    assert!(seen(&mut app).contains("8 tie"));
}

#[test]
fn a_new_gamma_moves_the_distance_of_models_that_are_not_grown_again() {
    let mut app = compare(Params { nodes: 500, ..Params::default() }, &[Model::Ba, Model::Hapa]);
    let before = cells(&mut app, "off target");
    press(&mut app, "jj\n2.5\n");
    assert!(app.pending_jobs(&[]).is_empty());
    let after = cells(&mut app, "off target");
    assert!(!before[0].ends_with('★') && after[0].ends_with('★'), "{before:?} {after:?}");
    press(&mut app, "\n2\nccc");
    assert!(cells(&mut app, "off target").is_empty() && seen(&mut app).contains("no target"));
}

#[test]
fn the_exported_lines_of_messages_rank_the_models_as_the_screen_does() {
    let params = Params { k: 8, m: 125, nodes: 5000, ..Params::default() };
    let mut app = compare(params, &[Model::Sra, Model::Random]);
    press(&mut app, "vvv");
    let figure = &app.sheets()[0].panels[0];
    let (x, _) = figure.scales();
    let results = app.cx.comparison(Detail::Searches).results();
    let cost = results[1].messages(Search::Fl, 2);
    let line =
        figure.series.iter().find(|series| series.label == "SRA").unwrap().pieces().next().unwrap();
    let [from, to] = line.array_windows().find(|[_, to]| to.x >= cost).unwrap();
    let along = (x.position(cost) - x.position(from.x)) / (x.position(to.x) - x.position(from.x));
    let estimate = 100.0 * results[0].success_for(Search::Fl, cost).unwrap().value / 4999.0;
    assert!(((from.y + along * (to.y - from.y)) / estimate - 1.0).abs() < 0.02);
    assert!(x.position(cost) > 0.25);
}

#[test]
fn the_cursor_of_the_distance_moves_along_the_sizes() {
    let mut app = compare(Params { nodes: 1000, ..Params::default() }, &Model::published());
    press(&mut app, "ccc,,,");
    assert_eq!(cells(&mut app, "off target at 100 ")[1], "3.72%★");
    assert!(seen(&mut app).contains("at 100 peers") && seen(&mut app).contains("flood, TTL 8"));
    press(&mut app, "...");
    assert!(cells(&mut app, "off target  ")[1].starts_with("0.86%"));
    press(&mut app, ".");
    assert!(seen(&mut app).contains("this is the final size"));
}

#[test]
fn a_change_from_the_pin_is_that_of_the_number_beside_it_and_shows_for_all_eight_models() {
    let mut app = compare(Params { nodes: 300, ..Params::default() }, &Model::published());
    press(&mut app, "Pjjj\n1000\nc");
    let shown = seen(&mut app);
    // A larger overlay lets NF reach more peers, but a smaller share of them.
    let line = |part: &str| shown.lines().rfind(|line| line.contains(part)).unwrap();
    assert!(line("▸N").contains("% -") && !line("▸N").contains('+'), "{shown}");
    assert!(line("● SRA").contains(" +"), "{shown}");
    press(&mut app, "z");
    let shown = seen(&mut app);
    let (peers, rate) = shown.lines().find_map(|line| line.split_once(" +")).unwrap();
    assert!(!peers.contains('%') && rate.matches('%').count() == 2, "{shown}");

    let mut app = compare(Params { nodes: 1000, ..Params::default() }, Model::ALL);
    press(&mut app, "Pj\n10\n");
    for keys in ["", "z"] {
        press(&mut app, keys);
        let shown = seen(&mut app);
        let changed = shown
            .lines()
            .filter(|line| line.contains("▇ ") && (line.contains(" -") || line.contains("≈pin")));
        assert!(changed.count() == 8 && !shown.contains("grey"), "{shown}");
    }
}

#[test]
fn clicks_choose_a_row_a_ttl_and_a_model() {
    let mut app = compare(Params { nodes: 5000, ..Params::default() }, &Model::published());
    click(&mut app, "Norm. flood, TTL 8");
    click(&mut app, "  10 ");
    click(&mut app, "HAPA");
    let shown = seen(&mut app);
    assert!(shown.contains("▸Norm. flood, TTL 10") && shown.contains("Flooding, TTL 4"), "{shown}");
    assert_eq!(app.cx.focus, Model::Hapa);
}

#[test]
fn a_real_overlay_has_the_chart_to_itself_where_no_model_can_grow() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "1 2\n2 3\n").unwrap();
    let mut app = compare(Params { m: 3, ..Params::default() }, &Model::published());
    press(&mut app, "i");
    app.handle(Event::Paste(file.path().display().to_string()));
    press(&mut app, "\n");
    let shown = seen(&mut app);
    assert!(shown.contains("100%▔") && shown.contains('░'), "{shown}");
}

#[test]
fn columns_that_do_not_fit_scroll_with_the_focus() {
    let file = tempfile::NamedTempFile::with_prefix("a-real-overlay").unwrap();
    std::fs::write(&file, "1 2\n2 3\n").unwrap();
    let mut app = compare(Params { nodes: 200, ..Params::default() }, Model::ALL);
    press(&mut app, "i");
    app.handle(Event::Paste(file.path().display().to_string()));
    press(&mut app, "\n");
    let names = |app: &mut App| seen(app).lines().nth(4).unwrap().to_owned();
    assert!(names(&mut app).contains("SRA") && !names(&mut app).contains("a-real"));
    assert!(seen(&mut app).contains("[ ] for 1 more"));
    press(&mut app, "[");
    assert!(!names(&mut app).contains("SRA") && names(&mut app).contains("a-real"));
}
