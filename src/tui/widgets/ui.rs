//! The frame being drawn, and what the mouse can reach on it.

use std::ops::{Deref, DerefMut};

use ratatui::prelude::*;

use crate::experiment::{Setting, Subject};
use crate::growth::Model;
use crate::tui::context::Slider;

/// What a click or the wheel means at a place on screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spot {
    /// The same as the key with this name.
    Key(&'static str),
    Tab(usize),
    Setting(Setting),
    Slider(Slider),
    Panel(usize),
    Focus(Model),
    Log,
}

impl Spot {
    /// The spot that gives a model the focus. A real overlay cannot have it.
    pub fn focus(subject: &Subject) -> Option<Self> {
        match subject {
            Subject::Model(model) => Some(Self::Focus(*model)),
            Subject::Real(_) => None,
        }
    }
}

pub struct Ui<'a> {
    pub buffer: &'a mut Buffer,
    /// Later spots lie on top of earlier ones.
    pub spots: Vec<(Rect, Spot)>,
}

impl Ui<'_> {
    pub fn spot(&mut self, area: Rect, spot: Spot) {
        self.spots.push((area, spot));
    }

    /// Lets a click in `area` give `subject` the focus, if it can have it.
    pub fn focus_spot(&mut self, area: Rect, subject: &Subject) {
        if let Some(spot) = Spot::focus(subject) {
            self.spot(area, spot);
        }
    }
}

impl Deref for Ui<'_> {
    type Target = Buffer;

    fn deref(&self) -> &Buffer {
        self.buffer
    }
}

impl DerefMut for Ui<'_> {
    fn deref_mut(&mut self) -> &mut Buffer {
        self.buffer
    }
}
