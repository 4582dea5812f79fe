//! The one list of keys. It feeds dispatch, the footer and the help.

use crossterm::event::KeyCode::{
    self, BackTab, Backspace, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Up,
};
use crossterm::event::{KeyEvent, KeyModifiers};

use super::state::Tab::{self, Churn, Compare, Degrees, Feasibility, Growth, Overhead, Tuning};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Show(Tab),
    NextTab(i32),
    Select(i32),
    Adjust(i32),
    AdjustFar(i32),
    Type,
    Fix,
    ChooseFix,
    Step(i32),
    Play,
    Speed(i32),
    GoTo,
    Focus(i32),
    Models,
    NextPanel,
    Zoom,
    Cursor(i32),
    Page(i32),
    Jump(i32),
    Panels,
    Adopt,
    Victims,
    Repair,
    Import,
    Match,
    Save,
    Open,
    Export,
    Log,
    Help,
    Back,
    Quit,
}

pub struct Binding {
    pub label: &'static str,
    /// Its word in the footer, or nothing to leave it to the help.
    pub hint: &'static str,
    pub help: &'static str,
    /// Where it works; everywhere if empty.
    pub tabs: &'static [Tab],
    pub keys: &'static [(KeyCode, Action)],
}

const fn bind(
    label: &'static str,
    hint: &'static str,
    help: &'static str,
    tabs: &'static [Tab],
    keys: &'static [(KeyCode, Action)],
) -> Binding {
    Binding { label, hint, help, tabs, keys }
}

const PLAYERS: &[Tab] = &[Growth, Churn];

#[rustfmt::skip]
pub const BINDINGS: &[Binding] = {
    use Action::*;
    &[
        bind("1-7 Tab", "", "switch tab; Shift-Tab goes back", &[], &[
            (Char('1'), Show(Feasibility)), (Char('2'), Show(Growth)), (Char('3'), Show(Compare)),
            (Char('4'), Show(Degrees)), (Char('5'), Show(Overhead)), (Char('6'), Show(Tuning)),
            (Char('7'), Show(Churn)), (KeyCode::Tab, NextTab(1)), (BackTab, NextTab(-1)),
        ]),
        bind("↑↓", "select", "select a parameter; also k j", &[],
            &[(Up, Select(-1)), (Down, Select(1)), (Char('k'), Select(-1)), (Char('j'), Select(1))]),
        bind("←→", "adjust", "adjust it; also h l", &[],
            &[(Left, Adjust(-1)), (Right, Adjust(1)), (Char('h'), Adjust(-1)), (Char('l'), Adjust(1))]),
        bind("Shift-←→", "", "adjust it in large steps; also < >", &[],
            &[(Char('<'), AdjustFar(-1)), (Char('>'), AdjustFar(1)), (Char('H'), AdjustFar(-1))]),
        bind("Enter", "type", "type a value: 2.5, 50k, 5e4, min, pure", &[], &[(Enter, Type)]),
        bind("f F", "", "apply the first fix for a failed check; choose a fix", &[],
            &[(Char('f'), Fix), (Char('F'), ChooseFix)]),
        bind("s", "save", "save a preset", &[], &[(Char('s'), Save)]),
        bind("o", "open", "open a preset", &[], &[(Char('o'), Open)]),
        bind("e", "export", "export this tab's figures, or a graph", &[], &[(Char('e'), Export)]),
        bind("i", "", "import a real overlay from a graph file", &[], &[(Char('i'), Import)]),
        bind("M", "", "match n, k and m to the real overlay", &[], &[(Char('M'), Match)]),
        bind("m", "", "hide and show models, SDA-tight too", &[], &[(Char('m'), Models)]),
        bind("L", "", "show or hide the log", &[], &[(Char('L'), Log)]),
        bind("Esc", "", "close a dialog, the zoom or the log", &[], &[(Esc, Back)]),
        bind("?", "help", "this help", &[], &[(Char('?'), Help)]),
        bind("q", "quit", "quit; also Ctrl-C. Ctrl-Z suspends", &[], &[(Char('q'), Quit)]),
        bind("Space", "step", "next step; Backspace goes back", PLAYERS,
            &[(Char(' '), Step(1)), (Backspace, Step(-1))]),
        bind("p", "play", "play or pause", PLAYERS, &[(Char('p'), Play)]),
        bind("+-", "speed", "play faster or slower", PLAYERS,
            &[(Char('+'), Speed(1)), (Char('='), Speed(1)), (Char('-'), Speed(-1))]),
        bind("g", "go to", "go to a step", PLAYERS, &[(Char('g'), GoTo)]),
        bind("v", "victims", "remove random peers or the top hubs", &[Churn], &[(Char('v'), Victims)]),
        bind("r", "", "explain and export the run with or without repair", &[Churn], &[(Char('r'), Repair)]),
        bind("a", "adopt best γ", "adopt the best γ for the chosen search", &[Tuning], &[(Char('a'), Adopt)]),
        bind(", .", "TTL", "move the TTL cursor", &[Compare, Tuning],
            &[(Char(','), Cursor(-1)), (Char('.'), Cursor(1))]),
        bind("v", "panels", "overlay the models, or give each a panel", &[Degrees], &[(Char('v'), Panels)]),
        bind("[ ]", "model", "focus another model", &[Growth, Compare, Degrees, Overhead, Tuning, Churn],
            &[(Char('['), Focus(-1)), (Char(']'), Focus(1))]),
        bind("PgUp PgDn", "scroll", "scroll the chosen panel; also the mouse wheel", &[Feasibility],
            &[(PageUp, Page(-1)), (PageDown, Page(1))]),
        bind("Home End", "", "jump to the start or the end", &[Feasibility, Growth, Churn],
            &[(Home, Jump(-1)), (End, Jump(1))]),
        bind("c", "choose", "choose the next panel or search", &[Feasibility, Growth, Compare, Overhead, Tuning, Churn],
            &[(Char('c'), NextPanel)]),
        bind("z", "zoom", "zoom the chosen panel", &Tab::ALL, &[(Char('z'), Zoom)]),
    ]
};

/// What a key does on a tab.
pub fn action(key: KeyEvent, tab: Tab) -> Option<Action> {
    let code = match (key.code, key.modifiers) {
        (Left, KeyModifiers::SHIFT) => Char('<'),
        (Right, KeyModifiers::SHIFT) => Char('>'),
        (Char('h'), KeyModifiers::CONTROL) => Backspace,
        (Char(_), KeyModifiers::CONTROL) => return None,
        (code, _) => code,
    };
    let here =
        BINDINGS.iter().filter(|binding| binding.tabs.is_empty() || binding.tabs.contains(&tab));
    here.flat_map(|binding| binding.keys).find(|key| key.0 == code).map(|key| key.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_hides_another() {
        for binding in BINDINGS {
            for &tab in if binding.tabs.is_empty() { &Tab::ALL } else { binding.tabs } {
                binding
                    .keys
                    .iter()
                    .for_each(|&(code, meant)| assert_eq!(action(code.into(), tab), Some(meant)));
            }
        }
    }
}
