//! Which of the shared flags each command uses. Its help lists only those. It accepts the others
//! too, with a warning.

use std::io::{self, Write};

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command};

use super::{Flags, output::warn, setting_flags::flagged};

/// The commands that use the flag with this id, with spaces between them. `app` is the application.
fn users(id: &str) -> &'static str {
    let setting = flagged().find(|setting| setting.id() == id);
    if let Some(flag) = setting.and_then(|setting| setting.spec().flag.as_ref()) {
        return flag.commands;
    }
    match id {
        "preset" => "app check grow compare paper analyze sweep churn simulate",
        "models" => "app grow compare sweep churn simulate",
        "graph" => "app compare",
        "columns" | "header" | "no_header" | "adjacency" => "app compare analyze",
        "json" => "check grow compare paper analyze churn simulate presets",
        "ascii" | "unicode" | "view" | "focus" | "at" | "pin" | "plot" => "app",
        _ => "",
    }
}

/// Without a command, the application starts.
fn uses(command: Option<&str>, id: &str) -> bool {
    users(id).split(' ').any(|user| user == command.unwrap_or("app"))
}

/// Hides from each command's help the flags that it does not use.
pub fn tailored(root: Command) -> Command {
    // In the help it follows the other flags of a real overlay.
    let root = root.mut_arg("fanout", |flag| flag.display_order(100));
    let shared: Vec<_> =
        root.get_arguments().filter(|flag| flag.is_global_set()).cloned().collect();
    let root = root.mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        command.args(
            shared.iter().map(|flag| flag.clone().hide(!uses(Some(&name), flag.get_id().as_str()))),
        )
    });
    root.mut_args(|flag| {
        let is_used = uses(None, flag.get_id().as_str());
        flag.hide(!is_used)
    })
}

/// Warns of the flags that were given in vain, and drops them so that no result names their values.
pub fn drop_unused(flags: &mut Flags, root: &Command, matches: &ArgMatches) {
    let command = matches.subcommand_name();
    let has_no_searches =
        matches.subcommand_matches("analyze").is_some_and(|args| args.get_flag("degrees"));
    for flag in root.get_arguments().filter(|flag| flag.is_global_set()) {
        let id = flag.get_id().as_str();
        let is_idle =
            has_no_searches && ["ttl", "sources", "copies", "fanout", "adjacency"].contains(&id);
        if matches.value_source(id) != Some(ValueSource::CommandLine)
            || uses(command, id) && !is_idle
        {
            continue;
        }
        let name = spelling(flag);
        let user = if is_idle { "analyze --degrees" } else { command.unwrap_or("the application") };
        warn(format!("{user} does not use {name}, so it is ignored"));
        flags.forget(id);
    }
}

/// A flag as clap knows it, in its long form if it has one.
fn spelling(flag: &Arg) -> String {
    match flag.get_long() {
        Some(long) => format!("--{long}"),
        None => format!("-{}", flag.get_short().expect("a flag is long or short")),
    }
}

/// The man page, with a section for each command.
pub fn write_man_page(mut root: Command, out: &mut dyn Write) -> io::Result<()> {
    // A man page's NAME has one line, and the rest is its description.
    let about = root.get_about().map(ToString::to_string).unwrap_or_default();
    root = root.about(about.lines().next().unwrap_or_default().to_owned()).long_about(about);
    root.build();
    clap_mangen::Man::new(root.clone()).render(out)?;
    for command in root.get_subcommands().filter(|command| command.get_name() != "help") {
        let page = clap_mangen::Man::new(command.clone());
        let mut text = Vec::new();
        page.render_synopsis_section(&mut text)?;
        page.render_description_section(&mut text)?;
        page.render_options_section(&mut text)?;
        writeln!(out, ".SH \"SFTUI {}\"", command.get_name().to_uppercase())?;
        out.write_all(String::from_utf8_lossy(&text).replace(".SH ", ".SS ").as_bytes())?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_flag_is_used_by_commands_that_exist() {
        let root = crate::cli::interface();
        for flag in root.get_arguments() {
            for user in users(flag.get_id().as_str()).split(' ') {
                assert!(user == "app" || root.find_subcommand(user).is_some(), "{flag}: `{user}`");
            }
        }
    }
}
