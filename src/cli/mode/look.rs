//! How output looks, by the flags, the settings, the environment and git, in that order.

use std::env;
use std::io::{self, IsTerminal};

use blockdiff::render::Style;

use super::flags::Flags;
use super::settings::Settings;
use super::{Format, Look, Source, Task, When};
use crate::cli::git;
use crate::cli::output::pager;
use crate::cli::terminal::{self, variable};

pub(super) fn resolve(flags: &Flags, settings: &Settings, format: Format, task: &Task) -> Look {
    let follows_git = match task {
        Task::Compare(Source::Git(_)) => true,
        Task::Compare(Source::Patches) => git::is_ancestor(),
        _ => false,
    };
    let mut style = Style::default();
    style.color = wants_color(flags.writing.color, format, follows_git);
    style.context = context(flags, settings, format);
    style.expand = flags.writing.expand;
    style.palette = flags.writing.palette.or(settings.palette).map(Into::into).unwrap_or_default();
    style.width = flags.writing.width.or(settings.width).or_else(|| width(format)).map(usize::from);
    Look {
        style,
        refuses_color: flags.writing.color == When::Never,
        pager: if flags.writing.no_pager { None } else { pager(settings) },
    }
}

fn wants_color(asked: When, format: Format, follows_git: bool) -> bool {
    let understands_color = terminal::understands_color();
    let is_watched = terminal::is_watched();
    match asked {
        When::Always => true,
        When::Never => false,
        When::Auto if variable("NO_COLOR").is_some() => false,
        When::Auto if variable("CLICOLOR_FORCE").is_some_and(|value| value != "0") => true,
        When::Auto if variable("CLICOLOR").as_deref() == Some("0") || !understands_color => false,
        When::Auto if !follows_git => is_watched,
        When::Auto => match git::Config::get().color(terminal::is_paged_by_git() || !git::is_called_for_a_file()) {
            When::Always => is_watched || !(format.is_exact() || terminal::is_redirected_to_file()),
            When::Auto => is_watched,
            When::Never => false,
        },
    }
}

fn context(flags: &Flags, settings: &Settings, format: Format) -> Option<usize> {
    let flags = &flags.writing;
    if flags.suppress_common_lines && !format.is_patch() {
        return Some(0);
    }
    let setting = if format.is_exact() { None } else { settings.context };
    flags.unified.or(flags.copied_context).or(flags.context).or(setting)
}

/// A script gets each row on one line, however wide the terminal behind it is.
fn width(format: Format) -> Option<u16> {
    let wraps = terminal::is_watched() || format == Format::SideBySide;
    if wraps { terminal::columns() } else { None }
}

fn pager(settings: &Settings) -> Option<String> {
    // Git pages a driver's output itself, or was told not to.
    if !io::stdout().is_terminal() || git::is_called_for_a_file() || terminal::is_paged_by_git() {
        return None;
    }
    pager::choose([env::var("BLOCKDIFF_PAGER").ok(), settings.pager.clone(), env::var("PAGER").ok()])
}
