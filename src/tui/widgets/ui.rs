//! The frame being drawn, and what the mouse can reach on it.

use std::ops::{Deref, DerefMut};

use ratatui::prelude::*;

use crate::tui::context::Field;

/// What a click or the wheel means at a place on screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spot {
    /// The same as the key with this name.
    Key(&'static str),
    Tab(usize),
    Field(Field),
    Panel(usize),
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
