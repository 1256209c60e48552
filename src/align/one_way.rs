//! An area in which lines were only inserted, or only deleted.
//!
//! Every line of its shorter side then stays as it is, whatever else would be alike. All that is left to choose is
//! which of several equal lines it became.

use super::score;
use super::task::Area;
use crate::engine::Match;
use crate::pair::{Pair, Side};
use crate::structure::{Region, Structure};

/// Choosing may look at this many lines for each that there is, and at so many more. Past that, the first choice stands.
const LOOKS_PER_LINE: usize = 16;
const FREE_LOOKS: usize = 1 << 20;

/// The runs of lines that stay, by their numbers. `None` unless one side's lines are a subsequence of the other's.
pub(super) fn kept_lines(area: &Area) -> Option<Vec<Match>> {
    let counts = area.lines.as_ref().map(|lines| lines.len());
    if counts.old == counts.new || counts.smaller() == 0 {
        return None;
    }
    let short = if counts.old < counts.new { Side::Old } else { Side::New };
    let search = PartnerSearch { area, short, long: short.other() };
    let earliest = search.earliest()?;
    let chosen = search.cleanest(&earliest, &search.latest()).unwrap_or(earliest);

    let mut runs = Vec::new();
    for (line, partner) in area.lines[short].clone().zip(chosen) {
        let start = Pair::from_fn(|side| if side == short { line } else { partner as usize });
        Match { start, len: 1 }.append_to(&mut runs);
    }
    Some(runs)
}

struct PartnerSearch<'a> {
    area: &'a Area<'a>,
    short: Side,
    long: Side,
}

/// A line of the long side that a line of the short side may have become, and the cheapest way to get there.
#[derive(Clone, Copy)]
struct Choice {
    line: u32,
    cost: u32,
    /// The choice for the line before.
    previous: u32,
}

impl PartnerSearch<'_> {
    fn are_equal(&self, short_line: usize, long_line: usize) -> bool {
        self.area.texts[self.short].line(short_line) == self.area.texts[self.long].line(long_line)
    }

    /// For each line of the short side, the first that it can have become.
    fn earliest(&self) -> Option<Vec<u32>> {
        let lines = &self.area.lines;
        let mut spare = lines[self.long].len() - lines[self.short].len();
        let mut next = lines[self.long].start;
        let mut partners = Vec::new();
        for line in lines[self.short].clone() {
            while !self.are_equal(line, next) {
                spare = spare.checked_sub(1)?;
                next += 1;
            }
            partners.push(next as u32);
            next += 1;
        }
        Some(partners)
    }

    /// For each line of the short side, the last that it can have become.
    fn latest(&self) -> Vec<u32> {
        let mut others = self.area.lines[self.long].clone().rev();
        let mut partners = Vec::new();
        for line in self.area.lines[self.short].clone().rev() {
            // `earliest` has shown that there is one.
            if let Some(partner) = others.find(|&other| self.are_equal(line, other)) {
                partners.push(partner as u32);
            }
        }
        partners.reverse();
        partners
    }

    /// The partners that leave the fewest runs of other lines, cut where a writer would cut them.
    fn cleanest(&self, earliest: &[u32], latest: &[u32]) -> Option<Vec<u32>> {
        let long_lines = &self.area.lines[self.long];
        let looks: usize = earliest.iter().zip(latest).map(|(first, last)| (last - first) as usize).sum();
        if looks > LOOKS_PER_LINE * long_lines.len() + FREE_LOOKS {
            return None;
        }
        // The way starts at a line before the text, and ends at one after it.
        let mut choices = vec![Choice { line: long_lines.start as u32 - 1, cost: 0, previous: 0 }];
        let mut previous_choices = 0..1;
        for (line, (&first, &last)) in self.area.lines[self.short].clone().zip(earliest.iter().zip(latest)) {
            let partners = (first..=last).filter(|&other| first == last || self.are_equal(line, other as usize));
            previous_choices = self.add_choices(&mut choices, previous_choices, partners);
        }
        let end = self.add_choices(&mut choices, previous_choices, [long_lines.end as u32]).start;

        let mut partners = vec![0; earliest.len()];
        let mut choice = choices[end];
        for partner in partners.iter_mut().rev() {
            choice = choices[choice.previous as usize];
            *partner = choice.line;
        }
        Some(partners)
    }

    /// Adds a choice for each of the ascending `partners` of one line, given the `previous_choices`, those for the line above.
    fn add_choices(
        &self,
        choices: &mut Vec<Choice>,
        mut previous_choices: std::ops::Range<usize>,
        partners: impl IntoIterator<Item = u32>,
    ) -> std::ops::Range<usize> {
        let text = self.area.texts[self.long];
        let first = choices.len();
        // The cheapest choice so far that other lines follow, with the cost of cutting there.
        let mut best_cut: Option<(u32, usize)> = None;
        for line in partners {
            while !previous_choices.is_empty() && choices[previous_choices.start].line + 1 < line {
                let earlier = choices[previous_choices.start];
                let cost = earlier.cost.saturating_add(cut_cost(text, earlier.line as usize + 1));
                if best_cut.is_none_or(|(best, _)| cost < best) {
                    best_cut = Some((cost, previous_choices.start));
                }
                previous_choices.start += 1;
            }
            let after_others = best_cut
                .map(|(cost, at)| (cost.saturating_add(score::RUN_OF_LINES + cut_cost(text, line as usize)), at));
            let adjacent =
                Some(previous_choices.start).filter(|&at| at < previous_choices.end && choices[at].line + 1 == line);
            let right_after = adjacent.map(|at| (choices[at].cost, at));
            if let Some((cost, previous)) = after_others.into_iter().chain(right_after).min() {
                choices.push(Choice { line, cost, previous: previous as u32 });
            }
        }
        first..choices.len()
    }
}

/// How odd it looks if a run of inserted or deleted lines starts or ends just before `line`.
fn cut_cost(text: &Structure, line: usize) -> u32 {
    /// More blank lines than this in a row are as good as the end of the text.
    const MAX_BLANK_LINES: usize = 4;
    let is_blank = |line: usize| text.shape(line).region == Region::Blank;
    let Some(next) = (line..=line + MAX_BLANK_LINES).find(|&line| !is_blank(line)) else { return 0 };
    let shape = text.shape(next);
    let mut cost = (text.indent(next) as u32).min(score::MAX_CUT_INDENT);
    if shape.closes(&text.text[text.body(next)]) {
        cost += score::CUT_BEFORE_CLOSER;
    }
    if shape.continues {
        cost += score::CUT_IN_STATEMENT;
    }
    if next > line {
        cost += score::CUT_BEFORE_BLANK_LINE;
    } else if !is_blank(line - 1) {
        cost += score::CUT_IN_PARAGRAPH;
    }
    cost
}
