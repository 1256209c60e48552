//! How the words of prose are set: emphasis, code and links, and the markup that says so.

use std::ops::Range;

use bstr::ByteSlice;
use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use super::{Family, Region, Structure, latex, markdown};
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Face {
    /// Signs that only say how other text is set, or where a link leads.
    Markup,
    Emphasis,
    Strong,
    Code,
    Link,
    /// Mathematics, a reference or a command, as it was typed.
    Formula,
}

impl Face {
    const ALL: [Face; 6] = [Face::Markup, Face::Emphasis, Face::Strong, Face::Code, Face::Link, Face::Formula];
}

/// Bytes that are all set alike, and not plainly.
pub(crate) struct FaceRun {
    pub bytes: Range<usize>,
    has: [bool; Face::ALL.len()],
}

impl FaceRun {
    pub fn faces(&self) -> impl Iterator<Item = Face> {
        Face::ALL.into_iter().filter(|&face| self.has[face as usize])
    }
}

/// Faces over bytes, which may overlap.
#[derive(Default)]
struct FaceSpans(Vec<(Range<usize>, Face)>);

/// A mark that stands on both sides of some text, and the face that it gives that. `**` is listed before `*`.
type FaceMark = (&'static str, Face);

const RST: &[FaceMark] = &[("``", Face::Code), ("**", Face::Strong), ("*", Face::Emphasis), ("`", Face::Formula)];
const ASCIIDOC: &[FaceMark] = &[("`", Face::Code), ("*", Face::Strong), ("_", Face::Emphasis)];
const ORG: &[FaceMark] = &[("~", Face::Code), ("=", Face::Code), ("*", Face::Strong)];
/// A closing mark is looked for this many bytes ahead, which keeps the time linear.
const MAX_MARKED: usize = 200;

impl Structure<'_> {
    /// In order, and apart.
    pub fn face_runs(&self) -> Vec<FaceRun> {
        let mut spans = FaceSpans::default();
        match self.language.family {
            Family::Code => return Vec::new(),
            Family::Markdown => spans.markdown(self.text),
            Family::Latex => return FaceSpans(latex::faces(self.text)).into_runs(),
            Family::Rst => spans.marked(self, RST),
            Family::AsciiDoc => spans.marked(self, ASCIIDOC),
            Family::Org => spans.marked(self, ORG),
            Family::Manuscript | Family::Text => {}
        }
        spans.headings(self);
        spans.into_runs()
    }
}

impl FaceSpans {
    fn enclose(&mut self, whole: Range<usize>, inner: Range<usize>, face: Face) {
        if face == Face::Formula {
            // Without its marks it would be taken for words.
            return self.0.push((whole, face));
        }
        self.0.extend([(whole.start..inner.start, Face::Markup), (inner.end..whole.end, Face::Markup), (inner, face)]);
    }

    fn markdown(&mut self, text: &[u8]) {
        let start = text::body_start(text);
        let Ok(source) = str::from_utf8(&text[start..]) else { return };
        // For each open element, the bytes of its content so far.
        let mut open: Vec<Option<Range<usize>>> = Vec::new();
        for (event, bytes) in Parser::new_ext(source, markdown::EXTENSIONS).into_offset_iter() {
            let bytes = start + bytes.start..start + bytes.end;
            match event {
                Event::Start(Tag::Emphasis | Tag::Strong | Tag::Link { .. }) => {
                    open.push(None);
                    continue;
                }
                Event::End(end @ (TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link)) => {
                    let face = match end {
                        TagEnd::Emphasis => Face::Emphasis,
                        TagEnd::Strong => Face::Strong,
                        _ => Face::Link,
                    };
                    if let Some(Some(inner)) = open.pop() {
                        self.enclose(bytes.clone(), inner, face);
                    }
                }
                Event::Code(_) => {
                    let ticks = text[bytes.clone()].iter().take_while(|&&byte| byte == b'`').count();
                    self.enclose(bytes.clone(), bytes.start + ticks..bytes.end - ticks, Face::Code);
                }
                Event::InlineHtml(_) => self.0.push((bytes.clone(), Face::Formula)),
                _ => {}
            }
            if let Some(inner) = open.last_mut() {
                let inner = inner.get_or_insert(bytes.clone());
                inner.end = inner.end.max(bytes.end);
            }
        }
    }

