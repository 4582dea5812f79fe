//! Where the table's columns go. With more models they lose the target, then the full labels, and
//! at last they scroll.

use std::ops::Range;

use ratatui::layout::Rect;

/// A narrower column has too little room for the target to be worth its place.
const WITH_TARGET: u16 = 9;
/// From this width a column leaves two cells between the sparklines.
const ROOMY: u16 = 10;
const WIDEST: u16 = 32;

pub struct Columns {
    /// The target's. The long labels run into it, as it has no numbers beside those.
    pub target: Option<Rect>,
    /// Each with its index among all the columns.
    pub shown: Vec<(usize, Rect)>,
    pub has_brief_labels: bool,
    /// All sparklines have the same, so that their axes are the same.
    pub sparkline_width: u16,
}

impl Columns {
    /// The cells for a brief label, with its arrow.
    pub const BRIEF_LABELS: u16 = 11;

    /// Whether columns that need these widths all fit.
    pub fn have_room(needed: &[u16], width: u16) -> bool {
        Self::BRIEF_LABELS + needed.iter().sum::<u16>() <= width
    }

    /// Lays out columns that have `needed` widths. The `focused` one is always among them.
    pub fn new(needed: &[u16], longest_label: u16, focused: usize, area: Rect) -> Self {
        let in_view = in_view(needed, focused, area.width);
        let needed = &needed[in_view.clone()];
        let narrowest = needed.iter().copied().min().unwrap_or(0);
        let total = |usual: u16| needed.iter().map(|&width| width.max(usual)).sum::<u16>();
        let full_labels = longest_label + 2;
        let before_target = |usual: u16| Self::BRIEF_LABELS.max(full_labels.saturating_sub(usual));
        let with_target = (WITH_TARGET.max(narrowest)..=WIDEST)
            .rfind(|&usual| before_target(usual) + usual + total(usual) <= area.width);
        let has_brief_labels = with_target.is_none() && full_labels + total(0) > area.width;
        let labels = if has_brief_labels { Self::BRIEF_LABELS } else { full_labels };
        let widest_without =
            || (narrowest..=WIDEST).rfind(|&usual| labels + total(usual) <= area.width);
        let usual = with_target.or_else(widest_without).unwrap_or(narrowest);

        let target =
            with_target.map(|width| Rect { x: area.x + before_target(width), width, ..area });
        let mut x = target.map_or(area.x + labels, Rect::right);
        let mut shown = Vec::new();
        for (index, &width) in in_view.zip(needed) {
            shown.push((index, Rect { x, width: width.max(usual), ..area }));
            x += width.max(usual);
        }
        let sparkline_width = usual - if usual >= ROOMY { 2 } else { 1 };
        Self { target, shown, has_brief_labels, sparkline_width }
    }
}

/// As many neighbouring columns as fit, with the focused one and the one after it. A real overlay
/// comes last and cannot have the focus.
fn in_view(needed: &[u16], focused: usize, width: u16) -> Range<usize> {
    let fit = |columns: Range<usize>| Columns::have_room(&needed[columns], width);
    let least_end = needed.len().min(focused + 2);
    let first = (0..focused).find(|&first| fit(first..least_end)).unwrap_or(focused);
    let end = (least_end..=needed.len()).rfind(|&end| fit(first..end)).unwrap_or(focused + 1);
    first..end
}
