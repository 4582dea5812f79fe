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
mod off_target;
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
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::base::{Error, Result};
use crate::growth::Model;
use crate::tui::Viewpoint;
use flags::Flags;

const EXAMPLES: &str = "Examples:
  sftui                                      open the application
  sftui check -m 50 -g 2.4                   see why this is infeasible, and what would work
  sftui grow --model sra -n 1M -o net.csv    grow an overlay and write it to a file
  sftui compare --runs 10 --plot figures     compare five models, and draw the figures
  sftui --view degrees --plot figures        draw the figures of any view of the application
  sftui compare --load --message 1kB         measure the load on the hubs, and time a broadcast
  sftui analyze edges.txt                    measure a real overlay
  sftui sweep -m 10,50 -g 2.5:3.5:0.1        measure every combination, and print CSV
  sftui churn --leaves 2000 --victims hubs   remove the hubs, and repair the overlay
  sftui simulate -n 2000 --loss 1%           let peers join by messages, some of which are lost
  sftui simulate --model kernel --crash 0.3  crash 30% of the peers, and let the rest recover

The exit status is 0 on success, 1 if the parameters are infeasible or a run fails, and 2 for bad
usage or input.";

const ABOUT: &str =
    "Grow and measure scale-free peer-to-peer overlays in which no peer has more than m links

An overlay is a network of peers, and a peer's degree is its number of links. In a scale-free
overlay, the share of the peers with degree i falls as i^−γ. Without a command, sftui opens an
interactive application in the terminal.";

#[derive(Parser)]
#[command(name = "sftui", version, about = ABOUT, after_help = after_help(), max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    viewpoint: Viewpoint,
    /// Write the view's figures into this folder, as its export would, instead of opening it
    #[arg(long, value_name = "DIR", requires = "view")]
    plot: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    /// Check whether an overlay with these k, m and γ can exist, and suggest fixes if not
    Check(check::Args),
    /// Grow one overlay, and print its degrees or write it to a file
    Grow(grow::Args),
    /// Compare the models by their degrees, their searches and the cost of a join
    Compare(compare::Args),
    /// Repeat the experiments of Bulut and Szymanski's paper, and judge each of its claims
    Paper(paper::Args),
    /// Measure a graph file or a list of degrees
    Analyze(analyze::Args),
    /// Measure every combination of several values of k, m, γ and n, and write CSV
    Sweep(sweep::Args),
    /// Grow an overlay, then let peers leave and join
    Churn(churn::Args),
    /// Grow an overlay by messages, with latency, loss, overlapping joins and crashes
    Simulate(simulate::Args),
    /// List the presets, which are named sets of parameters
    #[command(after_help = "Example: sftui presets --json")]
    Presets,
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

/// The models with their full names, and the examples.
fn after_help() -> String {
    let models: Vec<_> = Model::ALL
        .iter()
        .map(|model| format!("  {:<11}{}", model.id(), model.full_name()))
        .collect();
    format!(
        "Models (the rules by which a joining peer picks its peers):\n{}\n\n{EXAMPLES}",
        models.join("\n")
    )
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

fn run(Cli { command, flags, viewpoint, plot }: Cli) -> Result<()> {
    if command.is_some() && viewpoint.view.is_some() {
        return Err(Error::invalid("--view is for the application; give it without a command"));
    }
    let has_a_screen = command.is_none() && plot.is_none();
    let pool = rayon::ThreadPoolBuilder::new();
    let pool =
        if has_a_screen { pool.start_handler(|_| crate::tui::lower_priority()) } else { pool };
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
            load::warn_if_nobody_is_fast(&flags, &settings);
            if let Some(folder) = plot {
                graph_output::check_plot_folder(Some(&folder))?;
                let news =
                    crate::tui::plot(settings, &viewpoint, &folder, |text| output::warn(text))?;
                output::tell(&news);
                return Ok(());
            }
            environment::require_screen()?;
            let ascii = flags.ascii || (!flags.unicode && environment::locale_lacks_utf8());

            crate::tui::run(settings, &viewpoint, flags.preset.as_deref(), ascii)
        }
    }
}
