//! Follows the commands that name files, and copies a paper's files into one text.

use std::io::{self, ErrorKind};
use std::ops::Range;

use bstr::ByteSlice;

use super::attachments::{self, Attachments};
use super::output::{JoinedText, SourceFile};
use super::parts::{copyable_part, past_blank_rest};
use super::paths::{self, FoundFile};
use super::{MainFile, Paper};
use crate::structure::latex::{Macros, NodeKind, Parser, TexMode, TexNode, TexRole};
use crate::text::lines::{self, LineIndex};
use crate::{Error, MAX_INPUT_BYTES, printable, text};

/// TeX itself opens no more files within each other.
const MAX_DEPTH: usize = 15;
/// Far more than a book has. Files that each include the next twice would otherwise take for ever.
const MAX_INCLUDES: usize = 10_000;

/// Whether a command puts the LaTeX of another file in its place.
pub(super) fn includes_text(command: &TexNode) -> bool {
    command.kind == NodeKind::Command(TexRole::Include) && attachments::suffixes(command).is_none()
}

/// What takes the place of `\bibliography`.
#[derive(Clone, Copy)]
pub(super) struct Bibliography<'a> {
    pub file: &'a FoundFile,
    /// Whether both versions have their own, so that the databases need not be compared.
    pub is_compared: bool,
}

/// A command that names files.
struct FileCommand<'n> {
    node: &'n TexNode<'n>,
    is_in_argument: bool,
}

/// A file that takes the place of a command.
struct Included {
    file: FoundFile,
    part: Range<usize>,
    own_folder: String,
}

pub(super) struct Joiner<'a> {
    main: MainFile<'a>,
    bibliography: Option<Bibliography<'a>>,
    remarks: &'a mut Vec<String>,
    joined: JoinedText,
    /// All that is defined so far, and the part of it that packages define.
    macros: Macros,
    package_macros: Macros,
    attachments: Attachments,
    /// What `\graphicspath` says.
    figure_folders: Vec<String>,
    /// What `\includeonly` says.
    wanted_includes: Option<Vec<String>>,
    /// The files that are being copied, from the main one inward.
    open_paths: Vec<String>,
    include_count: usize,
}

impl<'a> Joiner<'a> {
    pub fn new(main: MainFile<'a>, bibliography: Option<Bibliography<'a>>, remarks: &'a mut Vec<String>) -> Self {
        Joiner {
            main,
            bibliography,
            remarks,
            joined: JoinedText::default(),
            macros: Macros::default(),
            package_macros: Macros::default(),
            attachments: Attachments::default(),
            figure_folders: Vec::new(),
            wanted_includes: None,
            open_paths: vec![main.file_name.to_owned()],
            include_count: 0,
        }
    }

    pub fn join(mut self) -> Result<Paper, Error> {
        let bytes = self.main.bytes;
        self.add_file(
            SourceFile { path: None, bytes, lines: LineIndex::new(bytes), own_folder: "", done: 0 },
            bytes.len(),
        );
        if self.joined.text.len() > MAX_INPUT_BYTES {
            return Err(Error::TooLarge { file: printable(self.main.name) });
        }
        Ok(Paper {
            name: self.main.name.into(),
            lines: LineIndex::new(&self.joined.text),
            text: self.joined.text,
            inclusions: self.joined.inclusions,
            package_macros: self.package_macros,
            attachments: self.attachments,
        })
    }

    /// Copies a file up to `end`. What is skipped at its start, such as a preamble, is still read for its definitions.
    fn add_file(&mut self, mut source: SourceFile, end: usize) {
        let start = source.done;
        let mut parser = Parser::new(&source.bytes[..end], std::mem::take(&mut self.macros));
        while let Some(node) = parser.next() {
            if node.bytes.start < start {
                continue;
            }
            let mut commands = Vec::new();
            find_commands(&node, false, &mut commands);
            // What an included file defines holds for the rest of this one.
            std::mem::swap(&mut self.macros, &mut parser.macros);
            for command in commands {
                if let Err(cause) = self.follow(&mut source, &command) {
                    self.remark(&source, command.node, &cause);
                }
            }
            std::mem::swap(&mut self.macros, &mut parser.macros);
        }
        self.macros = parser.macros;
        self.joined.copy_up_to(&mut source, end);
    }

    fn follow(&mut self, source: &mut SourceFile, command: &FileCommand) -> io::Result<()> {
        let node = command.node;
        let written = self.expanded(node.last_argument(source.bytes));
        let listed = |signs: &[char]| written.split(signs).map(|name| name.trim().to_owned()).collect();
        match (node.name, self.bibliography) {
            (b"graphicspath", _) => self.figure_folders = listed(&['{', '}']),
            (b"includeonly", _) => self.wanted_includes = Some(listed(&[','])),
            (b"bibliography", Some(Bibliography { file, is_compared })) => {
                if !is_compared {
                    self.attach(source, node, &written);
                }
                self.count_include(&file.path)?;
                let included = Included { file: file.clone(), part: 0..file.bytes.len(), own_folder: String::new() };
                self.replace(source, node, &included);
            }
            _ if includes_text(node) => {
                let included = self.read_included(source, command, &written)?;
                self.replace(source, node, &included);
            }
            _ => self.attach(source, node, &written),
        }
        Ok(())
    }

    /// A name as it is `written`, with the simple macros in it replaced.
    fn expanded(&mut self, written: &[u8]) -> String {
        let expanded = if written.contains(&b'\\') { self.macros.expand(written) } else { written.into() };
        expanded.to_str_lossy().trim().trim_matches('"').to_owned()
    }

