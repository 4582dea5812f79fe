//! Any input, at any size.

use std::collections::BTreeSet;

use crossterm::event::{KeyCode, MouseButton};
use proptest::prelude::*;

use super::*;
use crate::tui::app::{Dialog, Purpose};
use crate::tui::tabs;

fn input() -> impl Strategy<Value = Event> {
    let labels =
        tabs::all().iter().flat_map(|tab| tab.labels()).chain(App::labels()).collect::<Vec<_>>();
    let digits: Vec<_> = (1..=tabs::all().len()).map(|number| number.to_string()).collect();
    let names: BTreeSet<_> = labels
        .iter()
        .flat_map(|label| label.keys.split(' '))
        .chain(digits.iter().map(String::as_str))
        .collect();
    let keys: Vec<_> = names.into_iter().map(keys::named).collect();
    let kinds = vec![
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::Drag(MouseButton::Left),
        MouseEventKind::Up(MouseButton::Left),
        MouseEventKind::ScrollUp,
        MouseEventKind::ScrollDown,
    ];
    prop_oneof![
        12 => prop::sample::select(keys).prop_map(Event::Key),
        2 => Just(Event::Key(KeyCode::Esc.into())),
        4 => (prop::sample::select(kinds), 0..100u16, 0..30u16).prop_map(|(kind, column, row)| mouse(kind, column, row)),
        1 => "[0-9é\x1b-]{0,2}".prop_map(Event::Paste),
    ]
}

fn try_random_sessions(cases: u32) {
    proptest!(crate::base::seeded(cases), |(
        k in prop::sample::select(&[0, 1, 1, 2, 2, 7][..]),
        mix in prop::sample::select(&["none", "none", "20%:4", "5%:3,2%:15", "90%:3"][..]),
        m in prop::sample::select(&[0, 3, 5, 16, 50, 20_000][..]),
        gamma in prop::sample::select(&[-1e300, 1e-300, 2.4621, 3.0, 3.0, 20.0][..]),
        nodes in prop::sample::select(&[0, 3, 5, 6, 15, 90][..]),
        steps in prop::collection::vec((input(), prop_oneof![(1..=400u16, 1..=120u16), (79..90u16, 23..30u16)]), 80),
    )| {
        let mut app = open(Params { k, mix: mix.parse().unwrap(), m, gamma, nodes, seed: u64::MAX });
        for (event, size) in steps {
            let writes = matches!(&app.dialog, Some(Dialog::Prompt(p)) if matches!(p.purpose, Purpose::Save | Purpose::Export(_)));
            let deletes = matches!(&app.dialog, Some(Dialog::Delete(..)));
            if !(writes && event == Event::Key(KeyCode::Enter.into()) || deletes && event != Event::Key(KeyCode::Esc.into())) {
                app.handle(event);
            }
            screen(&mut app, size, FULL);
            app.tick(Duration::from_millis(300));
            if app.cx.settings.params.edges() * u64::from(app.cx.settings.run_count()) < 2000 {
                settle(&mut app);
            }
            let shown = screen(&mut app, size, FULL).to_string();
            // A dialog can cut the word "infeasible" short.
            let infinite = app.dialog.is_none() && shown.split(|c: char| !c.is_alphabetic()).any(|word| word == "inf");
            prop_assert!(!shown.contains("NaN") && !infinite && !shown.contains('\x1b'), "{shown}");
        }
    });
}

#[test]
fn a_little_random_input_neither_panics_nor_shows_nan() {
    try_random_sessions(3);
}

#[test]
#[ignore = "long: many seeded trials"]
fn no_input_at_any_size_panics_or_shows_nan() {
    try_random_sessions(100);
}
