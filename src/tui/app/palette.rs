//! The palette: every action, parameter and preset, found by name.

use super::{App, Purpose};
use crate::base::{Error, Result, text::quoted};
use crate::experiment::Setting;
use crate::io::preset;
use crate::tui::keys::Label;

/// How like a word a typed one must be, from 0 to 1, to count as a slip for it.
const LEAST_LIKENESS: f64 = 0.7;

pub struct PaletteItem {
    pub name: String,
    /// The keys that do the same.
    pub keys: String,
    action: Action,
}

#[derive(Clone)]
enum Action {
    Show(usize),
    /// A key, on a tab or wherever the user is.
    Press(Option<usize>, &'static str),
    Set(Setting),
    Open(String),
}

/// The items that have every typed word, those where a word begins with it first. If there are
/// none, those with a word that it may be a slip for.
pub fn matching<'a>(items: &'a [PaletteItem], typed: &str) -> Vec<&'a PaletteItem> {
    let typed = typed.to_lowercase().replace("gamma", "γ");
    let having = |is_like: fn(&str, &str) -> bool| -> Vec<&PaletteItem> {
        let has_all = |item: &&PaletteItem| {
            let name = item.name.to_lowercase();
            let words = || name.split([' ', ':', ',', '(', ')']);
            typed
                .split_whitespace()
                .all(|part| words().any(|word| is_like(word, part.trim_end_matches(':'))))
        };
        items.iter().filter(has_all).collect()
    };
    let mut found = having(|word, part| word == part);
    for item in
        [having(|word, part| word.starts_with(part)), having(|word, part| word.contains(part))]
            .concat()
    {
        if !found.iter().any(|known| std::ptr::eq(*known, item)) {
            found.push(item);
        }
    }
    if found.is_empty() {
        return having(|word, part| {
            strsim::normalized_damerau_levenshtein(word, part) >= LEAST_LIKENESS
        });
    }
    found
}

impl App {
    /// This tab's actions, then those that work everywhere, the other tabs' and the presets.
    pub(super) fn palette(&self) -> Vec<PaletteItem> {
        let press = |tab: Option<usize>, Label { keys, does }: Label| {
            let key = keys.split(' ').next().unwrap_or(keys);
            let name =
                tab.map_or(does.into(), |tab| format!("{}: {does}", self.tabs[tab].about().name));
            PaletteItem { name, keys: key.into(), action: Action::Press(tab, key) }
        };
        let of_tab = |tab: usize| {
            self.tabs[tab].labels().into_iter().map(move |label| press(Some(tab), label))
        };
        let mut items: Vec<_> = of_tab(self.shown).collect();
        items.extend(self.tabs.iter().enumerate().map(|(index, tab)| PaletteItem {
            name: format!("show the {} tab", tab.about().name),
            keys: (index + 1).to_string(),
            action: Action::Show(index),
        }));
        items.extend(
            Self::labels()
                .into_iter()
                .filter(|label| !label.has(":"))
                .map(|label| press(None, label)),
        );
        items.extend(Setting::with_controls().map(|field| PaletteItem {
            name: format!("set {}: {}", field.words().label, field.words().meaning),
            keys: String::new(),
            action: Action::Set(field),
        }));
        items.extend((0..self.tabs.len()).filter(|&tab| tab != self.shown).flat_map(of_tab));
        items.extend(preset::list().into_iter().map(|preset| PaletteItem {
            name: format!("open the preset {}", preset.name),
            keys: String::new(),
            action: Action::Open(preset.key),
        }));
        items
    }

    /// Does what the marked one of the matching items says.
    pub(super) fn run_item(
        &mut self,
        items: &[PaletteItem],
        typed: &str,
        marked: usize,
    ) -> Result<()> {
        let item = matching(items, typed).get(marked).copied().ok_or_else(|| {
            Error::invalid(format!(
                "no action or preset is called {}; try another word",
                quoted(typed)
            ))
        })?;
        match item.action.clone() {
            Action::Show(tab) => self.show(tab),
            Action::Press(tab, key) => {
                if let Some(tab) = tab.filter(|&tab| tab != self.shown) {
                    self.show(tab);
                }
                // The palette has done its part, so a refusal is news rather than a wrong answer.
                if let Err(refusal) = self.press(key) {
                    self.cx.complain(refusal);
                }
            }
            Action::Set(field) => {
                let has_it = |tab: &usize| self.tabs[*tab].about().fields.contains(&field);
                if !has_it(&self.shown)
                    && let Some(tab) = (0..self.tabs.len()).find(has_it)
                {
                    self.show(tab);
                }
                self.field = field;
                self.ask(Purpose::Value(field))?;
            }
            Action::Open(name) => self.open_preset(&name)?,
        }
        Ok(())
    }
}
