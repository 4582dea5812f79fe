//! The command line: one file for each command. With no command, the application starts.

mod analyze;
mod check;
mod churn;
mod compare;
mod environment;
mod flags;
mod graph_output;
mod grow;
mod json;
mod load;
mod output;
mod paper;
mod presets;
mod ranking;
mod setting_flags;
mod shape;
mod signals;
mod simulate;
mod sweep;
mod turnover;
mod usage;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::base::{Error, Result};
use flags::Flags;

const EXAMPLES: &str = "Examples:
  sftui                                     open the application
  sftui check -m 50 -g 2.4                  is this feasible, and what would be?
  sftui grow --model sra -n 1M -o net.csv   build and export an overlay
  sftui compare --runs 10 --plot figures    five models side by side
  sftui compare --load --message 1kB        what hubs cost, and how fast a broadcast is
  sftui analyze edges.txt                   measure a real overlay
  sftui sweep -m 10,50 -g 2.5:3.5:0.1       a grid, as CSV
  sftui churn --leaves 2000 --victims hubs  attack the hubs, and repair
  sftui simulate -n 2000 --loss 1%          the protocol itself, beside its ideal
  sftui simulate --model kernel --crash 0.3 peers crash, and the rest redial

Exit status: 0 done, 1 infeasible or failed, 2 bad usage or input.";

/// Explore scale-free peer-to-peer overlays with a hard degree cutoff
#[derive(Parser)]
#[command(name = "sftui", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Subcommand)]
enum Command {
    /// Check feasibility, and print the target's tables or the fixes
    Check(check::Args),
    /// Build one overlay
    Grow(grow::Args),
    /// Compare the models' degrees, searches and join overhead
    Compare(compare::Args),
    /// Rerun the paper, and judge each of its claims
    Paper(paper::Args),
    /// Measure a graph file or a list of degrees
    Analyze(analyze::Args),
    /// Run a grid as CSV; -k, -m, -g and -n take lists (2,3) and ranges (2.5:3.5:0.1)
    Sweep(sweep::Args),
    /// Grow an overlay, then let peers leave and join
    Churn(churn::Args),
    /// Grow an overlay by messages, with latency, loss, overlapping joins and crashes
    Simulate(simulate::Args),
    /// List the saved and built-in presets
    #[command(after_help = "Example: sftui presets --json")]
    Presets,
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

fn interface() -> clap::Command {
    usage::tailored(Cli::command())
}

/// Runs the `sftui` binary. It is not part of the library's interface.
pub fn main() -> ExitCode {
    let matches = interface().get_matches();
    let mut cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    usage::drop_unused(&mut cli.flags, &Cli::command(), &matches);
    match run(cli) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Error::Write { source, .. }) if source.kind() == io::ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            let _ = writeln!(io::stderr(), "sftui: {error}");
            ExitCode::from(if matches!(error, Error::Invalid(_)) { 2 } else { 1 })
        }
    }
}

fn run(Cli { command, flags }: Cli) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new();
    let pool =
        if command.is_none() { pool.start_handler(|_| crate::tui::lower_priority()) } else { pool };
    pool.build_global().map_err(|error| {
        Error::invalid(format!("cannot start threads: {error}; raise the memory limit"))
    })?;
    match command {
        Some(Command::Check(args)) => check::run(&args, &flags),
        Some(Command::Grow(args)) => grow::run(&args, &flags),
        Some(Command::Compare(args)) => compare::run(&args, &flags),
        Some(Command::Paper(args)) => paper::run(&args, &flags),
        Some(Command::Analyze(args)) => analyze::run(&args, &flags),
        Some(Command::Sweep(args)) => sweep::run(&args, &flags),
        Some(Command::Churn(args)) => churn::run(&args, &flags),
        Some(Command::Simulate(args)) => simulate::run(&args, &flags),
        Some(Command::Presets) => presets::run(&flags),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut interface(), "sftui", &mut script);
            output::to_stdout(|out| out.write_all(&script))
        }
        Some(Command::Man) => output::to_stdout(|out| usage::write_man_page(interface(), out)),
        None => {
            let settings = flags.application_settings()?;
            environment::require_screen()?;
            let ascii = flags.ascii || (!flags.unicode && environment::locale_lacks_utf8());
            crate::tui::run(settings, ascii)
        }
    }
}
