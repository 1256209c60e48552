//! Follows the commands that name files, and copies a paper's files into one text.

use std::io::{self, ErrorKind};
use std::ops::Range;

use bstr::ByteSlice;

use super::attachments::{self, Attachments};
use super::output::{Output, Source};
use super::parts::{copyable_part, past_blank_rest};
use super::{MainFile, Paper, paths};
use crate::MAX_INPUT_BYTES;
use crate::structure::latex::{self, Kind, Macros, Node, Parser, Role};
use crate::text::lines::{self, LineIndex};
use crate::{Error, printable, text};

/// TeX itself opens no more files within each other.
const MAX_DEPTH: usize = 15;
/// Far more than a book has. Files that each include the next twice would otherwise take for ever.
const MAX_INCLUDES: usize = 10_000;

/// Whether a command puts the LaTeX of another file in its place.
pub(super) fn includes_text(command: &Node) -> bool {
    attachments::suffixes(command).is_none()
}

/// A file that takes the place of a command.
struct Included {
    path: String,
    bytes: Vec<u8>,
    part: Range<usize>,
    base: String,
}

pub(super) struct Joiner<'a> {
    main: MainFile<'a>,
    bibliography: Option<&'a (String, Vec<u8>)>,
    /// Whether both versions have their own, so that the databases need not be compared.
    is_bibliography_compared: bool,
    output: Output,
    macros: Macros,
    package_macros: Macros,
    attachments: Attachments,
    /// What `\graphicspath` and `\includeonly` say.
    figure_folders: Vec<String>,
    only: Option<Vec<String>>,
    /// The files that are being copied, from the main one inward.
    open: Vec<String>,
    include_count: usize,
    remarks: Vec<String>,
}

impl<'a> Joiner<'a> {
    pub fn new(
        main: MainFile<'a>,
        bibliography: Option<&'a (String, Vec<u8>)>,
        is_bibliography_compared: bool,
    ) -> Self {
        Joiner {
            main,
            bibliography,
            is_bibliography_compared,
            output: Output::default(),
            macros: Macros::default(),
            package_macros: Macros::default(),
            attachments: Attachments::default(),
            figure_folders: Vec::new(),
            only: None,
            open: vec![main.file_name.to_owned()],
            include_count: 0,
            remarks: Vec::new(),
        }
    }

    /// The paper, and the remarks on it.
    pub fn finish(mut self) -> Result<(Paper, Vec<String>), Error> {
        let bytes = self.main.bytes;
        self.add_file(&Source { path: None, bytes, lines: LineIndex::new(bytes), base: "" }, 0..bytes.len());
        if self.output.text.len() > MAX_INPUT_BYTES {
            return Err(Error::TooLarge { file: printable(self.main.name) });
        }
        let paper = Paper {
            name: self.main.name.into(),
            lines: LineIndex::new(&self.output.text),
            text: self.output.text,
            inclusions: self.output.inclusions,
            package_macros: self.package_macros,
            attachments: self.attachments,
        };
        Ok((paper, self.remarks))
    }

    fn add_file(&mut self, source: &Source, part: Range<usize>) {
        let mut parser = Parser::new(&source.bytes[..part.end], std::mem::take(&mut self.macros));
        let mut copied = part.start;
        while let Some(node) = parser.next() {
            if node.bytes.start < part.start {
                continue;
            }
            let mut commands = Vec::new();
            find_commands(&node, false, &mut commands);
            // What an included file defines holds for the rest of this one.
            std::mem::swap(&mut self.macros, &mut parser.macros);
            for (command, is_in_argument) in commands {
                copied = self.follow(source, copied, command, is_in_argument).min(part.end);
            }
            std::mem::swap(&mut self.macros, &mut parser.macros);
        }
        self.macros = parser.macros;
        self.output.copy(source, copied..part.end);
    }

    /// Acts on a command that names files. Takes and returns how far `source` has been copied.
    fn follow(&mut self, source: &Source, copied: usize, command: &Node, is_in_argument: bool) -> usize {
        let written = command.arguments().last().map(|last| self.expanded(source, last)).unwrap_or_default();
        let included = match (command.name, self.bibliography) {
            (b"graphicspath", _) => {
                self.figure_folders = written.split(['{', '}']).map(|folder| folder.trim().to_owned()).collect();
                return copied;
            }
            (b"includeonly", _) => {
                self.only = Some(written.split(',').map(|name| name.trim().to_owned()).collect());
                return copied;
            }
            (b"bibliography", Some((path, bytes))) => {
                if !self.is_bibliography_compared {
                    self.attach(source, copied, command, &written);
                }
                Ok(Included { path: path.clone(), bytes: bytes.clone(), part: 0..bytes.len(), base: String::new() })
            }
            _ if includes_text(command) => self.included(source, command, &written, is_in_argument),
            _ => return self.attach(source, copied, command, &written),
        };
        match included {
            Ok(included) => self.replace(source, copied, command, &included),
            Err(cause) => {
                self.remark(source, command, &cause);
                copied
            }
        }
    }

    /// An argument, with the simple macros in it replaced.
    fn expanded(&mut self, source: &Source, argument: &Node) -> String {
        let written = &source.bytes[argument.inner.clone()];
        let expanded = if written.contains(&b'\\') { self.macros.expand(written) } else { written.into() };
        expanded.to_str_lossy().trim().trim_matches('"').to_owned()
    }

