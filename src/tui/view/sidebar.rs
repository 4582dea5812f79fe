//! The left column of a wide screen: the parameters, and a guide to the tab.

use ratatui::prelude::*;

use super::parameters;
use crate::tui::app::App;
use crate::tui::glossary;
use crate::tui::theme::{FAINT, KEY, PLAIN};
use crate::tui::widgets::{Panel, Ui, wrap};

pub fn draw(app: &App, mut column: Rect, ui: &mut Ui) {
    parameters::tall(app, &mut column, ui);
    let about = app.tab().about();
    let inside = column.inner(Margin::new(2, 1));
    let width = column.width - 4;
    let purpose = wrap("", about.purpose, PLAIN, width);
    if purpose.len() > inside.height.into() {
        return;
    }
    let mut inner = Panel::new("Guide").draw(column, ui);
    ui.lines(purpose, "", &mut inner);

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
