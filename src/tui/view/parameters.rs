//! The parameters with their sliders: a column on a wide screen, and three rows on a narrow one.

use ratatui::prelude::*;

use crate::base::text::count;
use crate::experiment::Setting;
use crate::theory::Params;
use crate::tui::app::App;
use crate::tui::context::{Slider, Stretch};
use crate::tui::theme::{ACCENT, BAD, CHOSEN, FAINT, GOOD, KEY};
use crate::tui::widgets::{Panel, Spot, Ui, shorten, take_rows, wrap};

/// The height of [`folded`].
pub const FOLDED: usize = 3;
/// From this height the column has an empty row below each slider.
const AIRY_HEIGHT: u16 = 40;

/// The tab's settings: those with a slider, and the others.
fn offered(app: &App) -> (Vec<Slider>, Vec<Setting>) {
    let all = app.tab().about().offered.iter().copied();
    let params = &app.cx.settings.params;
    let sliders = all.clone().filter_map(|setting| Slider::of(setting, params));
    (sliders.collect(), all.filter(|&setting| Slider::of(setting, params).is_none()).collect())
}

/// Sliders in a row, with the other settings and the verdict in the frame below them.
pub fn folded(app: &App, area: Rect, ui: &mut Ui) {
    let inner = Panel::default().draw(area, ui);
    let (sliders, others) = offered(app);
    let columns =
        Layout::horizontal(vec![Constraint::Fill(1); sliders.len()]).spacing(2).split(inner);
    for (slider, &column) in sliders.iter().zip(columns.iter()) {
        let mut title = chip(app, slider.setting);
        let named = Span::styled(format!("{} ", slider.setting.words().name), FAINT);
        if title.width() + named.width() <= column.width.into() {
            title.push_span(named);
        }
        let top = Rect { x: column.x - 1, y: area.y, ..column };
        ui.line_in(title, top);
        ui.spot(top.union(column), Spot::Setting(slider.setting));

        let stretch = slider.stretch(&app.cx.settings.params);
        let (range, style) =
            stretch.map_or(("none".into(), FAINT), |stretch| (range(stretch), GOOD));
        let reserved = if slider.setting == Setting::K { 6 } else { 9 };
        let [groove, label] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(reserved)]).areas(column);
        track(slider, &app.cx.settings.params, groove, ui);
        ui.line_in(Span::styled(format!(" {range}"), style), label);
    }

    let mut row = Rect::new(area.x + 1, area.bottom() - 1, area.width - 2, 1);
    let verdict = Span::styled(format!(" {} ", verdict(app).content), verdict(app).style);
    row.width -= verdict.width() as u16;
    ui.set_span(row.right(), row.y, &verdict, area.width);
    ui.spot(Rect { x: row.right(), width: verdict.width() as u16, ..row }, Spot::Key("f"));

    // Long values push the first settings out rather than the selected one.
    let selected = others.iter().position(|&setting| setting == app.selected).unwrap_or(0);
    let reach = |first: usize| {
        others[first..=selected].iter().map(|&setting| chip(app, setting).width()).sum::<usize>()
    };
    let first =
        (0..selected).find(|&first| reach(first) + 1 < row.width.into()).unwrap_or(selected);
    if first > 0 {
        ui.set_string(row.x, row.y, "…", FAINT);
        row.x += 1;
        row.width -= 1;
    }
    for &setting in &others[first..] {
        let chip = shorten(chip(app, setting), row.width);
        let cell = Rect { width: row.width.min(chip.width() as u16), ..row };
        chip.render(cell, ui);
        ui.spot(cell, Spot::Setting(setting));
        row.x = cell.right();
        row.width -= cell.width;
    }
}

/// Draws the parameters at the top of `column`, and takes those rows from it.
pub fn tall(app: &App, column: &mut Rect, ui: &mut Ui) {
    let (sliders, others) = offered(app);
    let params = &app.cx.settings.params;
    let width = column.width - 4;
    let air = usize::from(column.height >= AIRY_HEIGHT);
    let mut below = vec![Line::default()];
    let verdict = verdict(app);
    below.extend(verdict.content.split(" · ").map(|part| Line::styled(part, verdict.style)));
    let words = app.selected.words();
    let mut meaning = wrap("", &format!("{}: {}", words.label, words.meaning), FAINT, width);
    meaning.resize(3, Line::default());
    // The verdict may take two lines, and the panel must not jump when it does.
    below.resize(3, Line::default());
    below.append(&mut meaning);

    let height = 2 + (3 + air) * sliders.len() + others.len() + below.len();
    let panel = Panel::new("Parameters").hints(&[("Enter", "type")]);
    let mut inner = panel.draw(take_rows(column, height), ui);
    for slider in &sliders {
        let mut rows = take_rows(&mut inner, 3 + air);
        ui.spot(rows, Spot::Setting(slider.setting));
        setting_row(app, slider.setting, take_rows(&mut rows, 1), ui);
        track(slider, params, take_rows(&mut rows, 1), ui);
        ends(slider, params, take_rows(&mut rows, 1), ui);
    }
    for setting in others {
        let row = take_rows(&mut inner, 1);
        ui.spot(row, Spot::Setting(setting));
        setting_row(app, setting, row, ui);
    }
    ui.spot(Rect { y: inner.y + 1, height: 1, ..inner }, Spot::Key("f"));
    ui.lines(below, "", &mut inner);
}

