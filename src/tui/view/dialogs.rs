//! Dialogs, drawn over the tab.

use ratatui::prelude::*;

use super::dialog_box::{WIDTH, frame, typed, wrapped};
use super::{command, help, import};
use crate::base::VERSION;
use crate::base::text::{plural, printable, shown_path};
use crate::experiment::Words;
use crate::experiment::paper::CITATION;
use crate::growth::Model;
use crate::io::preset;
use crate::tui::app::{App, Dialog, Prompt, Purpose, matching_presets, palette};
use crate::tui::context::Context;
use crate::tui::theme::{ACCENT, BAD, CHOSEN, FAINT, KEY, PLAIN};
use crate::tui::widgets::{Ui, marker, shorten};

/// The most lines of a list that are shown at once.
const LISTED: usize = 8;

/// Draws the dialog, and returns where the text cursor belongs.
pub fn draw(app: &mut App, screen: Rect, ui: &mut Ui) -> Option<Position> {
    match app.dialog.as_mut()? {
        Dialog::Help(scroll) => {
            let lines = help::lines(app.tabs[app.shown].as_ref(), &app.cx.settings);
            let window = scroll.window(lines.len() as u32, screen.height - 4);
            let shown = lines[window.start as usize..window.end as usize].to_vec();
            let inner = frame("Help", "↑↓ PgUp PgDn scroll · Esc close", shown, screen, ui);
            ui.scroll_signs(scroll, inner.outer(Margin::new(2, 1)));
        }
        Dialog::Prompt(prompt) => return Some(ask(&app.cx, prompt, screen, ui)),
        Dialog::Import(form) => return import::draw(&app.cx, form, screen, ui),
        Dialog::Overwrite(_, files) => {
            let first = shown_path(&files[0]);
            let warning = match files.len() as u64 - 1 {
                0 => format!("{first} exists."),
                others => format!("{first} and {} exist.", plural(others, "other file")),
            };
            let lines = wrapped(&warning, KEY);
            frame("Overwrite?", "y overwrite · n go back", lines, screen, ui);
        }
        Dialog::Delete(_, file) => {
            let warning = format!("{} will be deleted. That cannot be undone.", shown_path(file));
            let keys = "y delete · any other key goes back";
            frame("Delete this preset?", keys, wrapped(&warning, KEY), screen, ui);
        }
        Dialog::Alert { title, text } => {
            frame(title, "any key closes", wrapped(text, BAD), screen, ui);
        }
        Dialog::Command { line, caveat, remark } => {
            app.selectable = command::draw(line, caveat.as_deref(), remark, screen, ui);
        }
        Dialog::Citation => {
            let advice = format!(
                "Name this program as sftui {VERSION}. Its README has a BibTeX entry, and the command sftui paper checks the paper's claims."
            );
            let lines = [wrapped(CITATION, KEY), wrapped(&advice, FAINT)].join(&Line::default());
            frame("The paper", "any key closes", lines, screen, ui);
        }
        Dialog::Meaning(term) => {
            frame(term.word, "any key closes", wrapped(&term.in_full(), PLAIN), screen, ui);
        }
        Dialog::Fixes { fixes, marked } => {
            let fixes = fixes.iter().map(|fix| Line::from(fix.in_words()));
            let keys = "↑↓ choose · Enter apply · Esc cancel";
            frame("The nearest feasible settings", keys, list(fixes, *marked), screen, ui);
        }
        Dialog::Models(marked) => {
            let line = |&model: &Model| {
                let shown = if app.cx.settings.models.contains(&model) { "[x] " } else { "[ ] " };
                Line::from(vec![shown.into(), marker(model), format!(" {}", model.title()).into()])
            };
            let mut lines = list(Model::ALL.iter().map(line), *marked);
            lines.push(Line::default());
            lines.extend(wrapped(&Model::ALL[*marked].description(), FAINT));
            // The dialog keeps its height as the mark moves.
            lines.resize(LISTED + 4, Line::default());
            frame("Models", "↑↓ choose · Space show or hide · Esc close", lines, screen, ui);
        }
    }
    None
}

fn ask(cx: &Context, prompt: &Prompt, screen: Rect, ui: &mut Ui) -> Position {
    let Wording { title, keys, hint, mut below } = wording(cx, prompt);
    let (typed, cursor) = typed(&prompt.input, hint, WIDTH - 3);
    let mut lines = vec![Line::from(vec![Span::styled("> ", KEY), typed])];
    if let Some(error) = &prompt.error {
        lines.extend(wrapped(error, BAD));
    }
    if !below.is_empty() {
        lines.push(Line::default());
        lines.append(&mut below);
    }
    let inner = frame(&title, keys, lines, screen, ui);
    Position::new(inner.x + 2 + cursor, inner.y)
}

