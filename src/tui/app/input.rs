//! Routes keys, clicks and pastes.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::{Position, Rect};

use super::action::Action;
use super::dialog::AfterKey;
use super::keymap::{QUIT, SUSPEND};
use super::{App, Dialog, LoopRequest, Purpose, word_edit::WordEdit};
use crate::base::Result;
use crate::experiment::Stride;
use crate::tui::{context::Slider, keys, widgets::Spot};

/// The keys that a dialog lets through.
const ALWAYS: [&str; 3] = ["Ctrl-C", "Ctrl-Z", "Ctrl-L"];

/// The spot that the mouse button went down on, and where.
#[derive(Clone, Copy)]
pub(super) struct Held {
    area: Rect,
    spot: Spot,
    from: Position,
}

fn without_meta(key: KeyEvent) -> KeyEvent {
    KeyEvent { modifiers: key.modifiers - KeyModifiers::META, ..key }
}

impl App {
    pub fn handle(&mut self, event: Event) -> Option<LoopRequest> {
        let outcome = match (event, &mut self.dialog) {
            (Event::Key(key), _) if key.kind != KeyEventKind::Release => self.key(key),
            (Event::Mouse(mouse), _) => self.mouse(mouse),
            (Event::Paste(text), Some(dialog)) => {
                dialog.paste(&text);
                Ok(())
            }
            _ => Ok(()),
        };
        if let Err(error) = outcome {
            self.cx.complain(error);
        }
        // A drag is one change, however many values it passes.
        if self.held.is_none() {
            self.history.record(&self.cx.settings);
        }
        self.request.take()
    }

    /// Whether this key can quit or suspend. Enter can, from the palette.
    pub fn may_leave_on(key: KeyEvent) -> bool {
        let name = keys::name(without_meta(key));
        QUIT.split(' ').chain([SUSPEND, "Enter"]).any(|leaving| leaving == name)
    }

    fn key(&mut self, key: KeyEvent) -> Result<()> {
        // Esc and a key that arrive together look like Alt with the key, which only text has a use for.
        let is_typing = matches!(self.dialog, Some(Dialog::Prompt(_) | Dialog::Import(_)));
        let edits_a_word = is_typing && WordEdit::of(key).is_some();
        if key.modifiers.contains(KeyModifiers::META) && !edits_a_word {
            // An Esc with nothing to close must not cost the key after it.
            let _ = self.key(KeyCode::Esc.into());
            return self.key(without_meta(key));
        }
        self.let_go();
        self.cx.notice = None;
        let name = keys::name(key);
        if !ALWAYS.contains(&name.as_str())
            && let Some(dialog) = self.dialog.take()
        {
            match dialog.key(key, &mut self.cx, self.tabs[self.shown].as_mut())? {
                AfterKey::Show(dialog) => self.dialog = Some(dialog),
                AfterKey::Close => {}
                AfterKey::CloseAnd(action) => self.perform(action)?,
            }
            return Ok(());
        }
        self.press(&name)
    }

    fn perform(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Show(tab) => self.show(tab),
            Action::Press(tab, key) => {
                if let Some(tab) = tab.filter(|&tab| tab != self.shown) {
                    self.show(tab);
                }
                self.press(key)?;
            }
            Action::Set(setting) => {
                self.go_to_setting(setting);
                self.ask(Purpose::Value(setting))?;
            }
            Action::Toggle(model) => {
                self.cx.toggle_model(model)?;
                let state =
                    if self.cx.settings.models.contains(&model) { "shown" } else { "hidden" };
                self.cx.announce(format!("{model} is now {state}"));
            }
            Action::Explain(term) => self.dialog = Some(Dialog::Meaning(term)),
            Action::Cite => self.dialog = Some(Dialog::Citation),
            Action::Export(export) => self.exports.push(export),
        }
        Ok(())
    }

    fn mouse(&mut self, mouse: MouseEvent) -> Result<()> {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::ScrollUp => self.wheel(at, -1),
            MouseEventKind::ScrollDown => self.wheel(at, 1),
            MouseEventKind::Down(MouseButton::Left) if self.dialog.is_none() => self.click(at),
            MouseEventKind::Drag(MouseButton::Left) if self.dialog.is_none() => self.drag(at),
            MouseEventKind::Up(_) => {
                self.let_go();
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Ends a drag, also one whose release never arrived.
    fn let_go(&mut self) {
        self.held = None;
        self.history.record(&self.cx.settings);
    }

    /// The spots under the pointer, the topmost first.
    fn spots_at(&self, at: Position) -> impl Iterator<Item = (Rect, Spot)> {
        self.spots.iter().rev().filter(move |(area, _)| area.contains(at)).copied()
    }

    fn click(&mut self, at: Position) -> Result<()> {
        self.let_go();
        self.cx.notice = None;
        let held = self.spots_at(at).next();
        self.held = held.map(|(area, spot)| Held { area, spot, from: at });
        match held.map(|(_, spot)| spot) {
            Some(Spot::Key(name)) => return self.press(name),
            Some(Spot::Tab(index)) => self.show(index),
            Some(Spot::Setting(setting) | Spot::Slider(Slider { setting, .. })) => {
                self.selected = setting;
            }
            Some(Spot::Panel(panel)) => self.cx.panel = panel % self.tab().about().panels,
            Some(Spot::Focus(model)) if self.cx.settings.models.contains(&model) => {
                self.cx.focus = model;
            }
            Some(Spot::Focus(_) | Spot::Log) | None => {}
        }
        self.drag(at)
    }

    /// Follows the pointer with whatever the button holds, even once the pointer has left it.
    fn drag(&mut self, at: Position) -> Result<()> {
        match self.held {
            Some(Held { area: groove, spot: Spot::Slider(slider), .. }) => {
                let cell = at.x.saturating_sub(groove.x);
                self.cx.set_params(slider.at_cell(cell, groove.width, &self.cx.settings.params))
            }
            Some(Held { spot: Spot::Panel(_), from, .. }) => {
                self.tabs[self.shown].point(&mut self.cx, from, at)
            }
            _ => Ok(()),
        }
    }

    fn wheel(&mut self, at: Position, notches: i32) -> Result<()> {
        if let Some(dialog) = &mut self.dialog {
            dialog.scroll(notches);
            return Ok(());
        }
        let turned = self
            .spots_at(at)
            .map(|(_, spot)| spot)
            .find(|spot| matches!(spot, Spot::Setting(_) | Spot::Panel(_) | Spot::Log));
        match turned {
            Some(Spot::Setting(setting)) => {
                self.selected = setting;
                self.adjust(-notches, Stride::Small)
            }
            Some(Spot::Panel(panel)) => {
                self.cx.panel = panel % self.tab().about().panels;
                self.tabs[self.shown].wheel(&mut self.cx, notches)
            }
            Some(Spot::Log) if let Some(log) = &self.log => {
                log.turn(notches);
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
