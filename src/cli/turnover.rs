//! The turnover's part of `sftui simulate`.

use serde::Serialize;

use super::{Flags, output};
use crate::base::text::{count, duration, mean, plural};
use crate::experiment::{Recovery, Setting, Settings, Timings};
use crate::protocol::turnover::{TimedCheckpoint, Turnover};

/// Some settings do nothing unless peers crash.
pub fn warn_if_unused(flags: &Flags, settings: &Settings) {
    let has_streams = settings.protocol.turnovers > 0.0;
    for (setting, is_used, needed) in [
        (Setting::Session, has_streams, "--turnover"),
        (Setting::Detect, settings.has_turnover(), "--turnover or --crash"),
        (Setting::Victims, settings.protocol.crash > 0.0, "--crash"),
    ] {
        if flags.given.has(setting) && !is_used {
            output::warn(format!("{} is ignored without {needed}", setting.flag_name()));
        }
    }
}

#[derive(Serialize)]
pub struct Json<'a> {
    #[serde(flatten)]
    settings: Turnover,
    /// Of the first run. The leaves include those that crashed at once.
    leaves: u32,
    joins: u32,
    redials: u64,
    largest_component: u32,
    /// Over all runs.
    redial_hops: Option<f64>,
    messages_per_leave: Option<f64>,
    repair_ms: Option<Timings>,
    given_up: u64,
    gamma_during: Option<f64>,
    gamma_during_ci95: Option<f64>,
    connected_share_during: f64,
    connected_share: f64,
    least_connected_share: f64,
    /// Of the first run.
    series: &'a [TimedCheckpoint],
}

impl<'a> Json<'a> {
    pub fn new(settings: Turnover, recovery: &'a Recovery) -> Self {
        let fit_during = recovery.during.degrees.fit.as_ref().ok();
        Self {
            settings,
            leaves: recovery.first.leaves,
            joins: recovery.first.joins,
            redials: recovery.first.redials,
            largest_component: recovery.end().largest_component,
            redial_hops: recovery.redial_hops,
            messages_per_leave: recovery.messages_per_leave,
            repair_ms: recovery.repair_ms,
            given_up: recovery.given_up,
            gamma_during: fit_during.map(|fit| fit.gamma),
            gamma_during_ci95: fit_during.and_then(|fit| fit.gamma_ci95),
            connected_share_during: recovery.during.connected.value,
            connected_share: recovery.connected.value,
            least_connected_share: recovery.least_connected.value,
            series: &recovery.series,
        }
    }
}

/// The course of the first run, and what the repairs cost in all runs.
pub fn paragraphs(recovery: &Recovery) -> [String; 2] {
    /// So many of the samples are listed, and the last.
    const ROWS: usize = 10;
    let series = &recovery.series;
    let listed =
        series[..series.len() - 1].iter().step_by(series.len().div_ceil(ROWS)).chain(series.last());
    let fits = listed.clone().flat_map(|sample| &sample.checkpoint.fit);
    let rows = listed.map(|&TimedCheckpoint { seconds, checkpoint, .. }| {
        let [gamma, range] = output::fit_cells(checkpoint.fit.as_ref());
        vec![
            format!("{} s", mean(seconds)),
            count(checkpoint.leaves),
            count(checkpoint.joins),
            count(checkpoint.nodes),
            gamma,
            range,
            count(checkpoint.largest_component),
        ]
    });
    let [gamma, range] = output::FIT_HEADINGS;
    let header = ["first run", "crashes", "joins", "peers", gamma, range, "largest component"];

    let mut lines = Vec::new();
    if let Some((messages, hops)) = recovery.messages_per_leave.zip(recovery.redial_hops) {
        lines.push(format!(
            "A crash costs {} messages.\nA redial, which is the walk to a new peer, takes {} hops.",
            mean(messages),
            mean(hops)
        ));
    }
    if let Some(Timings { median, p95 }) = recovery.repair_ms {
        lines.push(format!(
            "Time from a crash to the new link: median {}, 95th percentile {}",
            duration(median),
            duration(p95)
        ));
    }
    lines.push(format!("Peers gave up trying to replace {}.", plural(recovery.given_up, "link")));
    lines.push("The cost leaves out acknowledgements, keep-alive messages and the service that\nhands out addresses.".into());
    [output::with_caveats(output::table(&header, rows), fits), lines.join("\n")]
}
