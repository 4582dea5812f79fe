//! Routes keys, clicks and pastes.

use crossterm::event::{Event, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{App, Dialog, Request};
use crate::base::Result;
use crate::tui::{keys, widgets::Spot};

/// The keys that a dialog lets through.
const ALWAYS: [&str; 3] = ["Ctrl-C", "Ctrl-Z", "Ctrl-L"];

impl App {
    pub fn handle(&mut self, event: Event) -> Option<Request> {
        let outcome = match (event, &mut self.dialog) {
            (Event::Key(key), _) if key.kind != KeyEventKind::Release => self.key(key),
            (Event::Mouse(mouse), _) => self.mouse(mouse),
            (Event::Paste(text), Some(Dialog::Prompt(prompt))) => {
                prompt.paste(&text);
                Ok(())
            }
            _ => Ok(()),
        };
        if let Err(error) = outcome {
            self.cx.complain(error);
        }
        self.request.take()
    }

    fn key(&mut self, key: KeyEvent) -> Result<()> {
        self.cx.notice = None;
        let name = keys::name(key);
        match self.dialog.take_if(|_| !ALWAYS.contains(&name.as_str())) {
            Some(dialog) => self.key_in(dialog, key),
            None => self.press(&name),
        }
    }

    fn mouse(&mut self, mouse: MouseEvent) -> Result<()> {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::ScrollUp => self.wheel(at, -1),
            MouseEventKind::ScrollDown => self.wheel(at, 1),
            MouseEventKind::Down(MouseButton::Left) if self.dialog.is_none() => self.click(at),
            _ => Ok(()),
        }
    }

    /// The spots under the pointer, the topmost first.
    fn spots_at(&self, at: Position) -> Vec<Spot> {
        self.spots.iter().rev().filter(|spot| spot.0.contains(at)).map(|spot| spot.1).collect()
    }

    fn click(&mut self, at: Position) -> Result<()> {
        match self.spots_at(at).first() {
            Some(&Spot::Key(name)) => return self.press(name),
            Some(&Spot::Tab(index)) => self.show(index),
            Some(&Spot::Field(field)) => self.field = field,
            Some(&Spot::Panel(panel)) => self.cx.panel = panel % self.tab().about().panels,
            None => {}
        }
        Ok(())
    }

    fn wheel(&mut self, at: Position, notches: i32) -> Result<()> {
        if let Some(dialog) = &mut self.dialog {
            dialog.scroll(notches);
            return Ok(());
        }
        match self.spots_at(at).first() {
            Some(&Spot::Field(field)) => {
                self.field = field;
                self.adjust(-notches)
            }
            Some(&Spot::Panel(panel)) => {
                self.cx.panel = panel % self.tab().about().panels;
                self.tabs[self.shown].wheel(&mut self.cx, notches)
            }
            _ => Ok(()),
        }
    }
}
