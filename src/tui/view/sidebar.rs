//! The left column of a wide screen: the parameters, and a guide to the tab.

use ratatui::prelude::*;

use super::parameters;
use crate::tui::app::App;
use crate::tui::glossary;
use crate::tui::theme::{FAINT, KEY, PLAIN};
use crate::tui::widgets::{Panel, Ui, wrap};

pub fn draw(app: &App, mut column: Rect, ui: &mut Ui) {
    parameters::tall(app, &mut column, ui);
    if column.height < 3 {
        return;
    }
    let about = app.tab().about();
    let mut inner = Panel::new("Guide").draw(column, ui);
    let width = inner.width;
    ui.lines(wrap("", about.purpose, PLAIN, width), "", &mut inner);

    // The rest is in the help too, so each part is shown whole or not at all.
    let tips = about.tips(&app.cx.settings).map(|tip| wrap("", &tip, FAINT, width));
    let terms = glossary::terms(about.terms).chain(glossary::terms(&glossary::EVERYWHERE));
    let terms = terms.map(|term| {
        [vec![Line::styled(term.word, KEY)], wrap("", term.meaning, FAINT, width)].concat()
    });
    for part in tips.chain(terms) {
        if part.len() < inner.height.into() {
            ui.lines([vec![Line::default()], part].concat(), "", &mut inner);
        }
    }
}