/// A setting's label and value, marked if it is selected.
fn chip(app: &App, setting: Setting) -> Line<'static> {
    let label = setting.words().label;
    let value = setting.shown(&app.cx.settings);
    if setting == app.selected {
        return Span::styled(format!("▸{label} {value} "), ACCENT.bold()).into();
    }
    vec![Span::styled(format!(" {label} "), FAINT), Span::styled(format!("{value} "), KEY)].into()
}

/// A setting's label and name at the left of a row, and its value at the right.
fn setting_row(app: &App, setting: Setting, row: Rect, ui: &mut Ui) {
    let words = setting.words();
    let value = setting.shown(&app.cx.settings);
    let is_selected = setting == app.selected;
    let mut label =
        Line::from(Span::styled(words.label, if is_selected { ACCENT.bold() } else { KEY }));
    let named = Span::styled(format!(" {}", words.name), FAINT);
    if label.width() + named.width() + value.len() + 1 < row.width.into() {
        label.push_span(named);
    }
    let room = row.width.saturating_sub(label.width() as u16 + 1);
    label.render(row, ui);
    let value = if is_selected {
        Span::styled(format!(" {value} "), ACCENT.patch(CHOSEN).bold())
    } else {
        Span::styled(format!("{value} "), KEY)
    };
    shorten(value.into(), room + 1)
        .right_aligned()
        .render(Rect { width: row.width + 1, ..row }, ui);
    if is_selected {
        ui.set_string(row.x - 1, row.y, "▸", ACCENT);
    }
}

/// A slider's groove, solid where it is feasible, and its knob.
fn track(slider: &Slider, params: &Params, row: Rect, ui: &mut Ui) {
    let knob = slider.cell(slider.value(params), row.width);
    let cell = |cell: u16| match (cell == knob, slider.at_cell(cell, row.width, params).passes()) {
        (true, _) if params.passes() => Span::styled("●", KEY),
        (true, _) => Span::styled("✗", BAD),
        (false, true) => Span::styled("━", GOOD),
        (false, false) => Span::styled("┄", FAINT),
    };
    (0..row.width).map(cell).collect::<Line>().render(row, ui);
    ui.spot(row, Spot::Slider(*slider));
}

/// The ends of the feasible stretch, each below its place on the groove.
fn ends(slider: &Slider, params: &Params, row: Rect, ui: &mut Ui) {
    let Some(stretch @ Stretch { from, to }) = slider.stretch(params) else {
        return ui.line_in(Span::styled("no value is feasible", FAINT), row);
    };
    let start = |value: f64, text: &str| {
        slider.cell(value, row.width).min(row.width.saturating_sub(text.chars().count() as u16))
    };
    let low = from.map(number);
    let high = to.map(number);
    let text = match (from.zip(low), to.zip(high)) {
        (Some((from, low)), Some((to, high)))
            if start(from, &low) + (low.len() as u16) < start(to, &high) =>
        {
            let left = usize::from(start(from, &low));
            let right = usize::from(start(to, &high));
            format!("{}{low:1$}{high}", " ".repeat(left), right - left)
        }
        _ => {
            let range = range(stretch);
            format!("{:1$}{range}", "", from.map_or(0, |from| start(from, &range).into()))
        }
    };
    ui.line_in(Span::styled(text, GOOD), row);
}

fn number(value: f64) -> String {
    if value.fract() == 0.0 { count(value as u64) } else { value.to_string() }
}

fn range(Stretch { from, to }: Stretch) -> String {
    match (from.map(number), to.map(number)) {
        (Some(from), Some(to)) if from == to => from,
        (Some(from), Some(to)) => format!("{from}–{to}"),
        (Some(from), None) => format!("≥ {from}"),
        (None, _) => "> 0".into(),
    }
}

fn verdict(app: &App) -> Span<'static> {
    let Params { k, gamma, .. } = app.cx.settings.params;
    let culprit = match app.cx.feasibility.failure().map(|check| check.name) {
        None => return Span::styled("✓ feasible", GOOD.bold()),
        Some("ranges") if k == 0 => "k",
        Some("ranges") if gamma > 0.0 => "n",
        Some("ranges" | "exponent") => "γ",
        Some(_) => "m",
    };
    Span::styled(format!("✗ {culprit} too low · f fixes it"), BAD)
}
