//! The page.

use blockdiff::Options;
use blockdiff::render::{self, Style};
use insta::assert_snapshot;
use proptest::prelude::*;

use crate::generate;
use crate::properties::ignoring;
use crate::support::{Case, assert_has, style, written};

#[test]
fn page() {
    let page = Case::named("manuscript")
        .with_script(&Options::default(), |script| written(|out| render::html(script, &Style::default(), out)));
    let (head, rest) = page.split_once("<style>").unwrap();
    assert_snapshot!(format!("{head}{}", rest.split_once("</style>").unwrap().1));
}

#[test]
fn markup_in_content_and_names_stays_text() {
    let mut case = Case::named("pure-move");
    case.extension = "<script>\"".into();
    [case.old, case.new] =
        [case.old, case.new].map(|text| String::from_utf8(text).unwrap().replace("The last", "<script>&amp;").into());
    let page =
        case.with_script(&Options::default(), |script| written(|out| render::html(script, &Style::default(), out)));
    assert!(!page.contains("<script"));
    assert_has(&page, &["&lt;script&gt;&amp;amp; shepherd", "new.&lt;script&gt;&quot;"]);
}

proptest! {
    #![proptest_config(generate::config(600))]

    #[test]
    fn markup_stays_text_and_tags_are_balanced((old, new) in generate::wild(), options in ignoring()) {
        let page = Case::of(&old, &new).with_script(&options, |script| written(|out| render::html(script, &style(false, None, None), out)));
        let mut open = Vec::new();
        for tag in page.split('<').skip(2).map(|rest| rest.split_once('>').unwrap().0).filter(|tag| !tag.ends_with('/') && !tag.starts_with("meta")) {
            match tag.strip_prefix('/') {
                Some(name) => prop_assert_eq!(open.pop(), Some(name)),
                None => open.extend(tag.split(' ').next()),
            }
        }
        prop_assert!(open.is_empty());
        for target in page.split("href=\"#").skip(1).map(|rest| rest.split_once('"').unwrap().0) {
            prop_assert_eq!(page.matches(&format!("id=\"{target}\"")).count(), 1, "{}", target);
        }
    }
}
