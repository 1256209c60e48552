//! Reads a page back, and checks its markup on the way.

use std::collections::HashSet;

const ELEMENTS: &str = "a article b bdi blockquote br code del details div figcaption figure h1 h2 h3 h4 h5 h6 header i \
    img ins kbd li mark math nav p path pre rect section span summary sup svg table td text th title tr ul";
/// A browser ends a paragraph where one of these starts, whatever the tags say.
const BLOCKS: &str = "blockquote details div h3 h4 h5 h6 li nav p table ul";

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    Some(tag.split_once(&format!(" {name}=\""))?.1.split_once('"').unwrap().0)
}

pub fn body(page: &str) -> &str {
    page.split_once("<body>\n").unwrap().1.strip_suffix("</body>\n</html>\n").unwrap()
}

/// Some text, and the opening tags of the elements around it.
pub struct Run<'a> {
    pub text: String,
    around: Vec<&'a str>,
}

impl<'a> Run<'a> {
    /// Whether an element around it has one of these names, or of these classes after a full stop.
    pub fn is_in(&self, selectors: &str) -> bool {
        self.innermost(selectors).is_some()
    }

    fn innermost(&self, selectors: &str) -> Option<&'a str> {
        let matches = |tag: &str, selector: &str| match selector.strip_prefix('.') {
            Some(class) => attribute(tag, "class").is_some_and(|classes| is_among(class, classes)),
            None => tag.split(' ').next() == Some(selector),
        };
        self.around.iter().copied().rfind(|tag| selectors.split(' ').any(|selector| matches(tag, selector)))
    }

    /// Whether it is the users' text in a pane, and none of the page's own words.
    pub fn is_text_of(&self, pane: &str) -> bool {
        self.is_in(pane) && self.is_in(".r") && !self.is_in("a i summary .stub .head .remark .bullet")
    }
}

/// Panics unless all elements are known and nest properly, and each link has exactly one target.
pub fn read(page: &str) -> Vec<Run<'_>> {
    let (mut runs, mut open) = (Vec::new(), Vec::<&str>::new());
    let (mut ids, mut links) = (HashSet::new(), Vec::new());
    let name_of = |tag: &str| tag.split(' ').next().unwrap().to_owned();
    for (tag, text) in body(page).split('<').skip(1).map(|rest| rest.split_once('>').unwrap()) {
        if let Some(name) = tag.strip_prefix('/') {
            assert_eq!(open.pop().map(name_of).as_deref(), Some(name));
        } else {
            let name = name_of(tag);
            let is_within = |outer: &str| open.iter().any(|tag| name_of(tag) == outer);
            assert!(is_among(&name, ELEMENTS) || (name.starts_with('m') && is_within("math")), "{tag}");
            assert!(!(is_among(&name, BLOCKS) && is_within("p") || name == "a" && is_within("a")), "{tag} in {open:?}");
            assert!(attribute(tag, "id").is_none_or(|id| ids.insert(id)), "{tag} is there twice");
            links.extend(attribute(tag, "href"));
            open.extend((!is_among(&name, "br img") && !tag.ends_with('/')).then_some(tag));
        }
        assert!(!text.contains('>') && !text.contains(|c: char| c.is_control() && !"\n\t".contains(c)), "{text:?}");
        let text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&");
        runs.push(Run { text, around: open.clone() });
    }
    assert!(open.is_empty(), "{open:?}");
    for link in links {
        assert!(link.strip_prefix('#').is_some_and(|id| ids.contains(id)), "{link} leads nowhere");
    }
    runs
}

pub fn text(page: &str, is_wanted: impl Fn(&Run) -> bool) -> String {
    read(page).into_iter().filter(|run| is_wanted(run)).map(|run| run.text).collect()
}

/// The markup of the files in the pane of changes.
pub fn changes(page: &str) -> &str {
    let start = page.find("<section id=\"changes-").unwrap();
    &page[start..page.find("<p class=\"end\"").unwrap()]
}

/// The words of each link within the elements that `selector` finds, and the text of the row that it leads to.
pub fn links(page: &str, selector: &str) -> Vec<(String, String)> {
    let runs = read(page);
    let row = |id: &str| {
        let target = runs.iter().find(|run| run.around.last().is_some_and(|tag| attribute(tag, "id") == Some(id)))?;
        let row = target.innermost(".r")?;
        let is_in_row = |run: &&Run| run.innermost(".r").is_some_and(|tag| std::ptr::eq(tag, row));
        Some(runs.iter().filter(is_in_row).filter(|run| !run.is_in("i a")).map(|run| run.text.as_str()).collect())
    };
    let within: Vec<&Run> = runs.iter().filter(|run| run.is_in(selector) && run.is_in("a")).collect();
    let links = within
        .chunk_by(|first, second| first.innermost("a").map(str::as_ptr) == second.innermost("a").map(str::as_ptr));
    let link = |runs: &[&Run]| {
        let id = &attribute(runs[0].innermost("a").unwrap(), "href").unwrap()[1..];
        (runs.iter().map(|run| run.text.as_str()).collect(), row(id).unwrap_or_else(|| format!("#{id}")))
    };
    links.map(link).collect()
}