/// What stands around a prompt's line of input.
struct Wording {
    title: String,
    keys: &'static str,
    /// It fills the line until something is typed.
    hint: String,
    below: Vec<Line<'static>>,
}

fn wording(cx: &Context, prompt: &Prompt) -> Wording {
    const CHOOSE: &str = "↑↓ choose · Enter confirm · Esc cancel";
    const CONFIRM: &str = "Enter confirm · Esc cancel";
    match &prompt.purpose {
        Purpose::Value(setting) => {
            let Words { label, meaning, typed, .. } = setting.words();
            Wording {
                title: format!("{label}: {meaning}"),
                keys: CONFIRM,
                hint: format!("now {}; {typed}", setting.shown(&cx.settings)),
                below: Vec::new(),
            }
        }
        Purpose::Answer(question) => Wording {
            title: question.title.clone(),
            keys: CONFIRM,
            hint: question.hint.clone(),
            below: Vec::new(),
        },
        Purpose::Save => Wording {
            title: "Save a preset".into(),
            keys: CONFIRM,
            hint: match cx.name_to_save() {
                Some(name) => format!("{}, or type another name or a path", printable(&name)),
                None => "a name, or a path such as ./mine.ron".into(),
            },
            below: wrapped(&cx.settings.params.to_string(), FAINT),
        },
        Purpose::Open(entries) => Wording {
            title: "Open a preset".into(),
            keys: "↑↓ choose · Enter open · Del delete · Esc cancel",
            hint: "choose below, or type a name or a path".into(),
            below: presets(&matching_presets(entries, prompt.input.value()), prompt.marked),
        },
        Purpose::Palette(items) => Wording {
            title: "Find an action, a preset or a word".into(),
            keys: CHOOSE,
            hint: "such as export, undo, table2 or v_i".into(),
            below: palette_items(&palette::matching(items, prompt.input.value()), prompt.marked),
        },
        Purpose::Export(choices) => Wording {
            title: "Export".into(),
            keys: CHOOSE,
            hint: format!("./{}, or type another path", choices[prompt.marked].path),
            below: list(
                choices.iter().map(|choice| Line::from(choice.label.clone())),
                prompt.marked,
            ),
        },
    }
}

/// A list of the palette's items, each with its keys. Its height never changes.
fn palette_items(items: &[&palette::PaletteItem], marked: usize) -> Vec<Line<'static>> {
    let line = |item: &&palette::PaletteItem| {
        let room = usize::from(WIDTH) - 3 - item.keys.chars().count();
        let name = shorten(item.name.as_str().into(), room as u16).to_string();
        Line::from(vec![format!("{name:room$} ").into(), Span::styled(item.keys.clone(), ACCENT)])
    };
    let mut lines = list(items.iter().map(line), marked);
    if items.is_empty() {
        lines.push(Line::styled("  Nothing is called that.", FAINT));
    }
    lines.resize(LISTED, Line::default());
    lines
}

/// A list of presets, and under it what the marked one holds. Its height never changes.
fn presets(entries: &[&preset::Entry], marked: usize) -> Vec<Line<'static>> {
    const PREVIEW: usize = 6;
    let name = |entry: &&preset::Entry| {
        let origin = if entry.settings.is_err() {
            "  broken"
        } else if entry.built_in {
            "  built in"
        } else {
            ""
        };
        Line::from(vec![entry.name.clone().into(), Span::styled(origin, FAINT)])
    };
    let mut lines = list(entries.iter().map(name), marked);
    if let Some(entry) = entries.get(marked) {
        lines.resize(LISTED + 1, Line::default());
        lines.extend(match &entry.settings {
            Ok(settings) => wrapped(&settings.params.to_string(), KEY),
            Err(error) => wrapped(error, BAD),
        });
        lines.extend(wrapped(&entry.about, Style::new()));
    } else {
        lines.push(Line::styled("  No preset has that name. Enter opens it as a file.", FAINT));
    }
    lines.resize(LISTED + PREVIEW, Line::default());
    lines
}

/// The part of a list around its marked line.
fn list<'a>(items: impl ExactSizeIterator<Item = Line<'a>>, marked: usize) -> Vec<Line<'a>> {
    let total = items.len();
    let first = (marked + 2).min(items.len()).saturating_sub(LISTED);
    let line = |(index, mut line): (usize, Line<'a>)| {
        let sign = match index {
            _ if index == marked => "▸ ",
            _ if index == first && first > 0 => "↑ ",
            _ if index + 1 == first + LISTED && index + 1 < total => "↓ ",
            _ => "  ",
        };
        line.spans.insert(0, sign.into());
        if index == marked { Line::styled(line.to_string(), CHOSEN) } else { line }
    };
    items.enumerate().skip(first).take(LISTED).map(line).collect()
}
