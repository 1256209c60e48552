//! How output looks, by the flags, the settings, the environment and git, in that order.

use std::env;
use std::io::{self, IsTerminal};

use blockdiff::render::{Background, ColorDepth, Hyperlinks, Style};

use super::flags::Flags;
use super::settings::Settings;
use super::values::BackgroundChoice;
use super::{Action, Format, InputSource, When};
use crate::cli::git::Coloring;
use crate::cli::output::pager;
use crate::cli::terminal::{self, variable};
use crate::cli::{background, git};

/// How output reaches a person.
pub struct Appearance {
    /// Its background may still be unknown, until [`settled_style`](Appearance::settled_style) asks for it.
    pub style: Style,
    /// Whether the terminal is still to be asked for its background.
    seeks_background: bool,
    /// Whether the context of a patch on standard input is kept, as after `git diff -U10`. A flag can override it.
    pub takes_context_from_patch: bool,
    /// Whether colours that the input brought are taken out too.
    pub refuses_color: bool,
    /// The command line of the pager for long output.
    pub pager: Option<String>,
}

impl Appearance {
    /// This may ask the terminal, so it must come before any output, which could start the pager.
    pub fn settled_style(&self) -> Style {
        let mut style = self.style.clone();
        if self.seeks_background {
            style.background = background::detect();
        }
        style
    }
}

pub(super) fn resolve(flags: &Flags, settings: &Settings, format: Format, action: &Action) -> Appearance {
    let look = &flags.look;
    let color = look.color.or(settings.color.filter(|_| !format.is_exact())).unwrap_or(When::Auto);
    let background_choice = look.background.or(settings.background).unwrap_or(BackgroundChoice::Auto);
    let pager = if look.no_pager { None } else { pager(settings) };

    let mut style = Style::default();
    style.color = wants_color(color, format, follows_git(action));
    style.context = context(flags, settings, format);
    style.expand = look.expand || (settings.expand && !look.no_expand);
    style.weave = look.weave.or(settings.weave).map(Into::into).unwrap_or_default();
    style.palette = look.palette.or(settings.palette).map(Into::into).unwrap_or_default();
    style.colors = settings.colors.clone();
    style.background = match background_choice {
        BackgroundChoice::Dark => Background::Dark,
        BackgroundChoice::Light => Background::Light,
        BackgroundChoice::Auto | BackgroundChoice::None => Background::Unknown,
    };
    style.depth = color_depth(style.background != Background::Unknown);
    style.tab_size = look.tabsize.or(settings.tabsize).map(usize::from);
    style.width = look.width.or(settings.width).or_else(|| width(format)).map(usize::from);
    style.signposts = style.color || pager.is_some();
    if style.color && !look.no_hyperlinks {
        style.hyperlinks = look.hyperlinks.as_ref().or(settings.hyperlinks.as_ref()).and_then(|to| links(to, action));
    }

    let has_tints = format.is_view() || format == Format::ColorOnly;
    Appearance {
        seeks_background: background_choice == BackgroundChoice::Auto
            && style.color
            && has_tints
            && style.depth != ColorDepth::Basic,
        takes_context_from_patch: look.context.is_none() && !look.suppress_common_lines && !format.is_exact(),
        refuses_color: color == When::Never,
        style,
        pager,
    }
}

/// Whether git's settings have a say on colour.
fn follows_git(action: &Action) -> bool {
    match action {
        Action::Compare(InputSource::Git(_)) => true,
        Action::Compare(InputSource::Patches) => git::is_ancestor(),
        _ => false,
    }
}

fn wants_color(asked: When, format: Format, follows_git: bool) -> bool {
    // On Windows this also switches colours on, which `always` needs too.
    let understands_color = terminal::understands_color();
    match asked {
        When::Always => true,
        When::Never => false,
        When::Auto if variable("NO_COLOR").is_some() => false,
        When::Auto if variable("CLICOLOR_FORCE").is_some_and(|value| value != "0") => true,
        When::Auto if variable("CLICOLOR").as_deref() == Some("0") || !understands_color => false,
        // Git asks for this only where it shows colours, and takes the output through a pipe.
        When::Auto if format == Format::ColorOnly => true,
        When::Auto if !follows_git => terminal::is_watched(),
        When::Auto => git_wants_color(format),
    }
}

fn git_wants_color(format: Format) -> bool {
    let is_paged = terminal::is_paged_by_git() || !git::is_called_for_a_file();
    match git::Config::get().color(is_paged) {
        // Even then, colours would spoil a patch or a saved file.
        Coloring::Always => terminal::is_watched() || !(format.is_exact() || terminal::is_redirected_to_file()),
        Coloring::OnTerminal => terminal::is_watched(),
        Coloring::Never => false,
    }
}

/// Many terminals that call themselves plain `xterm` have 256 colours, and a user who names the background wants them.
fn color_depth(is_background_given: bool) -> ColorDepth {
    if matches!(variable("COLORTERM").as_deref(), Some("truecolor" | "24bit")) {
        return ColorDepth::Full;
    }
    let term = variable("TERM").unwrap_or_default();
    let has_few = ["linux", "ansi", "cons25"].contains(&term.as_str())
        || term.starts_with("vt1")
        || term.starts_with("vt2")
        || ["-color", "-8color", "-16color"].iter().any(|ending| term.ends_with(ending));
    let may_have_few = ["xterm", "screen", "tmux", "rxvt"].contains(&term.as_str());
    if term.ends_with("-direct") {
        ColorDepth::Full
    } else if has_few || (may_have_few && !is_background_given) {
        ColorDepth::Basic
    } else {
        ColorDepth::Indexed
    }
}

fn links(format: &str, action: &Action) -> Option<Hyperlinks> {
    let is_from_git = matches!(action, Action::Compare(InputSource::Git(_) | InputSource::Patches));
    let gits_folder = if is_from_git { git::folder_of_names() } else { None };
    Some(Hyperlinks::new(format, gits_folder.or_else(|| env::current_dir().ok())?))
}

fn context(flags: &Flags, settings: &Settings, format: Format) -> Option<usize> {
    if flags.look.suppress_common_lines && !format.is_patch() {
        return Some(0);
    }
    let given = flags.writing.unified.or(flags.writing.copied_context).or(flags.look.context);
    let setting = if settings.suppress_common_lines { Some(0) } else { settings.context };
    if format.is_exact() { given } else { given.or(setting) }
}

/// A program that reads the view gets each row on one line, however wide the terminal behind it is.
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
