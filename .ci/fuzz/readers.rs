//! Feeds every reader with whatever libFuzzer comes up with.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sftui::read_in_every_way(bytes));