    fn remark(&mut self, source: &SourceFile, command: &TexNode, cause: &io::Error) {
        let file = source.path.unwrap_or(self.main.file_name).as_bytes();
        let line = source.lines.line_of(command.bytes.start);
        let written = command.source(source.bytes).lines().next().unwrap_or_default();
        self.remarks.push(format!("{}:{line}: {} is not followed: {cause}", printable(file), printable(written)));
    }

    fn read_included(&mut self, source: &SourceFile, command: &FileCommand, written: &str) -> io::Result<Included> {
        let node = command.node;
        if self.macros.defines(node.name) || written.contains('\\') {
            return Err(io::Error::other("a macro makes the file's name"));
        }
        let is_left_out =
            self.wanted_includes.as_ref().is_some_and(|wanted| !wanted.iter().any(|name| name == written));
        if node.name == b"include" && is_left_out {
            return Err(io::Error::other("\\includeonly leaves it out"));
        }
        let mut own_folder = source.own_folder.to_owned();
        // As in `\import{folder}{file}`. With `\subimport`, the folder is seen from the present one.
        if let [folder, _] = node.arguments() {
            let from = if node.name.starts_with(b"sub") { source.own_folder } else { "" };
            own_folder = paths::within(from, &self.expanded(&source.bytes[folder.inner.clone()]))?;
        }
        let file = paths::find(self.main.folder, &[&own_folder, ""], written, &[".tex", ""])?;
        self.count_include(&file.path)?;
        if node.name == b"subfile" {
            own_folder = paths::parent(&file.path).to_owned();
        }
        let Some(part) = copyable_part(&file.bytes, command.is_in_argument) else {
            self.attachments.add(written.as_bytes(), &file);
            return Err(io::Error::other("its text only works as a file of its own, so it is compared as a whole"));
        };
        Ok(Included { file, part, own_folder })
    }

    /// Refuses an include that could keep the paper from ever ending.
    fn count_include(&mut self, path: &String) -> io::Result<()> {
        self.include_count += 1;
        if self.open_paths.contains(path) {
            return Err(io::Error::other("the file includes itself"));
        }
        let is_too_large = self.joined.text.len() > MAX_INPUT_BYTES;
        if self.open_paths.len() > MAX_DEPTH || self.include_count > MAX_INCLUDES || is_too_large {
            return Err(io::Error::other("there are too many includes"));
        }
        Ok(())
    }

    /// Notes the files that a command uses.
    fn attach(&mut self, source: &mut SourceFile, command: &TexNode, written: &str) {
        let (Some(suffixes), Some(argument)) = (attachments::suffixes(command), command.arguments().last()) else {
            return;
        };
        for name in written.split(',').map(str::trim).filter(|name| !name.contains('\\')) {
            let mut folders = vec![source.own_folder, ""];
            if command.kind == NodeKind::Command(TexRole::Graphic) {
                folders.extend(self.figure_folders.iter().map(String::as_str));
            }
            match paths::find(self.main.folder, &folders, name, suffixes) {
                Ok(file) => {
                    // In the joined text, a file beside an imported one needs its path from the main file.
                    let is_beside_import =
                        !source.own_folder.is_empty() && file.path.starts_with(&format!("{}/", source.own_folder));
                    if is_beside_import && name == written {
                        self.joined.copy_up_to(source, argument.inner.start);
                        self.joined.push(file.path.as_bytes());
                        source.done = argument.inner.end;
                        self.add_attachment(file.path.as_bytes(), &file);
                    } else {
                        self.add_attachment(&source.bytes[argument.inner.clone()], &file);
                    }
                }
                // Most packages, and some figures, come with TeX.
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(error) => self.remark(source, command, &error),
            }
        }
    }

    fn add_attachment(&mut self, written: &[u8], file: &FoundFile) {
        self.attachments.add(written, file);
        if file.path.ends_with(".sty") {
            self.macros.read(&file.bytes, TexMode::Text);
            self.package_macros.read(&file.bytes, TexMode::Text);
        }
    }

    /// Puts a file in the place of its command, on lines of its own.
    fn replace(&mut self, source: &mut SourceFile, command: &TexNode, included: &Included) {
        let start = command.bytes.start;
        let before = &source.bytes[source.done.min(start)..start];
        let on_line = &before[lines::after_last_newline(before).unwrap_or(0)..];
        if text::is_blank(on_line) {
            self.joined.copy_up_to(source, start - on_line.len());
        } else {
            self.joined.copy_up_to(source, start);
            // The new line end must not add a space where there was none.
            self.joined.push(if on_line.ends_with(b" ") { b"\n" } else { b"%\n" });
        }
        let breaks_page = command.is_named("include includefrom subincludefrom");
        if breaks_page {
            self.joined.break_page(source, start);
        }
        let Included { file: FoundFile { path, bytes }, part, own_folder } = included;
        let lines = LineIndex::new(bytes);
        self.open_paths.push(path.clone());
        self.add_file(SourceFile { path: Some(path), bytes, lines, own_folder, done: part.start }, part.end);
        self.open_paths.pop();
        if !self.joined.is_at_line_start() {
            self.joined.push(b"\n");
        }
        if breaks_page {
            self.joined.break_page(source, start);
        }
        source.done = past_blank_rest(source.bytes, command.bytes.end);
    }
}

fn find_commands<'n>(node: &'n TexNode<'n>, is_in_argument: bool, found: &mut Vec<FileCommand<'n>>) {
    let has_arguments = matches!(node.kind, NodeKind::Command(_)) && !node.children.is_empty();
    let is_setting = has_arguments && node.is_named("graphicspath includeonly");
    if is_setting || includes_text(node) || attachments::suffixes(node).is_some() {
        found.push(FileCommand { node, is_in_argument });
        return;
    }
    for child in &node.children {
        find_commands(child, is_in_argument || matches!(node.kind, NodeKind::Argument(_)), found);
    }
}
