//! The palette: every action, model, parameter, preset and word, found by name.

use super::action::Action;
use crate::base::{Error, Order, Result, text::quoted};
use crate::experiment::Setting;
use crate::growth::Model;
use crate::io::preset;
use crate::tui::glossary;
use crate::tui::keys::Label;
use crate::tui::tabs::Tab;

/// How like a word a typed one must be, from 0 to 1, to count as a slip for it.
const LEAST_LIKENESS: f64 = 0.7;

pub struct PaletteItem {
    pub name: String,
    /// The keys that do the same.
    pub keys: String,
    effect: Effect,
}

pub(super) enum Effect {
    Do(Action),
    OpenPreset(String),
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
    // `set message` means that setting, though the meaning of another also has both words.
    found.order_by_key(|item| !item.name.to_lowercase().starts_with(&format!("{}:", typed.trim())));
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

/// The actions of the tab that is `shown`, then those that work `everywhere`, the other tabs', the
/// presets and the glossary.
pub(super) fn items(
    tabs: &[Box<dyn Tab>],
    shown: usize,
    everywhere: Vec<Label>,
) -> Vec<PaletteItem> {
    let press = |tab: Option<usize>, Label { keys, does }: Label| {
        let key = keys.split(' ').next().unwrap_or(keys);
        let name = tab.map_or(does.into(), |tab| format!("{}: {does}", tabs[tab].about().name));
        PaletteItem { name, keys: key.into(), effect: Effect::Do(Action::Press(tab, key)) }
    };
    let of_tab =
        |tab: usize| tabs[tab].labels().into_iter().map(move |label| press(Some(tab), label));
    let mut items: Vec<_> = of_tab(shown).collect();
    items.extend(tabs.iter().enumerate().map(|(index, tab)| PaletteItem {
        name: format!("show the {} tab", tab.about().name),
        keys: (index + 1).to_string(),
        effect: Effect::Do(Action::Show(index)),
    }));
    items.extend(
        everywhere.into_iter().filter(|label| !label.has(":")).map(|label| press(None, label)),
    );
    items.extend(Setting::with_controls().map(|setting| PaletteItem {
        name: format!("set {}: {}", setting.words().label, setting.words().meaning),
        keys: String::new(),
        effect: Effect::Do(Action::Set(setting)),
    }));
    items.extend(Model::ALL.iter().map(|&model| PaletteItem {
        name: format!("{model}: show or hide this model"),
        keys: "m".into(),
        effect: Effect::Do(Action::Toggle(model)),
    }));
    items.push(PaletteItem {
        name: "cite the paper, or check its claims".into(),
        keys: String::new(),
        effect: Effect::Do(Action::Cite),
    });
    items.extend((0..tabs.len()).filter(|&tab| tab != shown).flat_map(of_tab));
    items.extend(preset::list().into_iter().map(|preset| PaletteItem {
        name: format!("open the preset {}", preset.name),
        keys: String::new(),
        effect: Effect::OpenPreset(preset.typed_name().into()),
    }));
    items.extend(glossary::TERMS.iter().map(|term| PaletteItem {
        name: match &term.formula {
            Some(formula) => format!("explain {}, with its formula ({})", term.word, formula.place),
            None => format!("explain {}", term.word),
        },
        keys: String::new(),
        effect: Effect::Do(Action::Explain(term)),
    }));
    items
}

/// What the marked one of the matching items does.
pub(super) fn chosen<'a>(
    items: &'a [PaletteItem],
    typed: &str,
    marked: usize,
) -> Result<&'a Effect> {
    match matching(items, typed).get(marked) {
        Some(item) => Ok(&item.effect),
        None => Err(Error::invalid(format!(
            "no action or preset is called {}; try another word",
            quoted(typed)
        ))),
    }
}
