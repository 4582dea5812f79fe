//! What a dialog leaves to the application, as it reaches beyond the context and the present tab.

use crate::experiment::Setting;
use crate::growth::Model;
use crate::tui::glossary::Term;
use crate::tui::work::AnyJob;

#[derive(Clone)]
pub enum Action {
    /// Show the tab with this index.
    Show(usize),
    /// Press a key, on a tab or wherever the user is.
    Press(Option<usize>, &'static str),
    /// Ask for a setting's value, on a tab that offers it.
    Set(Setting),
    /// Show a model, or hide it.
    Toggle(Model),
    /// Say what a word on the screens means.
    Explain(&'static Term),
    /// Say how to cite the paper and sftui.
    Cite,
    /// Start writing an export.
    Export(AnyJob),
}
