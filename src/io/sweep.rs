//! A sweep's CSV, and taking an interrupted one up again.

use std::collections::BTreeSet;
use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use csv::{QuoteStyle, Terminator, WriterBuilder};

use super::{decode::LONGEST_LINE, decode::at_line, files};
use crate::base::units::{BitsPerSecond, Bytes};
use crate::base::{Error, Result, VERSION, text};
use crate::experiment::Measured;
use crate::experiment::sweep::{Grid, SweepPoint};
use crate::measure::{Broadcast, Search, Transfer, Yardstick};

const HEADER: &str = "row,k,m,gamma,nodes,seed,model,run,run_seed,ttl,sources,version,status,reason,\
    fit_gamma,standard_error,chi_square,ks,fl_hits,fl_messages,nf_hits,nf_messages,rw_hits,rw_messages,\
    announce,replies,walk";

/// The searches that the layout has columns for.
const SEARCHES: [Search; 3] = [Search::Fl, Search::Nf, Search::Rw];

/// The columns after `reason`.
const NUMBERS: usize = 13;

/// The numbers that `--copies` adds, and then those that `--load` adds.
const FOUND_HEADER: &str = ",fl_found,nf_found,rw_found";
const LOAD_HEADER: &str = ",fl_load_ttl,fl_load_mean,fl_load_busiest,fl_hub_share,\
    nf_load_ttl,nf_load_mean,nf_load_busiest,nf_hub_share,\
    rw_load_ttl,rw_load_mean,rw_load_busiest,rw_hub_share,\
    ms_50,ms_50_se,ms_90,ms_90_se,ms_100,ms_100_se,reached";

/// The names of the numbers that not every sweep has, each after a comma.
fn further_numbers(grid: &Grid) -> String {
    let found = if grid.with_copies { FOUND_HEADER } else { "" };
    let load = if grid.with_load { LOAD_HEADER } else { "" };
    [found, load].concat()
}

/// The columns after the numbers, which have the settings that not every sweep has: each name and value.
fn further_settings(grid: &Grid) -> Vec<(&'static str, String)> {
    let Transfer { message: Bytes(bytes), upload: BitsPerSecond(bits), latency, .. } =
        grid.settings.transfer();
    let mut columns = Vec::new();
    if grid.with_load {
        columns.push(("latency", latency.to_string()));
        columns.push(("message_bytes", bytes.to_string()));
        columns.push(("upload_bits_per_second", bits.to_string()));
    }
    if grid.with_fast_peers {
        let BitsPerSecond(fast_bits) = grid.settings.broadcast.fast_upload;
        columns.push(("fast_peers", grid.settings.broadcast.fast_peers.to_string()));
        columns.push(("fast_upload_bits_per_second", fast_bits.to_string()));
    }
    if grid.with_copies {
        columns.push(("copies", grid.settings.copies.to_string()));
    }
    if grid.with_mix {
        columns.push(("mix", grid.settings.params.mix.to_string()));
    }
    columns
}

/// Which columns a file has after those of its settings. A file keeps the layout that it began with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    WithOffTarget,
    WithoutOffTarget,
}

/// The first line of a grid's file.
pub fn header(grid: &Grid, layout: Layout) -> String {
    let settings = further_settings(grid).into_iter().map(|(name, _)| format!(",{name}"));
    let last = if layout == Layout::WithOffTarget { ",off_target" } else { "" };
    format!("{HEADER}{}{}{last}\n", further_numbers(grid), settings.collect::<String>())
}

/// The values of the [`further_settings`], each after a comma.
fn settings_in_a_row(grid: &Grid) -> String {
    let values: Vec<_> = further_settings(grid).into_iter().map(|(_, value)| value).collect();
    if values.is_empty() {
        return String::new();
    }
    format!(",{}", fields(&values, QuoteStyle::Necessary, b'\n').trim_end())
}

/// Whether a whole line has the grid's further settings.
fn has_the_settings(line: &[u8], grid: &Grid, layout: Layout) -> bool {
    let after_them = if layout == Layout::WithOffTarget { b',' } else { b'\n' };
    let end = memchr::memrchr(after_them, line).unwrap_or(0);
    line[..end].ends_with(settings_in_a_row(grid).as_bytes())
}

/// Fields as CSV, each followed by `end`.
fn fields<T: AsRef<[u8]>>(fields: &[T], quoting: QuoteStyle, end: u8) -> String {
    let mut writer = WriterBuilder::new()
        .quote_style(quoting)
        .terminator(Terminator::Any(end))
        .from_writer(Vec::new());
    writer.write_record(fields).expect("a vector takes any bytes");
    String::from_utf8_lossy(&writer.into_inner().expect("a vector takes any bytes")).into()
}

/// The start of a row: all that its results depend on, up to the version that computed them.
fn key(grid: &Grid, point: &SweepPoint) -> String {
    let SweepPoint { row, model, run, params, .. } = point;
    let settings = &grid.settings;
    let gamma = point.gamma.resolve(params).map_or(String::new(), |gamma| gamma.to_string());
    let run_seed = grid.study(point).params.seed;
    let values: [&dyn ToString; _] = [
        row,
        &params.k,
        &params.m,
        &gamma,
        &params.nodes,
        &params.seed,
        &model.id(),
        run,
        &run_seed,
        &settings.ttl,
        &settings.sources,
    ];
    fields(&values.map(ToString::to_string), QuoteStyle::Necessary, b',')
}

