//! Routes keys, clicks and pastes.

use crossterm::event::{
    Event, KeyCode, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::{App, Dialog, Request, Spot, Tab};
use crate::tui::keymap::{self, Action};

/// How many rows one notch of the wheel scrolls.
const NOTCH: i64 = 3;

impl App {
    pub fn handle(&mut self, event: Event) -> Option<Request> {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.notice = None;
                match (key.code, key.modifiers) {
                    (KeyCode::Char('c'), KeyModifiers::CONTROL) => return Some(Request::Quit),
                    (KeyCode::Char('z'), KeyModifiers::CONTROL) => return Some(Request::Suspend),
                    (KeyCode::Char('l'), KeyModifiers::CONTROL) => return Some(Request::Redraw),
                    _ => {}
                }
                match self.dialog.take() {
                    Some(dialog) => self.dialog = self.key_in(dialog, key),
                    None => return self.perform(keymap::action(key, self.tab)?),
                }
            }
            Event::Paste(text) => {
                if let Some(Dialog::Prompt(prompt)) = &mut self.dialog {
                    prompt.paste(&text);
                }
            }
            Event::Mouse(mouse) => return self.mouse(mouse),
            _ => {}
        }
        None
    }

    fn mouse(&mut self, mouse: MouseEvent) -> Option<Request> {
        let notches: i32 = match mouse.kind {
            MouseEventKind::ScrollUp => -1,
            MouseEventKind::ScrollDown => 1,
            MouseEventKind::Down(MouseButton::Left) => 0,
            _ => return None,
        };
        if let Some(dialog) = &mut self.dialog {
            dialog.scroll(notches);
            return None;
        }
        let at = Position::new(mouse.column, mouse.row);
        let spot = self.spots.borrow().iter().rev().find(|spot| spot.0.contains(at))?.1;
        match spot {
            Spot::Action(action) => return self.perform(Some(action).filter(|_| notches == 0)?),
            Spot::Field(field) => {
                self.field = field;
                return self.perform(Some(Action::Adjust(-notches)).filter(|_| notches != 0)?);
            }
            Spot::Panel(panel) => self.panels[self.tab as usize] = panel % self.tab.panels(),
        }
        match self.tab {
            _ if notches == 0 => {}
            Tab::Feasibility => self.scrolled().by(NOTCH * i64::from(notches)),
            Tab::Growth | Tab::Churn => return self.perform(Action::Step(notches)),
            Tab::Compare | Tab::Tuning => return self.perform(Action::Cursor(notches)),
            Tab::Degrees | Tab::Overhead => return self.perform(Action::Focus(notches)),
        }
        None
    }
}
