//! The summary and the outline, and where their links lead.

use insta::assert_snapshot;

use super::{page, reader, typed};
use crate::support::{Case, Scratch, assert_has};

const SECTIONS: [&str; 5] = [
    "# Aims\n\nWe ask how the colour of mud changes, and what its colour tells of the tide.\n",
    "# Earlier work\n\nTwo surveys of the northern flats were made before the sea wall was rebuilt.\n",
    "# Method\n\nEach core was dried for a week, and then its colour was read from a chart.\nPins stood in three rows.\n",
    "# Results\n\nThe creek banks darkened first. By autumn the colour had spread over the whole marsh.\n\n\
     Sheep kept away from those places until the frost came, as the farmer told us.\n",
    "# Thanks\n\nA neighbour lent us her boat, and never once asked for it back.\n",
];

fn revised_paper() -> Case {
    let [aims, earlier, method, results, _] = SECTIONS;
    let new = [aims, &method.replace("Method", "Methods"), results, earlier, "# Limits\n\nOne year is short.\n"];
    typed("md", SECTIONS.join("\n"), new.join("\n").replacen("colour", "color", 3))
}

fn listed(page: &str, selector: &str) -> String {
    reader::links(page, selector).iter().map(|(words, row)| format!("{words}  =>  {row}\n")).collect()
}

#[test]
fn each_line_of_the_summary_leads_to_its_place() {
    assert_snapshot!(listed(&page(&revised_paper()), ".digest"));
}

#[test]
fn each_outline_follows_its_text_and_marks_what_changed() {
    assert_snapshot!(listed(&page(&revised_paper()), ".outline"));
}

#[test]
fn among_files_the_outline_has_only_what_changed() {
    let scratch = Scratch::new();
    for (tree, depth) in [("a", 1), ("b", 2)] {
        let code = format!("def same():\n    pass\n\n\nclass Pin:\n    def sink(self):\n        return {depth}\n");
        scratch.write(format!("{tree}/pins.py"), code).write(format!("{tree}/plot.png"), [0, depth]);
    }
    let page = scratch.blockdiff("-r --format html a b").exits(1);
    let outline = reader::text(&page, |run| run.is_in(".changes") && run.is_in(".outline") && run.is_in("li"));
    assert_eq!(outline, "pins.pyPin*sinkplot.png");
    assert_has(&reader::text(&page, |run| run.is_in(".changes") && run.is_in(".note")), &["binary content differs"]);
}

#[test]
fn a_difference_in_form_is_told() {
    for new in ["One day.\r\n", "One night.\r\n"] {
        assert_has(&reader::text(&page(&typed("md", "One day.\n", new)), |run| run.is_in("header")), &["CRLF"]);
    }
}

#[test]
fn files_with_only_a_replacement_are_counted_though_none_has_a_line() {
    let scratch = Scratch::new();
    for (tree, name) in [("a", "fetch_row"), ("b", "load_row")] {
        for file in 0..5 {
            scratch.write(format!("{tree}/{file}.py"), format!("def tide{file}():\n    return {name}({file})\n"));
        }
    }
    let page = scratch.blockdiff("-r --format html a b").exits(1);
    let summary = reader::text(&page, |run| run.is_in("header"));
    assert_has(&summary, &["5 files with only replacements or form"]);
    assert!(!summary.contains("No differences"), "{summary}");
}