fn numbers(grid: &Grid, measured: &Measured) -> Vec<Option<f64>> {
    let fit = match &measured.fit {
        Ok(fit) => [fit.gamma, fit.standard_error, fit.chi_square, fit.ks].map(Some),
        Err(_) => [None; 4],
    };
    let ends = |search| {
        let Some(searches) = &measured.search else { return [None; 2] };
        let curve = &searches[search];
        [curve.hits.last().copied(), curve.messages.last().copied()]
    };
    let cost = measured.final_cost();
    let costs = [cost.announce, cost.replies, cost.walk].map(|part| Some(part.value));
    let mut numbers = [&fit[..], SEARCHES.map(ends).as_flattened(), &costs].concat();
    if let Some(searches) = measured.search.as_ref().filter(|_| grid.with_copies) {
        numbers.extend(SEARCHES.map(|search| searches[search].found.last().copied()));
    }
    for load in SEARCHES.iter().filter_map(|&search| measured.loads.of(search)) {
        numbers.push(Some(load.ttl.into()));
        numbers.extend([load.mean, load.busiest, load.hub_share].map(|mean| Some(mean.value)));
    }
    if let Some(broadcast) = &measured.broadcast {
        for ms in Broadcast::REPORTED.map(|percent| broadcast.ms_until(percent)) {
            numbers.extend([ms.map(|ms| ms.value), ms.map(|ms| ms.sampling_error)]);
        }
        numbers.push(Some(broadcast.reached));
    }
    numbers
}

/// One line of CSV. An infeasible point or a dead end is a row; any other error is passed on.
pub fn row(
    grid: &Grid,
    layout: Layout,
    point: &SweepPoint,
    result: Result<Measured>,
) -> Result<String> {
    let off_target = match (layout, &result, Yardstick::of(&point.params)) {
        (Layout::WithoutOffTarget, ..) => String::new(),
        (_, Ok(measured), Some(yardstick)) => format!(",{}", measured.off_target(&yardstick).value),
        _ => ",".into(),
    };
    let blank = vec![None; NUMBERS + further_numbers(grid).matches(',').count()];
    let (status, reason, numbers) = match result {
        Err(error @ Error::Infeasible(_)) => ("infeasible", error.to_string(), blank),
        Err(error @ Error::DeadEnd { .. }) => ("dead_end", error.to_string(), blank),
        Err(error) => return Err(error),
        Ok(measured) => {
            let reason = measured.fit.as_ref().err().map_or(String::new(), ToString::to_string);
            ("ok", reason, numbers(grid, &measured))
        }
    };
    let numbers: Vec<_> = numbers
        .iter()
        .map(|number| number.map_or(String::new(), |number| number.to_string()))
        .collect();
    // The layout quotes the reason even when it is empty.
    let parts = [
        key(grid, point),
        fields(&[VERSION, status], QuoteStyle::Necessary, b','),
        fields(&[reason], QuoteStyle::Always, b','),
        numbers.join(","),
        settings_in_a_row(grid),
        off_target,
    ];
    Ok(parts.concat() + "\n")
}

/// Where a sweep's rows go, and what is there already.
pub struct Destination {
    pub out: Box<dyn Write>,
    pub has_header: bool,
    pub layout: Layout,
    /// The versions of sftui that computed the rows which are there.
    pub versions: BTreeSet<String>,
}

impl Destination {
    pub fn empty(out: Box<dyn Write>) -> Self {
        Self { out, has_header: false, layout: Layout::WithOffTarget, versions: BTreeSet::new() }
    }
}

/// Opens a sweep's file to go on with it, and takes the rows that it already has from `rows`. A
/// half-written last line is dropped. Any other file is refused and left as it is.
pub fn resume(
    path: &Path,
    grid: &Grid,
    rows: &mut impl Iterator<Item = u32>,
) -> Result<Destination> {
    let failed = |error: io::Error| Error::invalid(Error::writing(path, error).to_string());
    if let Some(out) = files::open_in_place(path).map_err(failed)? {
        return Ok(Destination::empty(out));
    }
    // Windows cannot shorten a file that is opened to append.
    let mut file = File::options()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)
        .map_err(failed)?;
    // A file system without locks is no reason to refuse.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        let why = "another sweep is writing it; wait for that one, or write to another file";
        return Err(Error::invalid(why).in_file(path));
    }
    let mut layout = Layout::WithOffTarget;
    let mut reader = BufReader::new(&file);
    let mut line = Vec::new();
    let mut kept = 0;
    let mut versions = BTreeSet::new();
    for number in 1.. {
        line.clear();
        reader.by_ref().take(LONGEST_LINE as u64).read_until(b'\n', &mut line).map_err(failed)?;
        if number == 1 && line == header(grid, Layout::WithoutOffTarget).as_bytes() {
            layout = Layout::WithoutOffTarget;
        }
        if !line.ends_with(b"\n")
            && (number > 1 || header(grid, layout).as_bytes().starts_with(&line))
        {
            break;
        }
        let expected = if number == 1 {
            Some(header(grid, layout))
        } else {
            rows.next().map(|row| key(grid, &grid.point(row)))
        };
        let rest = expected.and_then(|expected| line.strip_prefix(expected.as_bytes()));
        let Some(rest) = rest.filter(|rest| number == 1 || has_the_settings(rest, grid, layout))
        else {
            let why = "this is not from the same sweep; remove the file, or write to another";
            return Err(at_line(number, why).in_file(path));
        };
        if number > 1 {
            let version = rest.split(|&byte| byte == b',').next().unwrap_or_default();
            versions.insert(text::printable(&String::from_utf8_lossy(version)));
        }
        kept += line.len() as u64;
    }
    file.set_len(kept).and_then(|()| file.seek(SeekFrom::Start(kept))).map_err(failed)?;
    Ok(Destination { out: Box::new(file), has_header: kept > 0, layout, versions })
}
