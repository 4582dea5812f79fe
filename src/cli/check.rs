//! `sftui check`

use serde::Serialize;
use serde_json::{Value, json};

use super::{Flags, output};
use crate::base::{Result, text::decimal};
use crate::experiment::Settings;
use crate::theory::Distribution;

/// A longer table is left to `--json`.
const PRINTED: usize = 200;

/// The table stays typed, as a million rows of JSON values would be slow and large.
#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    verdict: Value,
    degrees: Vec<Degree>,
}

#[derive(Serialize)]
struct Degree {
    degree: usize,
    f: f64,
    a: f64,
    v: f64,
}

pub fn run(flags: &Flags) -> Result<()> {
    let settings = Settings { graph: None, ..flags.settings()? };
    let checked = settings.params.check()?;
    let tables = checked.target().ok().map(|target| Distribution::new(&target));
    let degrees = tables.iter().flat_map(|t| {
        (t.k() as usize..=t.m() as usize).map(|i| (i, [t.f()[i], t.a()[i], t.v()[i]]))
    });
    if flags.json {
        let verdict = json!({
            "feasible": checked.is_feasible(),
            "checks": checked.checks(),
            "fixes": checked.fixes(),
            "gamma_min": checked.gamma_min(),
            "gamma_pure": checked.gamma_pure(),
            "m_max": checked.m_max(),
        });
        let degrees = degrees.map(|(degree, [f, a, v])| Degree { degree, f, a, v }).collect();
        output::print_json(&settings, Report { verdict, degrees })?;
    } else {
        let checks = checked.checks().iter().map(|check| {
            let result = check.passed.map_or("-", |passed| if passed { "passes" } else { "FAILS" });
            [check.name, check.rule, result, &check.detail].map(String::from).into()
        });
        let mut text = vec![
            format!(
                "{}: {}feasible",
                settings.params,
                if checked.is_feasible() { "" } else { "in" }
            ),
            output::table(&["check", "rule", "result", "margin"], checks),
            output::table(&["bound", "value", "meaning"], checked.bounds().map(Vec::from)),
        ];
        let rows = degrees.clone().take(PRINTED).map(|(i, values)| {
            [i.to_string()].into_iter().chain(values.map(|x| decimal(x, 6))).collect()
        });
        text.extend(tables.is_some().then(|| output::table(&["degree", "f", "a", "v"], rows)));
        text.extend((degrees.count() > PRINTED).then(|| "--json lists every degree.".into()));
        output::print(&text)?;
    }
    checked.target().map(drop)
}
