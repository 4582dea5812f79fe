//! The parser, on streams that are cut anywhere.

use std::time::Duration;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use proptest::prelude::*;

use super::framing::ESC;
use super::parser::{ESC_TIMEOUT, Parser, SEQUENCE_TIMEOUT};

const FOR_EVER: Duration = Duration::MAX;

/// The events of some bursts, each followed by a silence.
fn parse(bursts: &[(&[u8], Duration)]) -> Vec<Event> {
    let mut parser = Parser::default();
    let mut events = Vec::new();
    for &(burst, mut silence) in bursts {
        for (index, &byte) in burst.iter().enumerate() {
            parser.push(byte, index + 1 == burst.len(), &mut events);
        }
        while let Some(timeout) = parser.timeout().filter(|&timeout| timeout <= silence) {
            silence -= timeout;
            parser.time_out(&mut events);
        }
    }
    events
}

fn key(code: KeyCode) -> Event {
    Event::Key(code.into())
}

fn letter(letter: char) -> Event {
    key(KeyCode::Char(letter))
}

fn with(modifiers: KeyModifiers, code: KeyCode) -> Event {
    Event::Key(KeyEvent::new(code, modifiers))
}

/// What terminals send, each with what it means.
fn sequences() -> Vec<(&'static [u8], Option<Event>)> {
    let mouse = |kind, column, row| {
        Some(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    };
    vec![
        (b"j", Some(letter('j'))),
        (b"3", Some(letter('3'))),
        (b"\r", Some(key(KeyCode::Enter))),
        ("γ".as_bytes(), Some(letter('γ'))),
        ("€".as_bytes(), Some(letter('€'))),
        (b"\x1b[A", Some(key(KeyCode::Up))),
        (b"\x1bOD", Some(key(KeyCode::Left))),
        (b"\x1b[1;2C", Some(with(KeyModifiers::SHIFT, KeyCode::Right))),
        (b"\x1b[6~", Some(key(KeyCode::PageDown))),
        (b"\x1b[<0;20;5M", mouse(MouseEventKind::Down(MouseButton::Left), 19, 4)),
        (b"\x1b[<64;3;11M", mouse(MouseEventKind::ScrollUp, 2, 10)),
        (b"\x1b[M qk", mouse(MouseEventKind::Down(MouseButton::Left), 80, 74)),
        (b"\x1b[200~q 12\r3\x1b[201~", Some(Event::Paste("q 12\r3".into()))),
        (b"\x1b[<0;0;0M", None),
        (b"\x1b[3$", None),
        (b"\x1b[?62;22c", None),
        (b"\x1b[?2026;2$y", None),
        (b"\x1b[>1;95;0q", None),
        (b"\x1b]11;rgb:12/34/56\x07", None),
        (b"\x1b]lquit\x1b\\", None),
        (b"\x1bP>|quill 3\x1b\\", None),
    ]
}

fn is_part_of(part: &[Event], whole: &[Event]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|event| rest.any(|other| other == event))
}

/// Whether a person could have sent the same by pressing Esc and then keys one by one.
fn could_be_typed(sequence: &[u8]) -> bool {
    sequence.starts_with(b"\x1b]") || sequence.starts_with(b"\x1bP")
}

proptest! {
    #![proptest_config(crate::base::seeded(3000))]

    /// Only a silence right after ESC can add anything, because that is what the Esc key sends.
    #[test]
    fn a_cut_stream_gives_the_same_events_or_fewer(
        sent in prop::collection::vec(prop::sample::select(sequences()), 1..8),
        pauses in prop::collection::vec(prop::option::weighted(0.4, 0..SEQUENCE_TIMEOUT.as_millis() as u64), 160),
    ) {
        let mut bursts: Vec<(Vec<u8>, Duration)> = vec![(Vec::new(), FOR_EVER)];
        let mut pauses = pauses.into_iter();
        let mut lone_escs = 0;
        for (sequence, _) in &sent {
            let mut has_acted = false;
            for (index, &byte) in sequence.iter().enumerate() {
                let (burst, silence) = bursts.last_mut().unwrap();
                burst.push(byte);
                let Some(mut pause) = pauses.next().unwrap().map(Duration::from_millis) else { continue };
                if index == 0 && could_be_typed(sequence) {
                    pause = Duration::ZERO;
                }
                // What comes byte by byte after an Esc is typed, so the rest starts with two at once.
                if index == 1 && has_acted {
                    continue;
                }
                has_acted = byte == ESC && pause >= ESC_TIMEOUT;
                lone_escs += usize::from(has_acted);
                *silence = pause;
                bursts.push((Vec::new(), FOR_EVER));
            }
        }
        let bursts: Vec<_> = bursts.iter().map(|(burst, silence)| (&burst[..], *silence)).collect();
        let (escs, found): (Vec<_>, Vec<_>) =
            parse(&bursts).into_iter().partition(|event| *event == key(KeyCode::Esc));
        let meant: Vec<_> = sent.into_iter().filter_map(|(_, event)| event).collect();
        prop_assert!(is_part_of(&found, &meant) && escs.len() <= lone_escs, "{found:?}");
        prop_assert!(lone_escs > 0 || found == meant, "{found:?}");
    }

    #[test]
    fn after_any_bytes_ctrl_c_is_ctrl_c(
        pieces in prop::collection::vec(
            (prop::sample::select(sequences()), 0..20usize, prop::collection::vec(any::<u8>(), 0..4), 0..1000u64),
            0..6,
        ),
    ) {
        let noise: Vec<_> = pieces
            .iter()
            .map(|((sequence, _), kept, more, _)| [&sequence[..sequence.len().min(*kept)], more].concat())
            .collect();
        let mut bursts: Vec<_> =
            noise.iter().zip(&pieces).map(|(burst, (.., ms))| (&burst[..], Duration::from_millis(*ms))).collect();
        bursts.push((b"\x03", Duration::ZERO));
        prop_assert_eq!(parse(&bursts).pop(), Some(with(KeyModifiers::CONTROL, KeyCode::Char('c'))));
    }
}

