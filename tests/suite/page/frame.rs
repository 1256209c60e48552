//! What leads to the text: names, the map, and the list of a log's commits.

use blockdiff::render::{self, LogPage, Style};
use blockdiff::{FilePair, Input, Options};

use super::{page, reader, typed};
use crate::support::{assert_has, written};

#[test]
fn the_authors_folders_are_nowhere() {
    for [old, new] in [["/home/turned down/a.md", "/home/turned down/b.md"], ["/home/turned down/a.md", "/tmp/b.md"]] {
        let pairs =
            [FilePair::new(Input::new(old, &b"Six ponds.\n"[..]), Input::new(new, &b"Ten ponds.\n"[..])).unwrap()];
        let page = written(|out| {
            render::html(&blockdiff::compare(&pairs, &Options::default()).unwrap(), &Style::default(), out)
        });
        assert_has(&page, &["<title>a.md → b.md</title>"]);
        assert!(!page.contains("turned down"));
    }
}

fn sentences(seed: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(seed as u64);
    let words: Vec<String> = (0..30).map(|_| (0..6).map(|_| rng.lowercase()).collect()).collect();
    format!("The {}.\n\n", words.join(" "))
}

#[test]
fn a_copy_leads_to_its_source() {
    let old = [1, 2, 3].map(sentences).concat();
    let page = page(&typed("md", &old, old.clone() + &sentences(2)));
    let links = reader::links(&page, ".to");
    assert_eq!(links[0].1.trim(), sentences(2).trim());
}

#[test]
fn a_count_of_sections_opens_on_them() {
    let section = |number: usize| format!("# Site {number}\n\n{}", sentences(number));
    let old: String = (0..120).filter(|number| number % 2 == 0).map(section).collect();
    let new: String = (0..120).map(|number| section(number).replacen("The ", &"new ".repeat(number % 7), 1)).collect();
    let page = page(&typed("md", old, new));
    let links = reader::links(&page, ".more");
    assert!(links.len() > 10 && links.iter().all(|(name, row)| row.ends_with(name)), "{links:?}");
}

#[test]
fn many_moves_are_drawn_by_section() {
    let text = |order: &dyn Fn(usize) -> usize| {
        let heading = |at: usize| if at.is_multiple_of(60) { format!("# Part {}\n\n", at / 60) } else { String::new() };
        (0..240).map(|at| heading(at) + &sentences(order(at))).collect::<String>()
    };
    let page = page(&typed("md", text(&|at| at), text(&|at| at * 77 % 240)));
    assert!(page.matches("<path").count() <= 16);
    assert_has(&page, &["moves from Part 0 to Part 3", "moves by section"]);
}

#[test]
fn a_log_lists_its_commits() {
    let page = written(|out| {
        let mut log = LogPage::begin(out)?;
        let messages = [
            "commit 0123456789ab (HEAD)\nAuthor: A\n\n    Mend the <net>\n\n    commit abcdef0 broke it.\n",
            "From abcdef012345 Mon Sep 17 00:00:00 2001\nSubject: [PATCH] Tar the hull\n\nIt leaks.\n",
            "fedcba9 Reef the sail\n",
        ];
        for (number, message) in messages.into_iter().enumerate() {
            log.text(message.as_bytes(), out)?;
            let part = typed("md", "Six ponds.\n", "Ten ponds.\n").with_script(&Options::default(), |script| {
                written(|out| render::html_part(script, &Style::default(), number, out))
            });
            log.part(part.as_bytes(), out)?;
        }
        log.end(out)
    });
    let names: Vec<String> = reader::links(&page, ".commits").into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["0123456 Mend the <net>", "abcdef0 [PATCH] Tar the hull", "fedcba9 Reef the sail"]);
}
