//! `sftui check`

use serde::Serialize;

use super::{Flags, json, output};
use crate::base::{Result, text::decimal};
use crate::experiment::Settings;
use crate::growth::DegreeTarget;
use crate::theory::{Bound, Check, Feasibility, Fix, Limit, Target};

/// A longer table is left to `--json`.
const PRINTED: usize = 200;

const LISTED: Limit = Limit { name: "the number of joins", least: 0, most: 10_000_000 };

#[derive(clap::Args)]
#[command(after_help = "Example: sftui check -m 10 -g 2.5 --sda-list 20")]
pub struct Args {
    /// Also print the degrees that SDA links to in its first N joins
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = |text: &str| LISTED.parse(text))]
    sda_list: Option<u32>,
}

#[derive(Serialize)]
struct Report<'a> {
    feasible: bool,
    checks: &'a [Check],
    fixes: &'a [Fix],
    /// The feasible exponents, as pairs of the lowest and the highest. A lowest of 0 is itself excluded.
    gamma_ranges: Vec<[f64; 2]>,
    gamma_min: Option<f64>,
    gamma_pure: Option<f64>,
    /// Null if there is none, or no bound.
    m_max: Option<u64>,
    /// About how many hops a join by Kernel's walk takes.
    kernel_hops: Option<f64>,
    /// Null if the parameters are infeasible.
    share_accepting_no_link: Option<f64>,
    degrees: Vec<TargetRow>,
    /// The degrees of each join. Null unless it was asked for, and the parameters are feasible.
    sda_list: Option<Vec<Vec<u32>>>,
}

#[derive(Serialize)]
struct TargetRow {
    degree: u32,
    f: f64,
    a: f64,
    v: f64,
}

pub fn run(args: &Args, flags: &Flags) -> Result<()> {
    let settings = Settings { graph: None, ..flags.settings()? };
    let checked = settings.params.check()?;
    let listed = settings.params.joiners().links_of(args.sda_list.unwrap_or(0));
    Limit { name: "the number of links in --sda-list", most: 2 * LISTED.most, ..LISTED }
        .admit(listed)?;
    let target = Target::of(&settings.params).map(DegreeTarget::of);
    let degrees = target.iter().flat_map(|target| {
        let row = |degree| TargetRow {
            degree,
            f: target.f(degree),
            a: target.a(degree),
            v: target.v(degree),
        };
        (target.k()..=target.m()).map(row)
    });
    let sda_list = target.as_ref().zip(args.sda_list).map(|(target, joins)| {
        let list: Vec<_> = target.sda_list().take(joins as usize).collect();
        if list.len() < joins as usize {
            output::warn(format!(
                "SDA's list reaches a dead end after {} joins; raise m to 3k",
                list.len()
            ));
        }
        list
    });
    let fixes = checked.offers();
    let ranges = checked.gamma_ranges().iter();
    let report = Report {
        feasible: checked.is_feasible(),
        checks: checked.checks(),
        fixes: &fixes,
        gamma_ranges: ranges.map(|range| [range.lowest, range.highest]).collect(),
        gamma_min: checked.gamma_min(),
        gamma_pure: checked.gamma_pure(),
        m_max: checked.m_max(),
        kernel_hops: checked.kernel_hops(),
        share_accepting_no_link: Target::of(&settings.params)
            .map(|target| target.share_accepting_no_link()),
        degrees: degrees.collect(),
        sda_list,
    };
    if flags.json {
        json::print(&settings, report)?;
    } else {
        output::print(&to_text(&settings, &checked, &report))?;
    }
    if checked.is_feasible() { Ok(()) } else { Err(checked.refusal_with(&fixes)) }
}

fn to_text(settings: &Settings, checked: &Feasibility, report: &Report) -> Vec<String> {
    let checks = report.checks.iter().map(|check| {
        let result = check.passed.map_or("-", |passed| if passed { "passes" } else { "FAILS" });
        [check.name, check.rule, result, &check.detail].map(String::from).into()
    });
    let bounds = checked
        .bounds()
        .into_iter()
        .map(|Bound { name, value, meaning }| vec![name.into(), value, meaning.into()]);
    let mut text = Vec::new();
    let rows = report.degrees.iter().take(PRINTED).map(|&TargetRow { degree, f, a, v }| {
        vec![degree.to_string(), decimal(f, 6), decimal(a, 6), decimal(v, 6)]
    });
    if let Some(target) = Target::of(&settings.params) {
        text.push(textwrap::fill(&target.remark_on_accepting(), 80));
        let (heading, meaning) = if settings.params.mix.is_none() {
            ("share above (a)", "the share that have a higher one")
        } else {
            ("flow (a)", "how many peers a join lifts from it to the next")
        };
        let columns = format!(
            "In the target, f is the share of the peers that have a degree, and a is {meaning}. For each \
             link, SRA draws a number between 0 and 1, and asks for the first degree whose v is above \
             that number."
        );
        text.push(textwrap::fill(&columns, 80));
        text.push(output::table(&["degree", "share (f)", heading, "range end (v)"], rows));
    }
    if report.degrees.len() > PRINTED {
        text.push("--json lists every degree.".into());
    }
    if let Some(list) = &report.sda_list {
        let mut lines = vec![" join  degrees that SDA links to".to_owned()];
        for (join, degrees) in (1u32..).zip(list) {
            let degrees: Vec<_> = degrees.iter().map(u32::to_string).collect();
            lines.push(format!(" {join:<5} {}", degrees.join(" ")));
        }
        text.push(lines.join("\n"));
    }
    // The verdict comes last, where no table can scroll it away.
    text.push(output::table_with_prose(&["bound", "value", "meaning"], bounds));
    text.push(output::table_with_prose(&["check", "rule", "result", "detail"], checks));
    for mix in report.fixes.iter().filter_map(|fix| fix.mix).filter(|mix| !mix.is_none()) {
        let offer = format!(
            "With --mix {mix}, {}. The rest make k = {}.",
            mix.in_words(),
            settings.params.k
        );
        text.push(textwrap::fill(&offer, 80));
    }
    let verdict = if report.feasible { "feasible" } else { "infeasible" };
    text.push(textwrap::fill(&format!("{}: {verdict}", settings.params), output::width()));
    text
}
