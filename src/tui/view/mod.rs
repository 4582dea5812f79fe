//! Draws what surrounds the present tab: the bars, the parameters, the log and the dialogs.

mod command;
mod dialog_box;
mod dialogs;
mod footer;
mod help;
mod import;
mod log;
mod parameters;
mod sidebar;
mod tab_bar;
mod tour;

use ratatui::prelude::*;

use super::app::App;
use super::theme::Theme;
use super::widgets::{Panel, Ui, take_last_rows, take_rows};

/// The smallest usable terminal.
const SMALLEST: Size = Size::new(80, 24);

/// From this width the parameters have a column of their own.
const WIDE: u16 = 110;
/// From this width that column is wider.
const VERY_WIDE: u16 = 160;

pub fn draw(frame: &mut Frame, app: &mut App, theme: Theme) {
    let screen = frame.area();
    app.selectable = None;
    let mut ui = Ui { buffer: frame.buffer_mut(), spots: Vec::new() };
    let cursor = if screen.width < SMALLEST.width || screen.height < SMALLEST.height {
        let found = screen.as_size();
        let plea =
            format!("sftui needs {SMALLEST}; this terminal is {found}. Enlarge it, or press q.");
        ui.placeholder(&plea, screen);
        None
    } else {
        surroundings_and_tab(app, theme, screen, &mut ui);
        dialogs::draw(app, screen, &mut ui)
    };
    theme.adapt(&mut ui);
    app.spots = ui.spots;
    if let Some(position) = cursor {
        frame.set_cursor_position(position);
    }
}

fn surroundings_and_tab(app: &mut App, theme: Theme, screen: Rect, ui: &mut Ui) {
    let mut body = Rect { height: screen.height - 1, ..screen };
    let names: Vec<_> = app.tabs.iter().map(|tab| tab.about().name).collect();
    tab_bar::draw(&names, app.shown, take_rows(&mut body, 1), ui);
    if screen.width >= WIDE {
        let width = if screen.width >= VERY_WIDE { 30 } else { 24 };
        sidebar::draw(app, Rect { width, ..body }, ui);
        body.x += width;
        body.width -= width;
    } else {
        parameters::folded(app, take_rows(&mut body, parameters::FOLDED), ui);
    }
    // The log covers the tour rather than squeeze the tab between the two.
    if let Some(pages) = &app.log {
        let height = (body.height / 4).max(9);
        log::draw(pages, take_last_rows(&mut body, height), ui);
    } else if let Some(tour) = &app.tour {
        tour::draw(tour, &mut body, ui);
    }
    match app.tab().check_settings(&app.cx) {
        Ok(()) => app.tabs[app.shown].draw(&app.cx, body, ui),
        Err(refusal) => {
            let panel = Panel::new("Nothing to show at these settings");
            panel.draw_placeholder(&refusal.to_string(), body, ui);
        }
    }
    footer::draw(app, theme, screen, ui);
}
