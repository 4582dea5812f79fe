//! What a dialog leaves to the application, as it reaches beyond the context and the present tab.

use crate::experiment::Setting;
use crate::tui::work::AnyJob;

#[derive(Clone)]
pub enum Action {
    /// Show the tab with this index.
    Show(usize),
    /// Press a key, on a tab or wherever the user is.
    Press(Option<usize>, &'static str),
    /// Ask for a setting's value, on a tab that offers it.
    Set(Setting),
    /// Start writing an export.
    Export(AnyJob),
}
