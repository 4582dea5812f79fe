//! What the terminal can show, as far as the environment tells.

use std::env;
use std::io::{self, IsTerminal};

use crate::base::{Error, Result};

/// Refuses to start the application where it cannot draw.
pub fn require_screen() -> Result<()> {
    if !io::stdout().is_terminal() {
        return Err(Error::invalid(
            "the application needs a terminal on stdout. In scripts, use a command such as check, grow or compare; see sftui --help",
        ));
    }
    if env::var_os("TERM").is_some_and(|name| name == "dumb") {
        return Err(Error::invalid(
            "the application needs a terminal that can move its cursor, and TERM is dumb. Use a command such as check, grow or compare; see sftui --help",
        ));
    }
    Ok(())
}

/// Whether a locale is set, and does not name UTF-8. Containers often set none, though their
/// terminal knows UTF-8.
pub fn locale_lacks_utf8() -> bool {
    let mut locales = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(env::var_os);
    let Some(locale) = locales.find(|locale| !locale.is_empty()) else {
        return false;
    };
    !locale.to_string_lossy().to_lowercase().replace('-', "").contains("utf8")
}
