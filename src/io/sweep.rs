//! A sweep's CSV, and taking an interrupted one up again.

use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::{decode::LONGEST_LINE, decode::at_line, files};
use crate::base::{Error, Result, VERSION};
use crate::experiment::Measured;
use crate::experiment::sweep::{Grid, Point};
use crate::measure::Search;

pub const HEADER: &str = "row,k,m,gamma,nodes,seed,model,run,run_seed,ttl,sources,version,status,reason,\
    fit_gamma,standard_error,chi_square,ks,fl_hits,fl_messages,nf_hits,nf_messages,rw_hits,rw_messages,\
    announce,replies,walk\n";

/// The start of a row: all that its results depend on.
fn key(grid: &Grid, point: &Point) -> String {
    let (Point { row, model, run, params: p, .. }, settings) = (point, &grid.settings);
    let gamma = point.gamma.resolve(p.k, p.m).map_or(String::new(), |gamma| gamma.to_string());
    let (model, run_seed) = (model.id(), grid.study(point).params.seed);
    format!(
        "{row},{},{},{gamma},{},{},{model},{run},{run_seed},{},{},{VERSION},",
        p.k, p.m, p.nodes, p.seed, settings.ttl, settings.sources
    )
}

/// One line of CSV. An infeasible point or a dead end is a row; any other error is passed on.
pub fn row(grid: &Grid, point: &Point, result: Result<Measured>) -> Result<String> {
    let mut numbers = [None; 13];
    let (status, reason) = match result {
        Err(error @ Error::Infeasible(_)) => ("infeasible", error.to_string()),
        Err(error @ Error::DeadEnd { .. }) => ("dead_end", error.to_string()),
        Err(error) => return Err(error),
        Ok(measured) => {
            let fit = measured
                .fit
                .as_ref()
                .map_or([None; 4], |f| [f.gamma, f.standard_error, f.chi_square, f.ks].map(Some));
            let curves = measured
                .search
                .iter()
                .flat_map(|searches| Search::ALL.map(|search| &searches[search]));
            let searches = curves
                .flat_map(|curve| [curve.hits.last().copied(), curve.messages.last().copied()]);
            let values = fit
                .into_iter()
                .chain(searches)
                .chain(measured.final_cost().parts().map(|part| Some(part.value)));
            numbers.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
            ("ok", measured.fit.err().map_or(String::new(), |reason| reason.to_string()))
        }
    };
    let numbers =
        numbers.map(|number| number.map_or(String::new(), |number| number.to_string())).join(",");
    Ok(format!("{}{status},\"{reason}\",{numbers}\n", key(grid, point)))
}

/// Opens a sweep's file to go on with it, and takes the rows that it already has from `rows`. A
/// half-written last line is dropped. Any other file is refused and left as it is. Also says whether
/// the header is there.
pub fn resume(
    path: &Path,
    grid: &Grid,
    rows: &mut impl Iterator<Item = u32>,
) -> Result<(Box<dyn Write>, bool)> {
    let failed = |error: io::Error| Error::invalid(Error::writing(path, error).to_string());
    if let Some(out) = files::open_in_place(path).map_err(failed)? {
        return Ok((out, false));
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
    let (mut reader, mut line, mut kept) = (BufReader::new(&file), Vec::new(), 0);
    for number in 1.. {
        line.clear();
        reader.by_ref().take(LONGEST_LINE as u64).read_until(b'\n', &mut line).map_err(failed)?;
        if !line.ends_with(b"\n") && (number > 1 || HEADER.as_bytes().starts_with(&line)) {
            break;
        }
        let expected = if number == 1 {
            Some(HEADER.into())
        } else {
            rows.next().map(|row| key(grid, &grid.point(row)))
        };
        if !expected.is_some_and(|expected| line.starts_with(expected.as_bytes())) {
            return Err(at_line(
                number,
                "this is not from the same sweep; remove the file, or write to another",
            )
            .in_file(path));
        }
        kept += line.len() as u64;
    }
    file.set_len(kept).and_then(|()| file.seek(SeekFrom::Start(kept))).map_err(failed)?;
    Ok((Box::new(file), kept > 0))
}
