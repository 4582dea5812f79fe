//! The help: the keys, the words on the present screen, and the models.

use ratatui::prelude::*;

use super::dialog_box::WIDTH;
use crate::experiment::Settings;
use crate::growth::Model;
use crate::tui::app::App;
use crate::tui::glossary;
use crate::tui::keys::Label;
use crate::tui::tabs::Tab;
use crate::tui::theme::{FAINT, KEY, PLAIN};
use crate::tui::widgets::{marker, wrap};

/// The columns for a key or a word, before its meaning.
const LEFT: u16 = 14;

/// The lines of the help, with what belongs to this tab first.
pub fn lines(tab: &dyn Tab, settings: &Settings) -> Vec<Line<'static>> {
    let about = tab.about();
    let heading = |text: &str| [Line::default(), Line::styled(text.to_owned(), FAINT)];
    let key = |Label { keys, does }| entry(Span::styled(keys, KEY).into(), does);
    let mut lines = wrap("", about.purpose, PLAIN, WIDTH);
    if let Some(remark) = tab.remark(settings) {
        lines.push(Line::default());
        lines.extend(wrap("", &remark, PLAIN, WIDTH));
    }
    lines.extend(heading(&format!("Keys on {}", about.name)));
    lines.extend(tab.labels().into_iter().flat_map(key));
    lines.extend(heading("Words on this screen"));
    for term in glossary::terms(&glossary::EVERYWHERE).chain(glossary::terms(about.terms)) {
        lines.extend(entry(Span::styled(term.word, KEY).into(), &term.in_full()));
    }
    lines.extend(heading("Models, by which a joiner picks its peers; (extra): not in the paper"));
    for &model in Model::ALL {
        let name = Line::from(vec![marker(model), Span::styled(format!(" {model}"), KEY)]);
        lines.extend(entry(name, &model.description()));
    }
    lines.extend(heading("Keys everywhere"));
    lines.extend(App::labels().into_iter().flat_map(key));
    let tips: Vec<_> =
        about.tips(settings).flat_map(|tip| wrap("· ", &tip, PLAIN, WIDTH)).collect();
    if !tips.is_empty() {
        lines.extend(heading("Things to try"));
    }
    lines.extend(tips);
    lines
}

/// A name at the left, and its meaning in a column beside it.
fn entry(mut name: Line<'static>, meaning: &str) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for text in wrap("", meaning, PLAIN, WIDTH - LEFT) {
        let mut line = std::mem::take(&mut name);
        line.push_span(" ".repeat(usize::from(LEFT).saturating_sub(line.width())));
        line.extend(text.spans);
        lines.push(line);
    }
    lines
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_line_is_cut_at_80_columns() {
        for tab in crate::tui::tabs::all() {
            for line in super::lines(tab.as_ref(), &super::Settings::default()) {
                assert!(line.width() <= 72, "{line}");
            }
        }
    }
}
