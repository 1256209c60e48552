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
struct Spans(Vec<(Range<usize>, Face)>);

/// An opening and a closing mark, and what they do to the text between.
type Marks = (&'static str, &'static str, Face);

const RST: &[Marks] =
    &[("``", "``", Face::Code), ("**", "**", Face::Strong), ("*", "*", Face::Emphasis), ("`", "`", Face::Formula)];
const ASCIIDOC: &[Marks] = &[("`", "`", Face::Code), ("*", "*", Face::Strong), ("_", "_", Face::Emphasis)];
const ORG: &[Marks] = &[("~", "~", Face::Code), ("=", "=", Face::Code), ("*", "*", Face::Strong)];
/// A closing mark is looked for this many bytes ahead, which keeps the time linear.
const MAX_MARKED: usize = 200;

impl Structure<'_> {
    /// In order, and apart.
    pub fn face_runs(&self) -> Vec<FaceRun> {
        let mut spans = Spans::default();
        match self.language.family {
            Family::Code => return Vec::new(),
            Family::Markdown => spans.markdown(self.text),
            Family::Latex => return Spans(latex::faces(self.text)).into_runs(),
            Family::Rst => spans.marked(self, RST),
            Family::AsciiDoc => spans.marked(self, ASCIIDOC),
            Family::Org => spans.marked(self, ORG),
            Family::Manuscript | Family::Text => {}
        }
        spans.headings(self);
        spans.into_runs()
    }
}

impl Spans {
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
                    open.pop().flatten().into_iter().for_each(|inner| self.enclose(bytes.clone(), inner, face));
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
    fn marked(&mut self, structure: &Structure, marks: &[Marks]) {
        let text = structure.text;
        let is_words = |&line: &usize| matches!(structure.shape(line).region, Region::Prose | Region::Heading);
        let is_word = |at: usize| text.get(at).is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'\\');
        for line in (1..=structure.lines().count()).filter(is_words) {
            let Range { start: mut at, end } = structure.body(line);
            while at < end {
                let rest = &text[at..end.min(at + MAX_MARKED)];
                let found = marks.iter().find(|(open, ..)| rest.starts_with(open.as_bytes())).and_then(|marks| {
                    let &(open, close, face) = marks;
                    let inner = &rest[open.len()..][..rest[open.len()..].find(close)?];
                    let whole = at..at + open.len() + inner.len() + close.len();
                    let fits = match face {
                        Face::Formula => inner.trim_ascii() == inner && text[..at].last() != Some(&b'\\'),
                        _ => inner.trim_ascii() == inner && !is_word(at.wrapping_sub(1)) && !is_word(whole.end),
                    };
                    (fits && !inner.is_empty()).then(|| (at + open.len()..whole.end - close.len(), whole, face))
                });
                at += 1;
                if let Some((inner, whole, face)) = found {
                    at = whole.end;
                    self.enclose(whole, inner, face);
                }
            }
        }
    }

    /// What stands before and after a title, and the rule below it.
    fn headings(&mut self, structure: &Structure) {
        let mut sections = structure.outline().sections.iter().peekable();
        for line in (1..=structure.lines().count()).filter(|&line| structure.shape(line).region == Region::Heading) {
            let body = structure.body(line);
            let text = &structure.text[body.clone()];
            if sections.next_if(|section| section.line <= line).is_none() {
                self.0.extend(text.iter().all(u8::is_ascii_punctuation).then_some((body, Face::Markup)));
                continue;
            }
            let lead = match (structure.language.family, text) {
                (Family::Rst | Family::Text, _) => 0,
                (_, [mark @ (b'#' | b'=' | b'*'), ..]) => {
                    let marks = text.iter().take_while(|&byte| byte == mark).count();
                    if text.get(marks) == Some(&b' ') { marks + 1 } else { 0 }
                }
                _ => 0,
            };
            self.0.push((body.start..body.start + lead, Face::Markup));
        }
    }

    fn into_runs(self) -> Vec<FaceRun> {
        let spans = self.0.into_iter().filter(|(bytes, _)| !bytes.is_empty());
        let mut edges: Vec<(usize, usize, i32)> =
            spans.flat_map(|(bytes, face)| [(bytes.start, face as usize, 1), (bytes.end, face as usize, -1)]).collect();
        edges.sort_unstable();
        let (mut runs, mut depths) = (Vec::new(), [0; Face::ALL.len()]);
        for (&(at, face, step), &(next, ..)) in edges.iter().zip(edges.iter().skip(1)) {
            depths[face] += step;
            if at < next && depths.iter().any(|&depth| depth > 0) {
                runs.push(FaceRun { bytes: at..next, has: depths.map(|depth| depth > 0) });
            }
        }
        runs
    }
}
