//! The page in a real browser, as a reader uses it.

mod chromium;

use blockdiff::render::{self, LogPage, Style};
use blockdiff::{FilePair, Input, Options};
use chromium::{Browser, DESKTOP, PHONE};
use fastrand::Rng;

use super::{page, typed};
use crate::support::written;

/// A walk that gets no further down in this many steps is over.
const MAX_IDLE_STEPS: usize = 5;
const SWITCH_TO: [&str; 3] = ["Old text", "New text", "Changes"];

fn paragraph(rng: &mut Rng, sentences: usize) -> String {
    let word = |rng: &mut Rng| (0..rng.usize(3..9)).map(|_| rng.lowercase()).collect::<String>();
    let sentence = |_| format!("The {}.", (0..12).map(|_| word(rng)).collect::<Vec<_>>().join(" "));
    (0..sentences).map(sentence).collect::<Vec<_>>().join("\n")
}

fn section(name: &str, paragraphs: usize) -> String {
    let mut rng = Rng::with_seed(name.bytes().fold(0, |seed, byte| seed * 31 + u64::from(byte)));
    (0..paragraphs).fold(format!("## {name}\n\n"), |text, _| text + &paragraph(&mut rng, 4) + "\n\n")
}

/// A long revision, in which sections were edited, moved, deleted, added and copied from, and one paragraph fills screens.
fn revision() -> [String; 2] {
    let sections = |names: &str| names.split(' ').map(|name| section(name, 6)).collect::<String>();
    let long = paragraph(&mut Rng::with_seed(1), 60);
    let old = sections("Tides Reeds Gulls Locks Piers Nets Masts Oars") + &long + "\n";
    let copy = section("Reeds", 2).replace("## Reeds", "## Again");
    let new =
        sections("Tides Masts Reeds Dunes Coves Locks Nets Oars") + &long.replace("\nThe ", "\nA ") + "\n\n" + &copy;
    [old, new.replacen(".\n\n", " at last.\n\n", 3)]
}

fn code() -> [String; 2] {
    let lines = |name: &str| (0..90).map(|line| format!("{name}_{line} = sound({line})\n")).collect::<String>();
    [lines("ebb") + &lines("kept"), lines("kept") + &lines("flood").replace("sound", "measure_twice")]
}

fn manuscript_page() -> String {
    let [old, new] = revision();
    page(&typed("md", old, new))
}

fn log_page() -> String {
    written(|out| {
        let mut log = LogPage::begin(out)?;
        for (number, (extension, [old, new])) in [("py", code()), ("md", revision())].into_iter().enumerate() {
            log.text(
                format!("commit {number}abcdef0\nAuthor: A\n\n    Change the {extension} file\n\n").as_bytes(),
                out,
            )?;
            let part = typed(extension, old, new).with_script(&Options::default(), |script| {
                written(|out| render::html_part(script, &Style::default(), number, out))
            });
            log.part(part.as_bytes(), out)?;
        }
        log.end(out)
    })
}

/// Two files, between which a section moved.
fn tree_page() -> String {
    let texts = [["Tides Reeds Gulls", "Tides Gulls"], ["Locks Piers Nets", "Locks Piers Reeds Nets"]];
    let texts = texts.map(|sides| sides.map(|names| names.split(' ').map(|name| section(name, 6)).collect::<String>()));
    let pairs = [0, 1].map(|file| {
        let [old, new] = texts[file].each_ref().map(|text| Input::new(format!("{file}.md"), text.as_bytes()));
        FilePair::new(old, new).unwrap()
    });
    written(|out| render::html(&blockdiff::compare(&pairs, &Options::default()).unwrap(), &Style::default(), out))
}

fn open(browser: &mut Browser, html: &str, window: [u32; 2], runs_scripts: bool) {
    browser.open(html, window, runs_scripts);
    browser.evaluate(include_str!("probes.js"));
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);
}

fn switch(browser: &mut Browser, name: &str) {
    browser.click(&format!(
        "probes.displayed('.switches a').filter(probes.isInSight).find(link => link.textContent == '{name}')"
    ));
}

