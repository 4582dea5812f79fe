//! SDA's list as a strip and a table. Where there is no list, the fixes stand in its place.

use ratatui::prelude::*;

use super::LIST;
use crate::base::text::count;
use crate::growth::Model;
use crate::io::figures::Figure;
use crate::theory::Target;
use crate::tui::context::Context;
use crate::tui::tabs::sda_list::{Entries, SdaListJob};
use crate::tui::theme::{FAINT, KEY, PLAIN};
use crate::tui::widgets::{Panel, Plot, Scroll, Ui, mark_stale, take_rows, wrap};

/// From this height there is room to say what the list is, and for an empty row below the strip.
const ROOMY_HEIGHT: u16 = 16;
/// The joins in the exported chart, around the marked one.
const EXPORTED_JOINS: u32 = 60;
const TALLEST_STRIP: usize = 22;

/// How the list is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Table,
    Plot,
    Both,
}

#[derive(Default)]
pub struct List {
    pub scroll: Scroll,
    /// Where the strip and the table's rows were drawn.
    strip: Option<Plot>,
    rows: Rect,
}

impl List {
    /// The marked join, counted from 1.
    pub fn join(&self, cx: &Context) -> u32 {
        (self.scroll.marked() + 1).min(cx.settings.params.joins())
    }

    pub fn job(&self, cx: &Context) -> Option<SdaListJob> {
        Some(SdaListJob::around(self.join(cx), Target::of(&cx.settings.params)?))
    }

    pub fn figure(&self, cx: &Context) -> Option<Figure> {
        Some(cx.results.output(&self.job(cx)?)?.figure(self.join(cx), EXPORTED_JOINS))
    }

    pub fn draw(&mut self, cx: &Context, form: Form, has_keys: bool, area: Rect, ui: &mut Ui) {
        const IDEA: &str =
            "SDA draws nothing. Each joiner reads the degrees to link to from one fixed list:";
        self.strip = None;
        self.rows = Rect::default();
        let Some(wanted) = self.job(cx) else { return fixes(cx, area, ui) };
        let panel = Panel::new("SDA's list")
            .numbered(LIST, cx)
            .note(Model::Sda.full_name())
            .hints(if has_keys { &[(", .", "join")] } else { &[] });
        let mut inner = panel.draw(area, ui);
        let (job, entries) = match cx.results.or_latest(&wanted) {
            Ok(_) if cx.settings.params.joins() == 0 => {
                return ui.placeholder("Nobody joins, as the first peers are already n.", inner);
            }
            Ok(shown) => shown,
            Err(remark) => return ui.placeholder(remark, inner),
        };

        let whole = inner;
        if inner.height >= ROOMY_HEIGHT {
            ui.lines(wrap("", IDEA, PLAIN, inner.width), "", &mut inner);
        }
        self.scroll.set_total(cx.settings.params.joins());
        let strip = match form {
            Form::Table => 0,
            Form::Plot => inner.height.into(),
            Form::Both => usize::from(inner.height * 3 / 5).min(TALLEST_STRIP),
        };
        self.strip = entries.draw_strip(self.join(cx), take_rows(&mut inner, strip), ui);
        take_rows(&mut inner, usize::from(whole.height >= ROOMY_HEIGHT));
        if form != Form::Plot {
            self.table(cx, entries, has_keys, inner, ui);
            ui.scroll_signs(&self.scroll, area);
        }
        if !job.has_the_target_of(&wanted) {
            mark_stale(whole, ui);
        }
    }

    fn table(
        &mut self,
        cx: &Context,
        entries: &Entries,
        has_keys: bool,
        mut area: Rect,
        ui: &mut Ui,
    ) {
        let window = self.scroll.window(cx.settings.params.joins(), area.height.saturating_sub(1));
        let width = count(window.end).len().max(4);
        ui.line(Line::styled(format!("{:>width$}  links to degrees", "join"), FAINT), &mut area);
        self.rows = area;
        for index in window {
            let degrees = entries.of(index + 1).map_or("…".into(), |degrees| {
                degrees.iter().map(|degree| format!("{degree:>2}")).collect::<Vec<_>>().join(" ")
            });
            let is_marked = index == self.scroll.marked();
            if is_marked && has_keys {
                ui.set_string(area.x - 1, area.y, "›", KEY);
            }
            let number = Span::styled(
                format!("{:>width$}", count(index + 1)),
                if is_marked { KEY } else { FAINT },
            );
            ui.line(
                vec![
                    number,
                    "  ".into(),
                    Span::styled(degrees, if is_marked { KEY } else { PLAIN }),
                ],
                &mut area,
            );
        }
    }

    /// Marks the join whose column or row is under the mouse.
    pub fn point(&mut self, from: Position, to: Position) {
        if let Some(strip) = self.strip.filter(|strip| strip.area.contains(from)) {
            let (join, _) = strip.point(to);
            self.scroll.mark((join.round() as u32).saturating_sub(1));
        } else if self.rows.contains(from) {
            self.scroll.mark_on_screen(to.y.saturating_sub(self.rows.y));
        }
    }
}

fn fixes(cx: &Context, area: Rect, ui: &mut Ui) {
    let mut hints = vec![("f", "apply")];
    if cx.fixes.len() > 1 {
        hints.push(("F", "choose"));
    }
    let panel = Panel::new("Fixes").numbered(LIST, cx).hints(&hints);
    let mut inner = panel.draw(area, ui);
    let mut lines = Vec::new();
    for (index, fix) in cx.fixes.iter().enumerate() {
        let lead = if index == 0 { "   " } else { "or " };
        lines.extend(wrap(lead, &fix.in_words(), KEY, inner.width));
    }
    let fits = |lines: &[Line], more: &[Line]| lines.len() + more.len() <= inner.height.into();
    let is_too_low = cx.feasibility.failure().is_some_and(|check| check.name == "exponent");
    let why = wrap("", "This γ needs more links than the joiners make.", FAINT, inner.width);
    if is_too_low && fits(&lines, &why) {
        lines.extend(why);
    }
    let mut opening =
        wrap("", "SRA and SDA need feasible values. The nearest are:", PLAIN, inner.width);
    opening.push(Line::default());
    if fits(&lines, &opening) {
        lines.splice(..0, opening);
    }
    ui.lines(lines, "", &mut inner);
}