    fn remark(&mut self, source: &Source, command: &Node, cause: &io::Error) {
        let file = source.path.map_or(self.main.file_name.as_bytes(), str::as_bytes);
        let line = source.lines.line_of(command.bytes.start);
        let written = source.bytes[command.bytes.clone()].lines().next().unwrap_or_default();
        self.remarks.push(format!("{}:{line}: {} is not followed: {cause}", printable(file), printable(written)));
    }

    fn included(
        &mut self,
        source: &Source,
        command: &Node,
        written: &str,
        is_in_argument: bool,
    ) -> io::Result<Included> {
        let refuse = |cause: &str| Err(io::Error::other(cause));
        if self.macros.defines(command.name) || written.contains('\\') {
            return refuse("a macro makes the file's name");
        }
        if command.name == b"include" && self.only.as_ref().is_some_and(|only| !only.iter().any(|name| name == written))
        {
            return refuse("\\includeonly leaves it out");
        }
        let mut base = source.base.to_owned();
        if let [folder, _] = command.arguments() {
            let from = if command.name.starts_with(b"sub") { source.base } else { "" };
            base = paths::within(from, &self.expanded(source, folder))?;
        }
        let (path, bytes) = paths::find(self.main.folder, &[&base, ""], written, &[".tex", ""])?;
        self.include_count += 1;
        if self.open.contains(&path) {
            return refuse("the file includes itself");
        }
        if self.open.len() > MAX_DEPTH || self.include_count > MAX_INCLUDES || self.output.text.len() > MAX_INPUT_BYTES
        {
            return refuse("there are too many includes");
        }
        if command.name == b"subfile" {
            base = paths::parent(&path).to_owned();
        }
        match copyable_part(&bytes, is_in_argument) {
            Some(part) => Ok(Included { path, bytes, part, base }),
            None => {
                self.attachments.add(written.as_bytes(), path, &bytes);
                refuse("its text only works as a file of its own, so it is compared as a whole")
            }
        }
    }

    /// Notes the files that a command uses. One beside an imported file gets its path from the main file.
    fn attach(&mut self, source: &Source, mut copied: usize, command: &Node, written: &str) -> usize {
        let (Some(suffixes), Some(argument)) = (attachments::suffixes(command), command.arguments().last()) else {
            return copied;
        };
        let is_figure = command.kind == Kind::Command(Role::Graphic);
        for name in written.split(',').map(str::trim).filter(|name| !name.contains('\\')) {
            let mut bases = vec![source.base, ""];
            bases.extend(self.figure_folders.iter().map(String::as_str).filter(|_| is_figure));
            match paths::find(self.main.folder, &bases, name, suffixes) {
                Ok((path, bytes)) => {
                    let is_beside_import = !source.base.is_empty() && path.starts_with(&format!("{}/", source.base));
                    let mut used = &source.bytes[argument.inner.clone()];
                    if is_beside_import && name == written {
                        self.output.copy(source, copied..argument.inner.start);
                        self.output.push(path.as_bytes());
                        copied = argument.inner.end;
                        used = path.as_bytes();
                    }
                    self.attachments.add(used, path.clone(), &bytes);
                    if path.ends_with(".sty") {
                        self.macros = latex::parse(&bytes, std::mem::take(&mut self.macros)).macros;
                        self.package_macros = latex::parse(&bytes, std::mem::take(&mut self.package_macros)).macros;
                    }
                }
                // Most packages, and some figures, come with TeX.
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(error) => self.remark(source, command, &error),
            }
        }
        copied
    }

    /// Puts a file in the place of its command, on lines of its own. Returns how far `source` is then copied.
    fn replace(&mut self, source: &Source, copied: usize, command: &Node, included: &Included) -> usize {
        let before = &source.bytes[copied.min(command.bytes.start)..command.bytes.start];
        let on_line = &before[lines::after_last_newline(before).unwrap_or(0)..];
        if text::is_blank(on_line) {
            self.output.copy(source, copied..command.bytes.start - on_line.len());
        } else {
            self.output.copy(source, copied..command.bytes.start);
            self.output.push(if on_line.ends_with(b" ") { b"\n" } else { b"%\n" });
        }
        let breaks_page = command.is_named("include includefrom subincludefrom");
        if breaks_page {
            self.output.break_page(source, command.bytes.start);
        }
        let Included { path, bytes, part, base } = included;
        self.open.push(path.clone());
        self.add_file(&Source { path: Some(path), bytes, lines: LineIndex::new(bytes), base }, part.clone());
        self.open.pop();
        if !self.output.is_at_line_start() {
            self.output.push(b"\n");
        }
        if breaks_page {
            self.output.break_page(source, command.bytes.start);
        }
        past_blank_rest(source.bytes, command.bytes.end)
    }
}

/// The commands that name files, each with whether it stands in an argument.
fn find_commands<'n>(node: &'n Node<'n>, is_in_argument: bool, found: &mut Vec<(&'n Node<'n>, bool)>) {
    let is_command = matches!(node.kind, Kind::Command(_)) && !node.children.is_empty();
    let is_setting = is_command && node.is_named("graphicspath includeonly");
    if node.kind == Kind::Command(Role::Include) || is_setting || attachments::suffixes(node).is_some() {
        return found.push((node, is_in_argument));
    }
    for child in &node.children {
        find_commands(child, is_in_argument || matches!(node.kind, Kind::Argument(_)), found);
    }
}
