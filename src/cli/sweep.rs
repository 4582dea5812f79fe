//! `sftui sweep`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Flags, flags::about, load, output};
use crate::base::{Error, Result, VERSION, text::shown_path};
use crate::experiment::sweep::{Grid, Shard, list};
use crate::experiment::{Section, Setting};
use crate::io::preset::Preset;
use crate::io::sweep::{self, Destination};
use crate::theory::Limit;

#[derive(clap::Args)]
#[command(
    after_help = "-k, -m, -g and -n take lists, such as 2,3, and ranges, such as 2.5:3.5:0.1.\n\n\
                  Example: sftui sweep -m 10,50 -g 2.5:3.5:0.1 --ttl 4 --shard 0/4 -o part0.csv"
)]
pub struct Args {
    /// Split the rows into N parts, and compute only part I, counted from 0
    #[arg(long, value_name = "I/N", default_value = "0/1")]
    shard: Shard,
    /// Write to this file; if the sweep is interrupted, the same command resumes it
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Add columns for the load on the peers and the time of a broadcast
    #[arg(long)]
    load: bool,
}

/// The values that a flag lists, or else the one `default`.
fn values<T>(
    flags: &Flags,
    setting: Setting,
    default: T,
    read: impl Fn(&str) -> Result<T>,
) -> Result<Vec<T>> {
    match flags.given.text(setting) {
        Some(text) => about(&setting.flag_name(), list(text, read)),
        None => Ok(vec![default]),
    }
}

pub fn run(args: &Args, flags: &Flags) -> Result<()> {
    for setting in
        Setting::in_section(Section::Broadcast).chain([Setting::Latency, Setting::Copies])
    {
        // Beside the lists, `1,100` would be meant as two values.
        if flags.given.text(setting).is_some_and(|text| text.contains(',')) {
            let flag = setting.flag_name();
            return Err(Error::invalid(format!(
                "{flag} takes one value without commas; run a sweep for each value"
            )));
        }
    }
    // The flags with a letter hold the lists.
    let mut others = flags.clone();
    others.given.forget(|setting| setting.letter().is_some());
    let preset = others.preset()?;
    let settings = Preset { gamma: Preset::default().gamma, ..preset.clone() }.settings()?;
    load::warn_if_unused(flags, &settings, args.load);
    let whole =
        |setting, default, limit: Limit| values(flags, setting, default, |item| limit.parse(item));
    let grid = Grid {
        k: whole(Setting::K, settings.params.k, Limit::K)?,
        m: whole(Setting::M, settings.params.m, Limit::M)?,
        nodes: whole(Setting::Nodes, settings.params.nodes, Limit::NODES)?,
        gamma: values(flags, Setting::Gamma, preset.gamma, str::parse)?,
        with_load: args.load,
        with_fast_peers: args.load
            && (flags.given.has(Setting::FastPeers) || settings.transfer().fast.is_some()),
        with_copies: flags.given.has(Setting::Copies) || settings.has_copies(),
        with_mix: flags.given.has(Setting::Mix) || !settings.params.mix.is_none(),
        settings,
    };
    let mut rows = grid.rows(args.shard)?;
    let Destination { mut out, has_header, layout, mut versions } = if args.output == Path::new("-")
    {
        Destination::empty(Box::new(io::stdout()))
    } else {
        sweep::resume(&args.output, &grid, &mut rows)?
    };
    if rows.len() > 0 {
        versions.insert(VERSION.into());
    }
    if versions.len() > 1 {
        output::warn(format!(
            "{} mixes rows from sftui {}, which may estimate the searches differently. Its `version` \
             column tells them apart; remove the file to compute all rows alike",
            shown_path(&args.output),
            Vec::from_iter(versions).join(" and ")
        ));
    }
    let mut write = |line: &str| {
        out.write_all(line.as_bytes()).map_err(|error| Error::writing(&args.output, error))
    };
    if !has_header {
        write(&sweep::header(&grid, layout))?;
    }
    output::watch(|progress| {
        grid.run(rows, progress, |point, result| write(&sweep::row(&grid, layout, point, result)?))
    })
}
