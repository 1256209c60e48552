//! Turns a row of the layout into a cell: its signs, its text and their inks. It also writes the line numbers.

use std::io;

use super::cell::{InkedSign, RowCell, Signs};
use super::ink::{self, Ink};
use super::{Theme, pieces};
use crate::FileScript;
use crate::input::{Document, Numbering};
use crate::pair::{Pair, Side};
use crate::render::colors::ColorRole;
use crate::render::layout::{Content, FileView, LayoutOptions, Row, Sign, Weaving};
use crate::render::links::FileLinks;
use crate::render::{Style, Weave, phrases, places};

/// Each line of context is worth a few words within a long line.
const CHARACTERS_PER_LINE: usize = 24;
/// Most files then have gutters of one width.
const MIN_DIGITS: usize = 3;

pub(super) struct Painter<'a> {
    pub view: FileView<'a>,
    pub style: &'a Style,
    pub theme: Option<Theme<'a>>,
    /// Code is read for its syntax only if that will show.
    pub has_syntax_colors: bool,
    /// Whether the width is known, so that long rows are wrapped here and not by the terminal.
    pub wraps_rows: bool,
    /// The width of the largest line number.
    pub digits: usize,
    links: Option<FileLinks>,
}

impl<'a> Painter<'a> {
    pub fn new(file: FileScript<'a>, style: &'a Style) -> Self {
        let theme = style.colors();
        let syntax_roles = [ColorRole::Comment, ColorRole::String, ColorRole::Keyword, ColorRole::Number];
        Painter {
            view: FileView::new(file, layout_options(style)),
            style,
            theme,
            has_syntax_colors: theme
                .is_some_and(|theme| syntax_roles.into_iter().any(|role| theme.color(role).is_some())),
            wraps_rows: style.width.is_some(),
            digits: digits(file),
            links: links_of(&file.pair().documents.new, style),
        }
    }

    /// The address of a line of the new text, if places are links.
    pub fn address(&self, line: usize) -> Option<String> {
        Some(self.links.as_ref()?.address(self.view.numbering().number(line)))
    }

    pub fn address_of_file(&self) -> Option<String> {
        Some(self.links.as_ref()?.address(1))
    }

    /// Writes the line number of one side of a row, with a space after it.
    pub fn write_number(&self, row: &Row, side: Side, ink: Ink, out: &mut Vec<u8>) -> io::Result<()> {
        let mut buffer = itoa::Buffer::new();
        let digits = self.view.shown_number(row, side).map_or("", |number| buffer.format(number));
        let address = match row.lines.new {
            Some(line) if side == Side::New && !digits.is_empty() => self.address(line),
            _ => None,
        };
        ink::write_spaces(self.digits.saturating_sub(digits.len()), out)?;
        ink::link(address.as_deref(), out, |out| ink.write(digits, self.theme, out))?;
        ink::write_spaces(1, out)
    }

    /// Fills `cell` with a row as the view shows it. With a `column`, it gets only what that side shows of the row.
    pub fn paint(&self, row: &Row<'a>, column: Option<Side>, cell: &mut RowCell) {
        let script = self.view.file.script;
        cell.reset(self.style.tab_size());
        cell.signs = signs_of(row.block, Sign::Same);
        match &row.content {
            Content::Text(text) => {
                cell.signs = signs_of(row.block, text.sign);
                pieces::paint(self, row, text, column, cell);
            }
            &Content::Departure(block) => {
                push_label("< ", block, &places::destination(script, block), cell);
                cell.push(": ", Ink::Faint);
                cell.push(&places::quotation(script, block), Ink::Faint);
                cell.address = self.address_of_arrival(block);
            }
            Content::Arrival { block, form } => {
                let words = places::origin(script, *block) + &phrases::changes(script, *block, form);
                push_label("> ", *block, &words, cell);
            }
            Content::Note(words) => {
                cell.signs = signs_of(row.block, Sign::Reformatted);
                cell.push(&format!("({words})"), Ink::Faint);
            }
            Content::Unchanged(lines) => {
                cell.push(&format!("... {} ...", self.view.describe_unmarked(lines)), Ink::Faint)
            }
            Content::Hunk(Some(heading)) => cell.push(&format!("@ {heading}"), Ink::Heading),
            Content::Hunk(None) | Content::Listed(_) | Content::BlockEnd => {}
        }
    }

    fn address_of_arrival(&self, block: usize) -> Option<String> {
        let script = self.view.file.script;
        let place = script.blocks.get(block).new;
        let document = &script.pairs[place.file].documents.new;
        Some(links_of(document, self.style)?.address(document.numbering.number(*place.lines.start())))
    }
}

fn layout_options(style: &Style) -> LayoutOptions<'_> {
    let weaving = match style.weave {
        Weave::Auto if style.color => Weaving::LightProse,
        Weave::Auto => Weaving::Light,
        Weave::Always => Weaving::All,
        Weave::Never => Weaving::Nothing,
    };
    LayoutOptions {
        context_lines: style.context(),
        characters: style.context().saturating_add(1).saturating_mul(CHARACTERS_PER_LINE),
        shown_lines: &style.shown_lines,
        expand: style.expand,
        flows: false,
        weaving,
        has_brackets: !style.color,
    }
}

/// The width of the largest line number in a file's rows.
pub(super) fn digits(file: FileScript) -> usize {
    let mut largest = 0;
    for side in Side::BOTH {
        let document = &file.pair().documents[side];
        largest = largest.max(document.numbering.largest(document.lines().count()));
    }
    for block in file.arrivals() {
        let last_line = *file.script.blocks.get(block).old.lines.end();
        largest = largest.max(file.old_document(Some(block)).numbering.number(last_line));
    }
    largest.to_string().len().max(MIN_DIGITS)
}

/// Whether the file is there, and the numbers beside its rows are those of its own lines.
pub(super) fn has_own_lines(document: &Document) -> bool {
    document.is_present() && matches!(document.numbering, Numbering::Lines | Numbering::Excerpts(_))
}

fn links_of(document: &Document, style: &Style) -> Option<FileLinks> {
    let links = style.hyperlinks.as_ref()?;
    has_own_lines(document).then(|| links.of_file(&document.name))
}

/// Adds the label of one end of a block, such as `> [2] moved from line 7`.
fn push_label(sign: &'static str, block: usize, words: &str, cell: &mut RowCell) {
    cell.signs = [InkedSign { text: sign, ink: Ink::Block(block) }, InkedSign::default()];
    for part in ["[", itoa::Buffer::new().format(block + 1), "] ", words] {
        cell.push(part, Ink::Block(block));
    }
}

/// A row's own sign and a space, as in `+ `. Within a block, a bar and its own sign: `|+`.
pub(super) fn signs_of(block: Option<usize>, sign: Sign) -> Signs {
    let (text, ink) = match sign {
        Sign::Only(side) => (Pair::new("-", "+")[side], Ink::Row(side)),
        Sign::Edited => ("*", Ink::Bold),
        Sign::Reordered => (">", Ink::Block(0)),
        Sign::Reformatted if block.is_none() => ("~", Ink::Faint),
        Sign::Reformatted | Sign::Same => (" ", Ink::Plain),
    };
    let own = InkedSign { text, ink };
    match block {
        None => [own, InkedSign { text: " ", ink: Ink::Plain }],
        Some(block) => [InkedSign { text: "|", ink: Ink::Block(block) }, own],
    }
}
