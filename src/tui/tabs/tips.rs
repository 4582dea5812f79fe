//! Things to try on a tab. A tip that depends on the settings is given only where it can be followed.

use crate::base::units::Bytes;
use crate::experiment::Settings;
use crate::theory::Params;

pub enum Tip {
    Always(&'static str),
    /// One that is given only if the settings pass a test.
    If(fn(&Settings) -> bool, &'static str),
    /// One that starts by lowering the cutoff, and goes on with these words.
    LowerCutoff(&'static str),
}

impl Tip {
    pub fn text(&self, settings: &Settings) -> Option<String> {
        match *self {
            Self::Always(text) => Some(text.into()),
            Self::If(applies, text) => applies(settings).then(|| text.into()),
            Self::LowerCutoff(rest) => {
                Some(format!("Lower m to {}{rest}", low_cutoff(&settings.params)?))
            }
        }
    }
}

/// A feasible cutoff that leaves no hubs, if the present one is clearly higher.
fn low_cutoff(params: &Params) -> Option<u32> {
    let m = 5 * params.k;
    (2 * m <= params.m && Params { m, ..*params }.passes()).then_some(m)
}

/// Whether γ has room to fall far enough to show.
pub fn gamma_can_fall(settings: &Settings) -> bool {
    const CLEARLY_LOWER: f64 = 0.1;
    Params { gamma: settings.params.gamma - CLEARLY_LOWER, ..settings.params }.passes()
}

/// Whether the message is much larger than the 1 kB that the tips suggest.
pub fn message_is_large(settings: &Settings) -> bool {
    let Bytes(bytes) = settings.broadcast.message;
    bytes >= 10_000
}
