//! One colour and one marker for each model, in the terminal and on paper.

use crate::experiment::Subject;
use crate::growth::Model;

/// How a series is told from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pen {
    /// A colour of the xterm 6×6×6 cube, so that any 256-colour terminal shows it exactly.
    pub cube: [u8; 3],
    /// The stand-in among the 16 ANSI colours.
    pub ansi: u8,
    pub marker: char,
    pub ascii: char,
}

/// The hues of Okabe and Ito's colour-blind-safe palette, at a lightness that shows on both black
/// and white, and then two more. Each also has a marker of its own.
const PALETTE: [Pen; 8] = [
    Pen { cube: [0, 2, 4], ansi: 4, marker: '●', ascii: 'o' },
    Pen { cube: [4, 1, 0], ansi: 1, marker: '■', ascii: '#' },
    Pen { cube: [0, 3, 2], ansi: 2, marker: '▲', ascii: 'A' },
    Pen { cube: [4, 1, 3], ansi: 5, marker: '◆', ascii: '%' },
    Pen { cube: [3, 2, 0], ansi: 3, marker: '▼', ascii: 'V' },
    Pen { cube: [1, 3, 4], ansi: 6, marker: '□', ascii: '$' },
    Pen { cube: [4, 0, 1], ansi: 9, marker: '△', ascii: '^' },
    Pen { cube: [2, 3, 0], ansi: 10, marker: '◇', ascii: '&' },
];

const _: () = assert!(Model::ALL.len() <= PALETTE.len(), "each model needs a pen of its own");

impl Pen {
    /// An imported overlay.
    pub const REAL: Self = Self { cube: [2, 1, 5], ansi: 13, marker: '○', ascii: '@' };
    /// A target or a baseline.
    pub const GREY: Self = Self { cube: [2, 2, 2], ansi: 8, marker: '×', ascii: 'x' };
    /// What is feasible, what is not, and what is selected.
    pub const GOOD: Self = Self { cube: [1, 3, 1], ansi: 2, ..Self::GREY };
    pub const BAD: Self = Self { cube: [5, 1, 1], ansi: 1, ..Self::GREY };
    pub const ACCENT: Self = Self { cube: [1, 2, 4], ansi: 12, marker: '●', ascii: 'o' };

    pub fn nth(index: usize) -> Self {
        PALETTE[index % PALETTE.len()]
    }

    pub fn all() -> impl Iterator<Item = Self> {
        PALETTE.into_iter().chain([Self::REAL, Self::GREY, Self::GOOD, Self::BAD, Self::ACCENT])
    }

    /// Its place among [`Self::all`], which is the order of a legend. Its marker does not count.
    pub fn rank(self) -> usize {
        Self::all().position(|pen| pen.cube == self.cube).unwrap_or(usize::MAX)
    }

    pub fn rgb(self) -> [u8; 3] {
        self.cube.map(|level| if level == 0 { 0 } else { 55 + 40 * level })
    }
}

impl From<Model> for Pen {
    fn from(model: Model) -> Self {
        Self::nth(model as usize)
    }
}

impl From<&Subject> for Pen {
    fn from(subject: &Subject) -> Self {
        match subject {
            Subject::Model(model) => (*model).into(),
            Subject::Real(_) => Self::REAL,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn eight_models_a_real_overlay_and_the_target_differ_in_every_way() {
        let pens: Vec<_> = (0..8).map(Pen::nth).chain([Pen::REAL, Pen::GREY]).collect();
        let kinds = |of: fn(&Pen) -> String| pens.iter().map(of).collect::<BTreeSet<_>>().len();
        assert_eq!(kinds(|pen| format!("{:?}", pen.rgb())), 10);
        assert_eq!(kinds(|pen| pen.ansi.to_string()), 10);
        assert_eq!(kinds(|pen| pen.marker.into()), 10);
        assert_eq!(kinds(|pen| pen.ascii.into()), 10);
    }
}