/// Takes steps until every change has been on the screen.
#[track_caller]
fn assert_walk_shows_all(browser: &mut Browser, step: impl Fn(&mut Browser)) {
    assert!(browser.evaluate("probes.look()").as_u64() > Some(10));
    let mut idle_steps = 0;
    while idle_steps < MAX_IDLE_STEPS {
        let before = browser.evaluate("scrollY");
        step(browser);
        if browser.evaluate("probes.look()") == 0 {
            return;
        }
        idle_steps = if browser.evaluate("scrollY").as_f64() > before.as_f64() { 0 } else { idle_steps + 1 };
    }
    panic!("never on screen: {}", browser.evaluate("probes.unseen().slice(0, 3).map(change => change.outerHTML)"));
}

#[test]
#[ignore = "needs chromium"]
fn every_change_comes_on_screen_in_a_walk_with_next() {
    let mut browser = Browser::start();
    for window in [DESKTOP, PHONE] {
        open(&mut browser, &log_page(), window, true);
        assert_walk_shows_all(&mut browser, |browser| browser.press("n"));

        open(&mut browser, &manuscript_page(), window, true);
        browser.evaluate("document.querySelector('.switches').scrollIntoView()");
        switch(&mut browser, "Old text");
        browser.evaluate("scrollTo(0, 0); current = null; document.querySelector('.buttons > :last-child').focus()");
        assert_walk_shows_all(&mut browser, |browser| browser.press("Enter"));
    }
}

#[test]
#[ignore = "needs chromium"]
fn without_scripts_next_and_the_switches_work() {
    let mut browser = Browser::start();
    let [old, new] = code();
    open(&mut browser, &page(&typed("py", old, new)), DESKTOP, false);
    assert_walk_shows_all(&mut browser, |browser| browser.click("probes.displayed('.step > :last-child').at(-1)"));
    switch(&mut browser, "Old text");
    let passage = browser.evaluate("probes.passage()");
    assert!(passage.as_str().unwrap().contains("ebb_1 "), "{passage}");
    assert_eq!(browser.evaluate("probes.displayed('.pane').length"), 1);
}

#[test]
#[ignore = "needs chromium"]
fn the_passage_stays_on_screen_at_each_switch() {
    let mut browser = Browser::start();
    for window in [DESKTOP, PHONE] {
        for (html, names) in [(manuscript_page(), &["Tides", "Masts", "Oars"][..]), (tree_page(), &["Reeds"])] {
            open(&mut browser, &html, window, true);
            for name in names {
                let link =
                    format!("probes.displayed('.digest b a').findLast(link => link.textContent.includes('{name}'))");
                browser.evaluate(&format!("{link}.scrollIntoView({{ block: 'center' }})"));
                browser.click(&link);
                for pane in SWITCH_TO {
                    switch(&mut browser, pane);
                    assert_eq!(browser.evaluate("probes.displayed('.switches [aria-current]')[0].textContent"), pane);
                    let passage = browser.evaluate("probes.passage()");
                    assert!(passage.as_str().unwrap().contains(name), "{name} in {pane}: {passage}");
                }
            }
        }
    }
}

#[test]
#[ignore = "needs chromium"]
fn every_link_lands_on_its_target() {
    let mut browser = Browser::start();
    for window in [DESKTOP, PHONE] {
        for html in [manuscript_page(), tree_page(), log_page()] {
            open(&mut browser, &html, window, true);
            assert_eq!(browser.evaluate("probes.brokenLinks()"), serde_json::json!([]));
        }
    }
}

#[test]
#[ignore = "needs chromium"]
fn the_bar_names_the_commit_that_is_being_read() {
    let mut browser = Browser::start();
    open(&mut browser, &log_page(), DESKTOP, true);
    assert_eq!(browser.evaluate("probes.isInSight(document.querySelector('.commits'))"), true);
    browser.evaluate("probes.displayed('.commit:last-of-type .added').at(-1).scrollIntoView({ block: 'center' })");
    let bar = browser.evaluate("document.elementFromPoint(innerWidth / 2, 15).closest('.bar').textContent");
    assert_eq!(bar, "1abcdef Change the md file Commits");
}
