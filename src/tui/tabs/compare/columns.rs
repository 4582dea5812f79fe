//! Where the table's columns go. With more models they lose the target, then the full labels, and
//! at last they scroll.

use std::ops::Range;

use ratatui::layout::Rect;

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
        // Every column has the usual width, unless it needs more.
        let total = |usual: u16| needed.iter().map(|&width| width.max(usual)).sum::<u16>();
        let widest_beside = |labels: &dyn Fn(u16) -> u16| {
            (narrowest..=WIDEST).rfind(|&usual| labels(usual) + total(usual) <= area.width)
        };
        let full_labels = longest_label + 2;
        let labels_and_target = |usual: u16| full_labels.max(Self::BRIEF_LABELS + usual);

        let mut target = None;
        let (labels, usual) = if let Some(usual) = widest_beside(&labels_and_target) {
            let labels = labels_and_target(usual);
            target = Some(Rect { x: area.x + labels - usual, width: usual, ..area });
            (labels, usual)
        } else if let Some(usual) = widest_beside(&|_| full_labels) {
            (full_labels, usual)
        } else {
            (Self::BRIEF_LABELS, widest_beside(&|_| Self::BRIEF_LABELS).unwrap_or(narrowest))
        };

        let mut x = area.x + labels;
        let mut shown = Vec::new();
        for (index, &width) in in_view.zip(needed) {
            shown.push((index, Rect { x, width: width.max(usual), ..area }));
            x += width.max(usual);
        }
        let sparkline_width = usual - if usual >= ROOMY { 2 } else { 1 };
        Self { target, shown, has_brief_labels: labels < full_labels, sparkline_width }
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
