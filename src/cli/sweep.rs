//! `sftui sweep`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Flags, flags::about, output};
use crate::base::{Error, Result, VERSION, text::shown_path};
use crate::experiment::sweep::{Grid, Shard, list};
use crate::io::preset::Preset;
use crate::io::sweep::{self, Destination};
use crate::theory::Limit;

#[derive(clap::Args)]
#[command(
    after_help = "Example: sftui sweep -m 10,50 -g 2.5:3.5:0.1 --ttl 4 --shard 0/4 -o part0.csv"
)]
pub struct Args {
    /// Run only part I of N; I counts from 0
    #[arg(long, value_name = "I/N", default_value = "0/1")]
    shard: Shard,
    /// Write here; the same command takes an interrupted file up again
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

pub fn run(args: &Args, flags: &Flags) -> Result<()> {
    let preset = Flags { k: None, m: None, gamma: None, nodes: None, ..flags.clone() }.preset()?;
    let settings = Preset { gamma: Preset::default().gamma, ..preset.clone() }.settings()?;
    let whole = |flag, text: &Option<String>, default, limit: Limit| {
        about(
            flag,
            text.as_deref().map_or(Ok(vec![default]), |text| list(text, |item| limit.parse(item))),
        )
    };
    let grid = Grid {
        k: whole("-k", &flags.k, settings.params.k, Limit::K)?,
        m: whole("-m", &flags.m, settings.params.m, Limit::M)?,
        nodes: whole("-n", &flags.nodes, settings.params.nodes, Limit::NODES)?,
        gamma: about(
            "-g",
            flags.gamma.as_deref().map_or(Ok(vec![preset.gamma]), |text| list(text, str::parse)),
        )?,
        settings,
    };
    let mut rows = grid.rows(args.shard)?;
    let Destination { mut out, has_header, mut versions } = if args.output == Path::new("-") {
        Destination::empty(Box::new(io::stdout()))
    } else {
        sweep::resume(&args.output, &grid, &mut rows)?
    };
    if rows.len() > 0 {
        versions.insert(VERSION.into());
    }
    if versions.len() > 1 {
        output::warn(format!(
            "{} mixes rows from sftui {}, which may estimate the hits differently. Its `version` \
             column tells them apart; remove the file to compute all rows alike",
            shown_path(&args.output),
            Vec::from_iter(versions).join(" and ")
        ));
    }
    let mut write = |line: &str| {
        out.write_all(line.as_bytes()).map_err(|error| Error::writing(&args.output, error))
    };
    write(if has_header { "" } else { sweep::HEADER })?;
    output::watch(|progress| {
        grid.run(rows, progress, |point, result| write(&sweep::row(&grid, point, result)?))
    })
}
