//! The parameters with their sliders: a column on a wide screen, and three rows on a narrow one.

use ratatui::prelude::*;

use crate::base::{Order, text::count};
use crate::experiment::{Setting, Settings};
use crate::tui::app::App;
use crate::tui::context::{Context, Slider, Stretch};
use crate::tui::theme::{ACCENT, BAD, CHOSEN, FAINT, GOOD, KEY};
use crate::tui::widgets::{Panel, Spot, Ui, fitting, shorten, take_rows, wrap};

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

        let stretch = slider.stretch(&app.cx.settings.params, &app.cx.feasibility);
        let (range, style) =
            stretch.map_or(("none".into(), FAINT), |stretch| (range(stretch), GOOD));
        let usual = if slider.setting == Setting::K { 6 } else { 9 };
        let reserved = usual.max(range.chars().count() as u16 + 1);
        let [groove, label] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(reserved)]).areas(column);
        track(slider, &app.cx, groove, ui);
        ui.line_in(Span::styled(format!(" {range}"), style), label);
    }

    let mut row = Rect::new(area.x + 1, area.bottom() - 1, area.width - 2, 1);
    let verdict = Span::styled(format!(" {} ", verdict(app).content), verdict(app).style);
    row.width -= verdict.width() as u16;
    ui.set_span(row.right(), row.y, &verdict, area.width);
    ui.spot(Rect { x: row.right(), width: verdict.width() as u16, ..row }, Spot::Key("f"));

    let shown = fitting_chips(app, &others, row.width);
    for &setting in &shown {
        let chip = shorten(chip(app, setting), row.width);
        let cell = Rect { width: row.width.min(chip.width() as u16), ..row };
        chip.render(cell, ui);
        ui.spot(cell, Spot::Setting(setting));
        row.x = cell.right();
        row.width -= cell.width;
    }
    if shown.len() < others.len() {
        let more = fitting([" ↓ more ".into(), "…".into()], row.width);
        ui.line_in(Span::styled(more, FAINT), row);
    }
}

/// The settings that have room in a row, whole. The selected one always has, and those that were
/// changed come before those that have their default.
fn fitting_chips(app: &App, settings: &[Setting], width: u16) -> Vec<Setting> {
    let needed = |settings: &[Setting]| -> usize {
        settings.iter().map(|&setting| chip(app, setting).width()).sum()
    };
    if needed(settings) <= width.into() {
        return settings.to_vec();
    }
    let usual = Settings::for_application();
    let mut by_need = settings.to_vec();
    by_need.order_by_key(|&setting| {
        (setting != app.selected, !setting.differs(&app.cx.settings, &usual))
    });
    while by_need.len() > 1 && needed(&by_need) >= width.into() {
        by_need.pop();
    }
    settings.iter().copied().filter(|setting| by_need.contains(setting)).collect()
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
        track(slider, &app.cx, take_rows(&mut rows, 1), ui);
        ends(slider, slider.stretch(params, &app.cx.feasibility), take_rows(&mut rows, 1), ui);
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
fn track(slider: &Slider, cx: &Context, row: Rect, ui: &mut Ui) {
    let params = &cx.settings.params;
    let knob = slider.cell(slider.value(params), row.width);
    let cell = |cell: u16| match (
        cell == knob,
        slider.is_feasible(cell, row.width, params, &cx.feasibility),
    ) {
        (true, _) if params.passes() => Span::styled("●", KEY),
        (true, _) => Span::styled("✗", BAD),
        (false, true) => Span::styled("━", GOOD),
        (false, false) => Span::styled("┄", FAINT),
    };
    (0..row.width).map(cell).collect::<Line>().render(row, ui);
    ui.spot(row, Spot::Slider(*slider));
}

/// The ends of the feasible stretch, each below its place on the groove.
fn ends(slider: &Slider, stretch: Option<Stretch>, row: Rect, ui: &mut Ui) {
    let Some(stretch @ Stretch { from, to }) = stretch else {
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

fn range(Stretch { mut from, mut to }: Stretch) -> String {
    // Two ends have room for two decimals each, rounded inwards.
    if let Some((low, high)) = from.zip(to) {
        let low = (100.0 * low).ceil() / 100.0;
        let high = (100.0 * high).floor() / 100.0;
        if low < high {
            (from, to) = (Some(low), Some(high));
        }
    }
    match (from.map(number), to.map(number)) {
        (Some(from), Some(to)) if from == to => from,
        (Some(from), Some(to)) => format!("{from}–{to}"),
        (Some(from), None) => format!("≥ {from}"),
        (None, Some(to)) => format!("≤ {to}"),
        (None, None) => "> 0".into(),
    }
}

fn verdict(app: &App) -> Span<'static> {
    if app.refuses_the_mix() {
        return Span::styled("✗ mix not allowed · f clears it", BAD);
    }
    let params = &app.cx.settings.params;
    let fault = match app.cx.feasibility.failure().map(|check| check.name) {
        None => return Span::styled("✓ feasible", GOOD.bold()),
        Some("ranges") if params.k == 0 => "k too low",
        Some("ranges") if params.gamma <= 0.0 => "γ too low",
        Some("ranges") if params.nodes < params.clique() => "n too low",
        Some("ranges") => "mix out of range",
        Some("exponent") => "γ too low",
        Some("mix") => "mix too large",
        Some(_) => "m too low",
    };
    Span::styled(format!("✗ {fault} · f fixes it"), BAD)
}
