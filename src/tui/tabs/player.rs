//! The position in a sequence of joins or churn events, and the keys that move it.

use std::time::Duration;

use super::{Place, TabKey};
use crate::base::{Error, Result, text::count, text::plural};
use crate::theory::Limit;
use crate::tui::context::{Context, Question};

/// Steps per second.
const SPEEDS: [u32; 16] =
    [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 50_000, 200_000, 1_000_000];

pub struct Player {
    /// What a step is called.
    noun: &'static str,
    /// How many steps there are at the present settings.
    length: fn(&Context) -> u32,
    at: u32,
    pub playing: bool,
    speed: usize,
    /// The part of a step that is due but not yet taken.
    owed: f64,
}

impl Player {
    /// A player at the start, which plays at least `speed` steps a second.
    pub fn new(noun: &'static str, length: fn(&Context) -> u32, speed: u32) -> Self {
        let speed = SPEEDS.partition_point(|&slower| slower < speed);
        Self { noun, length, at: 0, playing: false, speed, owed: 0.0 }
    }

    /// The keys of a tab that plays.
    pub fn keys<T: AsMut<Self>>() -> Vec<TabKey<T>> {
        let key = TabKey::<T>::new;
        vec![
            key("Space", "take the next step", |tab, cx| tab.as_mut().step(cx, 1)),
            key("Backspace", "go back a step", |tab, cx| tab.as_mut().step(cx, -1)),
            key("p", "play or pause", |tab, cx| tab.as_mut().toggle(cx)),
            key("+ =", "play faster", |tab, cx| tab.as_mut().change_speed(cx, 1)),
            key("-", "play slower", |tab, cx| tab.as_mut().change_speed(cx, -1)),
            key("g", "go to a step", |tab, cx| {
                tab.as_mut().ask(cx);
                Ok(())
            }),
            key("Home", "go to the first step", |tab, cx| tab.as_mut().step(cx, -i32::MAX)),
            key("End", "go to the last step", |tab, cx| tab.as_mut().step(cx, i32::MAX)),
        ]
    }

    /// How many steps have been taken.
    pub fn at(&self, cx: &Context) -> u32 {
        self.at.min((self.length)(cx))
    }

    /// Whether it is playing and how fast, in full and in brief.
    pub fn pace(&self) -> [String; 2] {
        let speed = count(SPEEDS[self.speed]);
        if self.playing {
            [format!("playing at {speed}/s"), format!("▸ {speed}/s")]
        } else {
            [format!("paused; plays at {speed}/s"), "paused".into()]
        }
    }

    pub fn step(&mut self, cx: &Context, by: i32) -> Result<()> {
        let before = self.at(cx);
        let was_playing = std::mem::take(&mut self.playing);
        self.at = before.saturating_add_signed(by).min((self.length)(cx));
        if self.at != before || was_playing {
            return Ok(());
        }
        if by < 0 {
            return Err(Error::invalid("this is the start; press Space to go forward"));
        }
        let noun = self.noun;
        Err(Error::invalid(format!(
            "there is no further {noun} at these settings; press Home to start again"
        )))
    }

    pub fn place(&self, cx: &Context) -> Place {
        Place { view: 0, at: vec![self.at(cx)] }
    }

    /// A place without a step means the last one, since the first has nothing to draw.
    pub fn stand_at(&mut self, place: &Place, cx: &Context) {
        self.at = place.at.first().copied().unwrap_or((self.length)(cx));
    }

    /// Goes to a typed step.
    pub fn go_to(&mut self, cx: &Context, text: &str) -> Result<()> {
        self.at = Limit { name: self.noun, least: 0, most: (self.length)(cx) }.parse(text)?;
        Ok(())
    }

    /// Plays on once `shown`, the result of the present step, is in. A failure ends the play.
    pub fn play<T>(&mut self, cx: &Context, shown: Option<Result<&T, &str>>, elapsed: Duration) {
        match shown {
            Some(Ok(_)) if self.playing => {
                self.owed += elapsed.as_secs_f64().min(1.0) * f64::from(SPEEDS[self.speed]);
                self.at = (self.at(cx) + self.owed as u32).min((self.length)(cx));
                self.owed = self.owed.fract();
                self.playing = self.at < (self.length)(cx);
            }
            Some(_) => self.playing = false,
            None => {}
        }
    }

    fn toggle(&mut self, cx: &Context) -> Result<()> {
        if (self.length)(cx) == 0 {
            return Err(Error::invalid(format!(
                "there is no {} to play at these settings",
                self.noun
            )));
        }
        if self.at >= (self.length)(cx) {
            self.at = 0;
        }
        self.playing = !self.playing;
        Ok(())
    }

    fn change_speed(&mut self, cx: &mut Context, by: isize) -> Result<()> {
        let speed = self.speed.checked_add_signed(by).filter(|&speed| speed < SPEEDS.len());
        let limit = if by > 0 { "fastest" } else { "slowest" };
        self.speed = speed.ok_or_else(|| Error::invalid(format!("this is the {limit} speed")))?;
        if !self.playing {
            cx.announce(format!("p plays {} a second", plural(SPEEDS[self.speed], self.noun)));
        }
        Ok(())
    }

    fn ask(&self, cx: &mut Context) {
        let hint = format!("0 to {}", count((self.length)(cx)));
        cx.question = Some(Question { title: format!("Go to {}", self.noun), hint });
    }
}
