//! Text that never runs out of its place without a sign.

use ratatui::prelude::*;

use super::{Ui, take_rows};
use crate::base::text::plural;
use crate::tui::theme::FAINT;

/// Longer lines are hard to read.
const WIDEST_PLACEHOLDER: u16 = 72;

/// The line within `width` columns, ending in an ellipsis if it had to be cut. It is cut between two
/// words, unless that would take half of it, as a part of a number reads as another number.
pub fn shorten(line: Line<'_>, width: u16) -> Line<'_> {
    if line.width() <= width.into() {
        return line;
    }
    let mut room = usize::from(width.saturating_sub(1));
    let fitting = line.styled_graphemes(Style::new()).map_while(|grapheme| {
        let span = Span::styled(grapheme.symbol.to_owned(), grapheme.style);
        room = room.checked_sub(span.width())?;
        Some(span)
    });
    let mut kept: Vec<_> = fitting.collect();
    let last_space = kept.iter().rposition(|span| span.content == " ");
    if let Some(space) = last_space.filter(|space| 2 * space >= kept.len()) {
        kept.truncate(space + 1);
    }
    kept.push(Span::styled("…", FAINT));
    kept.into()
}

/// The first of the wordings that fits in `width`, or else the last.
pub fn fitting(wordings: impl IntoIterator<Item = String>, width: u16) -> String {
    let mut chosen = String::new();
    for wording in wordings {
        chosen = wording;
        if Span::raw(&chosen).width() <= width.into() {
            break;
        }
    }
    chosen
}

/// Breaks text into lines of `width`. The first begins with `lead`, and the rest are indented to
/// match.
pub fn wrap(lead: &str, text: &str, style: Style, width: u16) -> Vec<Line<'static>> {
    let indent = " ".repeat(lead.chars().count());
    let options =
        textwrap::Options::new(width.into()).initial_indent(lead).subsequent_indent(&indent);
    let lines = textwrap::wrap(text, options).into_iter();
    lines.map(|line| Line::styled(line.into_owned(), style)).collect()
}

/// Like [`wrap`], for as many of the text's sentences as fit in `size`.
pub fn whole_sentences(lead: &str, text: &str, style: Style, size: Size) -> Vec<Line<'static>> {
    let ends = text.rmatch_indices(". ").map(|(stop, _)| stop + 1);
    let mut beginnings =
        [text.len()].into_iter().chain(ends).map(|end| wrap(lead, &text[..end], style, size.width));
    beginnings.find(|lines| lines.len() <= size.height.into()).unwrap_or_default()
}

impl Ui<'_> {
    /// Writes a line into the top row of `area`, and takes that row from it.
    pub fn line<'a>(&mut self, line: impl Into<Line<'a>>, area: &mut Rect) {
        shorten(line.into(), area.width).render(take_rows(area, 1), self);
    }

    /// Writes lines from the top of `area` and takes their rows. If some do not fit, the last row
    /// says how many, followed by `remedy`.
    pub fn lines(&mut self, lines: Vec<Line>, remedy: &str, area: &mut Rect) {
        self.paragraphs(lines.into_iter().map(|line| vec![line]).collect(), remedy, area);
    }

    /// Like [`Self::lines`], but a paragraph is written whole or not at all.
    pub fn paragraphs(&mut self, paragraphs: Vec<Vec<Line>>, remedy: &str, area: &mut Rect) {
        let mut unwritten: usize = paragraphs.iter().map(Vec::len).sum();
        for paragraph in paragraphs {
            let height = usize::from(area.height);
            // Unless all the rest fits, one row is kept to say what is missing.
            if unwritten > height && paragraph.len() >= height {
                let hidden = plural(unwritten as u64, "more line");
                return self.line(Line::styled(format!("… {hidden}{remedy}"), FAINT), area);
            }
            unwritten -= paragraph.len();
            for line in paragraph {
                self.line(line, area);
            }
        }
    }

    /// Like [`Self::line`], where nothing else is to go in `area`.
    pub fn line_in<'a>(&mut self, line: impl Into<Line<'a>>, mut area: Rect) {
        self.line(line, &mut area);
    }

    /// Like [`Self::lines`] without a remedy, where nothing else is to go in `area`.
    pub fn lines_in(&mut self, lines: Vec<Line>, mut area: Rect) {
        self.lines(lines, "", &mut area);
    }

    /// Says, in the middle of `area`, why there is nothing to see.
    pub fn placeholder(&mut self, text: &str, area: Rect) {
        let lines = wrap("", text, Style::new(), area.width.min(WIDEST_PLACEHOLDER));
        let area = area.centered_vertically(Constraint::Length(lines.len() as u16));
        self.lines_in(lines.into_iter().map(Line::centered).collect(), area);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_that_is_too_long_ends_with_a_sentence() {
        let shown = |height| {
            let lines =
                whole_sentences("", "It drew 0.5. So it fell back.", FAINT, Size::new(8, height));
            lines.iter().map(Line::to_string).collect::<Vec<_>>().join(" ")
        };
        assert_eq!([1, 3, 4].map(shown), ["", "It drew 0.5.", "It drew 0.5. So it fell back."]);
    }

    #[test]
    fn what_is_cut_leaves_a_sign() {
        assert_eq!(shorten("日本語の名前".into(), 6).to_string(), "日本…");
        assert_eq!(shorten("#9 #10 #173".into(), 10).to_string(), "#9 #10 …");
        let area = Rect::new(0, 0, 16, 2);
        let mut buffer = Buffer::empty(area);
        let mut ui = Ui { buffer: &mut buffer, spots: Vec::new() };
        ui.lines_in(vec!["a line that is too long".into(), "b".into(), "c".into()], area);
        let drawn: String = buffer.content.iter().map(buffer::Cell::symbol).collect();
        assert_eq!(drawn, "a line that is …… 2 more lines  ");
    }
}