#[test]
fn a_long_silence_at_any_byte_adds_no_key_but_esc() {
    for (sequence, meant) in sequences() {
        // One last byte that finishes nothing known cannot be told from a key.
        let last_cut = sequence.len() - usize::from(meant.is_none());
        for cut in 1..last_cut {
            let (first, rest) = sequence.split_at(cut);
            let mut found = parse(&[(first, FOR_EVER), (rest, FOR_EVER)]);
            found.retain(|event| *event != key(KeyCode::Esc) || first != [ESC]);
            let is_expected =
                if first == [ESC] { found.is_empty() } else { found == meant.as_slice() };
            assert!(is_expected, "{first:?} gave {found:?}");
        }
    }
}

#[test]
fn one_byte_after_a_stall_does_not_turn_the_rest_into_keys() {
    let beat = Duration::from_millis(100);
    for (sequence, meant) in sequences().into_iter().filter(|(_, meant)| meant.is_some()) {
        for cut in 2..sequence.len() {
            let (first, rest) = sequence.split_at(cut);
            let found = parse(&[(first, FOR_EVER), (&rest[..1], beat), (&rest[1..], FOR_EVER)]);
            assert_eq!(found, meant.as_slice(), "after {first:?}");
        }
    }
}

#[test]
fn after_a_sequence_that_broke_off_the_keys_work_again() {
    for (sequence, _) in sequences() {
        for cut in 1..sequence.len() {
            for (typed, meant) in
                [(&b"j"[..], letter('j')), (b"3", letter('3')), (b"\x1b[B", key(KeyCode::Down))]
            {
                let mut found =
                    parse(&[(&sequence[..cut], SEQUENCE_TIMEOUT), (typed, SEQUENCE_TIMEOUT)]);
                // Any byte finishes an old mouse report, whose last is a raw number.
                if sequence[..cut] != *b"\x1b[M q" {
                    assert_eq!(found.pop(), Some(meant), "after {:?}", &sequence[..cut]);
                }
            }
        }
    }
}

#[test]
fn esc_acts_at_once_and_the_keys_after_it_count() {
    let esc = || key(KeyCode::Esc);
    let beat = Duration::from_millis(150);
    assert_eq!(parse(&[(b"\x1b", Duration::from_millis(50))]), [esc()]);
    for typed in ["[", "[[", "[[j", "]]", "[j", "[5", "q"] {
        let mut bursts = vec![(&b"\x1b"[..], beat)];
        bursts.extend(typed.as_bytes().chunks(1).map(|byte| (byte, beat)));
        bursts.push((b"", FOR_EVER));
        let meant: Vec<_> = [esc()].into_iter().chain(typed.chars().map(letter)).collect();
        assert_eq!(parse(&bursts), meant);
    }
}

#[test]
fn an_esc_that_has_acted_swallows_no_typed_key() {
    for wait in [ESC_TIMEOUT, Duration::from_secs(2)] {
        for typed in ["[3l", "[A", "Oq", "[123;4m", "[Mabc", "[200~q"] {
            let mut bursts = vec![(&b"\x1b"[..], wait)];
            bursts
                .extend(typed.as_bytes().chunks(1).map(|byte| (byte, Duration::from_millis(250))));
            bursts.push((b"", FOR_EVER));
            let codes = parse(&bursts).into_iter().map(|event| event.as_key_event().unwrap().code);
            let meant = [KeyCode::Esc].into_iter().chain(typed.chars().map(KeyCode::Char));
            assert_eq!(codes.collect::<Vec<_>>(), meant.collect::<Vec<_>>());
        }
    }
}

#[test]
fn the_linux_consoles_shift_tab_is_that_of_other_terminals() {
    let name = |bytes: &[u8]| -> Vec<_> {
        let events = parse(&[(bytes, FOR_EVER)]);
        events.iter().map(|event| crate::tui::keys::name(event.as_key_event().unwrap())).collect()
    };
    assert_eq!([name(b"\x1b\t"), name(b"\x1b[Z")], [["Shift-Tab"], ["Shift-Tab"]]);
}

#[test]
fn a_key_right_after_esc_has_the_modifier_meta() {
    let meta = |code| with(KeyModifiers::META, code);
    assert_eq!(parse(&[(b"\x1bb", FOR_EVER)]), [meta(KeyCode::Char('b'))]);
    assert_eq!(parse(&[(b"\x1b\x1b[D", FOR_EVER)]), [meta(KeyCode::Left)]);
    assert_eq!(parse(&[(b"\x1b\x1b", FOR_EVER)]), [meta(KeyCode::Esc)]);
    assert_eq!(parse(&[(b"\x1b]j", FOR_EVER)]), [meta(KeyCode::Char(']')), letter('j')]);
}

#[test]
fn a_paste_of_any_length_ends_at_its_end() {
    let paste = [&b"\x1b[200~"[..], &b"q".repeat(1 << 20), b"\x1b[201~j"].concat();
    let events = parse(&[(&paste, FOR_EVER)]);
    assert!(matches!(&events[..], [Event::Paste(_), last] if *last == letter('j')));
}
