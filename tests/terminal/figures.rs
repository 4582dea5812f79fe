//! Exported figures depend on the settings and the view alone, and a command draws them again.

use std::collections::{BTreeMap, BTreeSet};

use super::*;

/// The keys that lead from each view to the next. Some also move what the figures depend on, and
/// some what they must not depend on.
const ROUTE: [&str; 26] = [
    "1cc..z", "z2g30\r]", "3", "vz", "zv", "v", "4", "vz", "zd", "v", "5c", "v", "c,", "c", "v",
    "6,", "v", "v", "7]]g20\r", "8", "v", "9", "v", "3Pj<", "4", "6",
];

type Files = BTreeMap<String, String>;

fn assert_same(files: &Files, others: &Files, what: &str) {
    assert!(files.keys().eq(others.keys()), "{what}: {:?}, {:?}", files.keys(), others.keys());
    for ((name, text), other) in files.iter().zip(others.values()) {
        let differing = text.lines().zip(other.lines()).find(|(a, b)| a != b);
        assert!(text == other, "{what}: {name}: {differing:?}");
    }
}

fn files_in(folder: &Path) -> Files {
    let read = |entry: std::io::Result<std::fs::DirEntry>| {
        let entry = entry.unwrap();
        (entry.file_name().into_string().unwrap(), std::fs::read_to_string(entry.path()).unwrap())
    };
    std::fs::read_dir(folder).unwrap().map(read).collect()
}

/// Each view's export, and the command that `y` then shows.
fn exports(home: &Path, cols: u16, rows: u16) -> Vec<(Files, String)> {
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_sftui"));
    command.args("-n 200 --size 60 --runs 2 --models sra,ba,hapa --graph ring.txt".split(' '));
    command.cwd(home);
    command.env("XDG_CONFIG_HOME", home);
    let mut pty = Pty::start(command, cols, rows);
    pty.expect("is now on Compare");
    let export = |(index, keys): (usize, &&str)| {
        let folder = format!("{cols}-{index}");
        pty.send(keys);
        for attempt in 0.. {
            assert!(attempt < 2000, "{}", pty.expect(""));
            pty.send("e");
            pty.drain(Duration::from_millis(40));
            if pty.parser.screen().contents().contains("This view's charts") {
                break;
            }
        }
        // A key that was sent too often has been typed into the dialog.
        steps(
            &mut pty,
            &[(&format!("\x15{folder}\r"), &format!(" in {folder},")), ("y", "--view")],
        );
        while pty.parser.callbacks().copied.is_empty() {
            pty.drain(Duration::from_millis(10));
        }
        pty.send("\r");
        (files_in(&home.join(folder)), pty.parser.callbacks_mut().copied.pop().unwrap())
    };
    ROUTE.iter().enumerate().map(export).collect()
}

#[test]
fn every_view_exports_the_same_at_two_sizes_and_by_its_command() {
    let home = tempfile::tempdir().unwrap();
    let ring = (0..40).map(|i| format!("{i} {}\n{i} {}\n", (i + 1) % 40, i / 7 + 40));
    std::fs::write(home.path().join("ring.txt"), ring.collect::<String>()).unwrap();
    let small = exports(home.path(), 80, 24);
    let large = exports(home.path(), 160, 48);

    let program = Path::new(env!("CARGO_BIN_EXE_sftui"));
    let mut views = BTreeSet::new();
    for (index, ((files, command), (larger, _))) in small.iter().zip(&large).enumerate() {
        assert_same(files, larger, &format!("{command} depends on the window"));
        let folder = home.path().join(format!("80-{index}"));
        std::fs::remove_dir_all(&folder).unwrap();
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", command]).env("PATH", program.parent().unwrap()).current_dir(&home);
        let output = shell.output().unwrap();
        assert!(output.status.success(), "{command}: {output:?}");
        assert_same(files, &files_in(&folder), &format!("{command} draws something else"));

        let named = command.replace(&format!("--plot 80-{index}"), "--plot figures");
        let pictures: Vec<_> = files.iter().filter(|(name, _)| name.contains(".svg")).collect();
        assert!(pictures.len() >= 2, "{command}");
        for (name, svg) in pictures {
            assert!(svg.contains(&format!("<desc>{named}<")), "{name}");
        }
        views.insert(command.split(' ').nth(2).unwrap());
    }

    let refusal = Command::new(program).args(["--view", "?"]).output().unwrap().stderr;
    let refusal = String::from_utf8(refusal).unwrap();
    let (_, listed) = refusal.split_once("possible values: ").unwrap();
    let listed = listed.split(']').next().unwrap().split(',').map(str::trim);
    assert_eq!(views, listed.collect());
}

/// The files that `--view` writes with these flags.
fn plotted(flags: &str) -> Files {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sftui"));
    let runs = if flags.contains("--runs") { "" } else { "--runs 1" };
    command.args(format!("-n 200 {runs} --view {flags}").split_whitespace());
    assert!(command.arg("--plot").arg(folder.path()).output().unwrap().status.success());
    files_in(folder.path())
}

#[test]
fn only_a_chart_that_draws_the_pin_names_it() {
    let files = plotted("shape --pin m=20");
    assert!(files["shape-hubs-removed.svg"].contains(">pinned SRA: m 20<"));
    assert!(!files["shape-mean-distance.svg"].contains("pinned"));
    assert!(!plotted("trade --pin m=20")["tuning.svg"].contains("pinned"));
    let files = plotted("trade --at 3 --pin upload=50Mbps");
    assert!(files["tuning-time-of-a-broadcast.svg"].contains(">pinned SRA: upload"));
    assert!(!files["tuning-flooding-at-ttl-3.svg"].contains(">pinned"));
}

#[test]
fn a_caption_names_only_what_its_chart_depends_on() {
    let files = plotted("trade --at 3 --copies 10");
    let search = &files["tuning-flooding-at-ttl-3.svg"];
    assert!(search.contains("k = 2, m varied, γ = 3") && !search.contains("Mbit/s"));
    let broadcast = &files["tuning-time-of-a-broadcast.svg"];
    assert!(broadcast.contains("Mbit/s") && !broadcast.contains("copies = 10"));
    assert!(search.contains("copies = 10"));
}

#[test]
fn a_simulation_is_captioned_with_the_runs_that_it_had() {
    let files = plotted("protocol --size 60 --models ba,kernel --runs auto");
    assert!(files["protocol-ba-degrees.svg"].contains(" 5 runs;"));
    assert!(files["protocol-kernel-degrees.svg"].contains(" 10 runs;"));
}

#[test]
fn random_links_are_measured_wherever_the_cutoff_changes_them() {
    let csv = &plotted("trade -k 3 -m 20")["tuning.csv"].replace('"', "");
    for cutoff in ["9.0", "30.0", "50.0"] {
        assert!(csv.contains(&format!("Time of a broadcast,Random (extra),m,{cutoff},")), "{csv}");
    }
    let csv = &plotted("trade --mix 1%:45")["tuning.csv"].replace('"', "");
    assert!(csv.contains("Time of a broadcast,Random (extra),m,100.0,"), "{csv}");
}

#[test]
fn a_view_of_crashes_without_any_says_how_to_get_some() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sftui"));
    let output = command.args("--view crashes -n 99 --plot target/unused".split(' ')).output();
    assert!(String::from_utf8(output.unwrap().stderr).unwrap().contains("--turnover 1"));
}

#[test]
fn without_a_step_growth_and_churn_are_drawn_at_their_end() {
    assert!(plotted("growth")["growth.svg"].contains("--at 195 "));
    assert!(plotted("churn")["churn.csv"].contains("Degrees after event 100\","));
}
