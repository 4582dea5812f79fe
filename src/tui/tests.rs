//! The application driven without a terminal, its jobs run on the spot.

use std::{collections::BTreeSet, time::Duration};

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proptest::prelude::*;
use ratatui::{Terminal, backend::TestBackend};

use super::app::{App, Dialog, Purpose};
use super::context::{Detail, Standing};
use super::theme::{Colours, Theme};
use super::work::Scratch;
use super::{keys, tabs, view};
use crate::base::Progress;
use crate::experiment::Settings;
use crate::theory::Params;

const FULL: Theme = Theme { colours: Colours::Cube, ascii: false };

fn open(params: Params) -> App {
    App::new(Settings { params, ..Settings::default() }).unwrap()
}

/// Does the most urgent job, if there is one.
fn work_once(app: &mut App, scratch: &mut Scratch) -> bool {
    let Some(job) = app.pending_jobs(&[]).into_iter().next() else { return false };
    let finished = job.finish(scratch, &Progress::default());
    app.receive(job, finished);
    true
}

fn settle(app: &mut App) {
    let mut scratch = Scratch::default();
    while work_once(app, &mut scratch) {}
}

/// Lets time pass until nothing on a screen of this size moves.
fn come_to_rest(app: &mut App, size: (u16, u16)) {
    screen(app, size, FULL);
    for _ in 0..1000 {
        app.tick(Duration::from_millis(33));
    }
    assert!(!app.tab().is_moving());
}

fn press(app: &mut App, keys: &str) {
    for key in keys.chars() {
        app.handle(Event::Key(
            if key == '\n' { KeyCode::Enter } else { KeyCode::Char(key) }.into(),
        ));
    }
}

fn screen(app: &mut App, (width, height): (u16, u16), theme: Theme) -> TestBackend {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| view::draw(frame, app, theme)).unwrap();
    terminal.backend().clone()
}

#[test]
fn every_tab_looks_as_recorded() {
    let mut app = open(Params::default());
    for keys in ["1", "2    ", "3", "4", "5", "6", "7g2500\n"] {
        press(&mut app, keys);
        settle(&mut app);
        for size in [(80, 24), (160, 48)] {
            come_to_rest(&mut app, size);
            insta::assert_snapshot!(
                format!("{}-{}x{}", app.tab().about().name, size.0, size.1),
                screen(&mut app, size, FULL)
            );
        }
        let plain = screen(&mut app, (80, 24), Theme { colours: Colours::None, ascii: true });
        assert!(
            plain.to_string().is_ascii() && plain.to_string().matches('?').count() <= 2,
            "{plain}"
        );
        assert!(plain.buffer().content.iter().all(|cell| cell.fg == ratatui::style::Color::Reset));
    }
}

#[test]
fn a_new_gamma_recomputes_only_the_models_that_use_it() {
    let mut app = open(Params { nodes: 200, ..Params::default() });
    press(&mut app, "3");
    settle(&mut app);
    press(&mut app, "jjl");
    let pending = BTreeSet::from_iter(app.pending_jobs(&[]).iter().map(|job| job.label()));
    assert_eq!(Vec::from_iter(pending), ["SDA", "SRA"]);
}

#[test]
fn a_comparison_never_mixes_settings_and_sharpens_in_steps() {
    let mut app = open(Params { nodes: 300, ..Params::default() });
    press(&mut app, "3");
    settle(&mut app);
    press(&mut app, "l");
    let (mut scratch, mut seen) = (Scratch::default(), Vec::new());
    loop {
        let shown = app.cx.comparison(Detail::Searches);
        // The lowest degree of a grown overlay is its k.
        let ks = Vec::from_iter(shown.results().iter().map(|result| result.histogram.bins()[0].0));
        assert_eq!(ks, [shown.settings.params.k; 5]);
        seen.push((shown.standing, ks[0]));
        let words = match shown.standing {
            Standing::Earlier => "for earlier settings",
            Standing::Rough => "rough",
            _ => " by ",
        };
        assert!(screen(&mut app, (80, 24), FULL).to_string().contains(words));
        if !work_once(&mut app, &mut scratch) {
            break;
        }
    }
    seen.dedup();
    assert_eq!(seen, [(Standing::Earlier, 2), (Standing::Rough, 3), (Standing::Final, 3)]);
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

fn input() -> impl Strategy<Value = Event> {
    let labels =
        tabs::all().iter().flat_map(|tab| tab.labels()).chain(App::labels()).collect::<Vec<_>>();
    let names = labels
        .iter()
        .flat_map(|label| label.keys.split(' '))
        .chain(["1", "2", "3", "4", "5", "6", "7"]);
    let keys = Vec::from_iter(BTreeSet::from_iter(names).into_iter().map(keys::named));
    let kinds = vec![
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::ScrollUp,
        MouseEventKind::ScrollDown,
    ];
    let mouse = |(kind, column, row)| {
        Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })
    };
    prop_oneof![
        8 => prop::sample::select(keys).prop_map(Event::Key),
        2 => Just(Event::Key(KeyCode::Esc.into())),
        1 => (prop::sample::select(kinds), 0..100u16, 0..30u16).prop_map(mouse),
        1 => "[0-9é\x1b-]{0,2}".prop_map(Event::Paste),
    ]
}

proptest! {
    #![proptest_config(crate::base::seeded(60))]

    #[test]
    fn no_input_at_any_size_panics_or_shows_nan(
        k in prop::sample::select(&[0, 1, 1, 2, 2, 7][..]),
        m in prop::sample::select(&[0, 3, 5, 16, 50, 20_000][..]),
        gamma in prop::sample::select(&[-1e300, 1e-300, 2.4621, 3.0, 3.0, 20.0][..]),
        nodes in prop::sample::select(&[0, 3, 5, 6, 15, 90][..]),
        steps in prop::collection::vec((input(), prop_oneof![(1..=400u16, 1..=120u16), (79..90u16, 23..30u16)]), 80),
    ) {
        let mut app = open(Params { k, m, gamma, nodes, seed: u64::MAX });
        for (event, size) in steps {
            let writes = matches!(&app.dialog, Some(Dialog::Prompt(p)) if matches!(p.purpose, Purpose::Save | Purpose::Export(_)));
            if !(writes && event == Event::Key(KeyCode::Enter.into())) {
                app.handle(event);
            }
            screen(&mut app, size, FULL);
            if app.cx.settings.params.edges() * u64::from(app.cx.settings.runs) < 2000 {
                settle(&mut app);
            }
            let shown = screen(&mut app, size, FULL).to_string();
            // A dialog can cut the word "infeasible" short.
            let infinite = app.dialog.is_none() && shown.split(|c: char| !c.is_alphabetic()).any(|word| word == "inf");
            prop_assert!(!shown.contains("NaN") && !infinite && !shown.contains('\x1b'), "{shown}");
        }
    }
}