    /// Finds pairs of marks that stand on one line, around words.
    fn marked(&mut self, structure: &Structure, marks: &[FaceMark]) {
        let is_words = |&line: &usize| matches!(structure.shape(line).region, Region::Prose | Region::Heading);
        for line in (1..=structure.lines().count()).filter(is_words) {
            let Range { start: mut at, end } = structure.body(line);
            while at < end {
                if let Some(&(mark, face)) =
                    marks.iter().find(|(mark, _)| structure.text[at..end].starts_with_str(mark))
                    && let Some(inner) = marked_text(structure.text, at..end.min(at + MAX_MARKED), mark, face)
                {
                    let whole = at..inner.end + mark.len();
                    at = whole.end;
                    self.enclose(whole, inner, face);
                } else {
                    at += 1;
                }
            }
        }
    }

    /// What stands before a title, and the rule below it.
    fn headings(&mut self, structure: &Structure) {
        let mut sections = structure.outline().sections.iter().peekable();
        for line in (1..=structure.lines().count()).filter(|&line| structure.shape(line).region == Region::Heading) {
            let body = structure.body(line);
            let text = &structure.text[body.clone()];
            let is_title = sections.next_if(|section| section.line <= line).is_some();
            if !is_title && text.iter().all(u8::is_ascii_punctuation) {
                self.0.push((body, Face::Markup));
            } else if is_title && !matches!(structure.language.family, Family::Rst | Family::Text) {
                self.0.push((body.start..body.start + title_marks_len(text), Face::Markup));
            }
        }
    }

    fn into_runs(self) -> Vec<FaceRun> {
        let mut edges = Vec::new();
        for (bytes, face) in self.0.into_iter().filter(|(bytes, _)| !bytes.is_empty()) {
            edges.push(FaceEdge { offset: bytes.start, face, step: 1 });
            edges.push(FaceEdge { offset: bytes.end, face, step: -1 });
        }
        edges.sort_unstable_by_key(|edge| edge.offset);
        let mut runs = Vec::new();
        // How many spans of each face are open.
        let mut depths = [0; Face::ALL.len()];
        for (edge, next) in edges.iter().zip(edges.iter().skip(1)) {
            depths[edge.face as usize] += edge.step;
            let has = depths.map(|depth| depth > 0);
            if edge.offset < next.offset && has.contains(&true) {
                runs.push(FaceRun { bytes: edge.offset..next.offset, has });
            }
        }
        runs
    }
}

/// A place where a span starts or ends.
struct FaceEdge {
    offset: usize,
    face: Face,
    step: i32,
}

/// What stands between the `mark` that some `bytes` start with and the next, if those two are markup.
/// In `2 * 3 * 4` and `snake_case_name` they are not.
fn marked_text(text: &[u8], bytes: Range<usize>, mark: &str, face: Face) -> Option<Range<usize>> {
    let start = bytes.start + mark.len();
    let end = start + text[start..bytes.end].find(mark)?;
    let inner = &text[start..end];
    let before = text[..bytes.start].last();
    let after = text.get(end + mark.len());
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'\\';
    let stands_free = match face {
        Face::Formula => before != Some(&b'\\'),
        _ => !before.is_some_and(is_in_word) && !after.is_some_and(is_in_word),
    };
    (stands_free && !inner.is_empty() && inner.trim_ascii() == inner).then_some(start..end)
}

/// The length of the `## ` that starts a title, or of the like with `=` or `*`.
fn title_marks_len(title: &[u8]) -> usize {
    let Some(mark @ (b'#' | b'=' | b'*')) = title.first() else { return 0 };
    let marks = title.iter().take_while(|&byte| byte == mark).count();
    if title.get(marks) == Some(&b' ') { marks + 1 } else { 0 }
}
