//! The way in to the models: from file pairs to tokens, past the size limit, and back to a script.

use super::copies::ShiftShape;
use super::costs::Prices;
use super::meter::Meter;
use super::solution::Solution;
use super::solve::{self, Problem};
use super::{Copies, Costs, Distance, Model, Step, Tally, Verdict, exact, price, within};
use crate::align::{Alignment, Strand};
use crate::compare::{judged, structures, tokenize};
use crate::distance::rounded;
use crate::engine::Dense;
use crate::engine::{Kind, Track};
use crate::pair::{Pair, Side};
use crate::script::build::{self, Fidelity};
use crate::text::lines;
use crate::token::{Lexer, Tokens};
use crate::{Error, FilePair, Options, Script, Unit};

/// A model with its settings. Start from [`Query::new`] and set fields.
///
/// Each file pair is measured by itself, and the distances are added up.
#[derive(Clone)]
#[non_exhaustive]
pub struct Query<'a> {
    /// The model.
    pub model: Model,
    /// The unit, and the differences to ignore. By [`Unit::Char`], white space counts like any character.
    pub options: Options,
    /// Costs other than the default ones.
    pub costs: Costs,
    /// The sources of copies. By default it is the old text.
    pub copies: Copies,
    /// Input that would take more steps than this is refused before any large allocation.
    pub max_steps: f64,
    /// Told now and then what share of the work is done, from 0 to 1.
    pub progress: Option<&'a dyn Fn(f64)>,
}

impl Query<'_> {
    /// Ten to thirty seconds, and half a gigabyte.
    pub const DEFAULT_MAX_STEPS: f64 = 4e9;

    /// A query by word, with unit costs.
    pub fn new(model: Model) -> Self {
        let (options, costs, copies) = Default::default();
        Query { model, options, costs, copies, max_steps: Query::DEFAULT_MAX_STEPS, progress: None }
    }

    /// The distance alone, in linear space where the model allows.
    ///
    /// # Errors
    /// If a cost does not apply to the model, a file is binary, or the input is too large.
    pub fn distance(&self, pairs: &[FilePair]) -> Result<Distance, Error> {
        let tokens = self.tokens(pairs)?;
        let prices = self.prices()?;
        let meter = self.admit(pairs, &tokens, &prices, false)?;
        let measure = |file: usize| {
            let problem = self.problem(&tokens, prices, file);
            let cost = problem.cost(&meter);
            Distance { model: self.model, cost, lower_bound: problem.lower_bound(cost), operations: Vec::new() }
        };
        Ok(Distance::total(self.model, &(0..pairs.len()).map(measure).collect::<Vec<_>>()))
    }

    /// A script that achieves the distance, which [`Script::distance`] reports.
    ///
    /// # Errors
    /// As for [`Query::distance`], and if the distance is infinite.
    pub fn script<'a>(&self, pairs: &'a [FilePair<'a>]) -> Result<Script<'a>, Error> {
        let tokens = self.tokens(pairs)?;
        let prices = self.prices()?;
        let meter = self.admit(pairs, &tokens, &prices, true)?;
        let mut alignment = Alignment::default();
        let mut distances = Vec::new();
        for (file, pair) in pairs.iter().enumerate() {
            let problem = self.problem(&tokens, prices, file);
            let cause = "the distance is inf: deleting blocks of the old text cannot give the new one; block-delete can insert too";
            let solution = problem.solve(&meter).ok_or_else(|| Error::NoScript { files: pair.names(), cause })?;
            let operations = price::operations(&solution, problem.lengths(), &prices);
            let cost = operations.iter().map(|tally: &Tally| tally.cost).sum();
            let distance = Distance { model: self.model, cost, lower_bound: problem.lower_bound(cost), operations };
            distances.push(Distance::total(self.model, &[distance]));
            place(solution, &tokens, file, &mut alignment);
        }
        let mut script =
            build::script(pairs, structures(pairs), alignment, &self.options, Fidelity::Literal(tokens.lexer));
        script.distances = distances;
        Ok(judged(script))
    }

    /// Searches for the true optimum of a model whose answer is otherwise an upper bound.
    ///
    /// A step may move or delete text that earlier steps brought together.
    ///
    /// # Errors
    /// As for [`Query::distance`], and if the model [is exact](Model::is_exact) already.
    pub fn exact(&self, pair: &FilePair) -> Result<(Distance, Vec<Step>), Error> {
        if self.model.is_exact() {
            return Err(Error::InvalidQuery(format!("model {} is exact without a search", self.model)));
        }
        let tokens = self.tokens(std::slice::from_ref(pair))?;
        let problem = self.problem(&tokens, self.prices()?, 0);
        let Pair { old, new } = problem.lengths();
        let refusal = |steps: f64| {
            let task = "an exact search".into();
            let advice = "the model alone gives an upper and a lower bound";
            Error::TooManySteps { files: pair.names(), task, tokens: [old, new], steps, limit: self.max_steps, advice }
        };
        if old.max(new) > exact::MAX_TOKENS {
            let cause = format!(
                "{old} by {new} tokens are too large for an exact search, whose limit is {}",
                exact::MAX_TOKENS
            );
            return Err(Error::InvalidQuery(format!(
                "{}: {cause}; the model alone gives an upper and a lower bound",
                pair.names()
            )));
        }
        let worst_case = exact::worst_case(&problem);
        if worst_case > self.max_steps {
            return Err(refusal(worst_case));
        }
        let spelling = |symbol: &u32| {
            let place = |side: Side| {
                Some(tokens.text(side, problem.dense.symbols[side].iter().position(|known| known == symbol)?))
            };
            let text = place(Side::Old).or_else(|| place(Side::New)).unwrap_or_default();
            if self.options.unit == Unit::Line { lines::without_newline(text) } else { text }
        };
        let separator = match self.options.unit {
            Unit::Word => " ",
            Unit::Line => "¶",
            Unit::Char => "",
        };
        let spell = |symbols: &[u32]| symbols.iter().map(spelling).collect::<Vec<_>>().join(separator.as_bytes());
        let steps = exact::steps(&problem, &Meter::new(self.max_steps, self.progress), &spell)
            .map_err(|_| refusal(2.0 * self.max_steps))?;
        let cost = rounded(steps.iter().map(|step| step.cost).sum());
        let operations =
            steps.iter().map(|step| Tally { operation: step.operation, count: 1, cost: step.cost }).collect();
        Ok((Distance::total(self.model, &[Distance { model: self.model, cost, lower_bound: cost, operations }]), steps))
    }

    /// Whether `edits` Levenshtein operations and `moves` block moves suffice. The model and its costs play no part.
    ///
    /// # Errors
    /// If a file is binary or too large to read.
    pub fn within(&self, pair: &FilePair, edits: usize, moves: usize) -> Result<Verdict, Error> {
        let tokens = self.tokens(std::slice::from_ref(pair))?;
        Ok(within::decide(&Dense::new(symbols(&tokens, 0)), edits, moves, self.max_steps, self.progress))
    }

    fn prices(&self) -> Result<Prices, Error> {
        Prices::new(self.model, &self.costs, self.copies)
    }

    fn tokens<'a>(&self, pairs: &'a [FilePair<'a>]) -> Result<Tokens<'a>, Error> {
        if let Some(pair) = pairs.iter().find(|pair| pair.is_binary() && pair.bytes_differ()) {
            return Err(Error::NoScript {
                files: pair.names(),
                cause: "binary files have no edit distance, unless they are read as text",
            });
        }
        let lexer = match self.options.unit {
            Unit::Word => Lexer::Words,
            Unit::Line => Lexer::Lines,
            Unit::Char => Lexer::Graphemes,
        };
        tokenize(pairs, lexer, &self.options)
    }

    /// Refuses input that is too large, and otherwise gives the meter for its work.
    fn admit(
        &self,
        pairs: &[FilePair],
        tokens: &Tokens,
        prices: &Prices,
        wants_script: bool,
    ) -> Result<Meter<'_>, Error> {
        let mut total = 0.0;
        for (file, pair) in pairs.iter().enumerate() {
            let (steps, memory) = solve::work(self.model, prices, symbols(tokens, file), wants_script);
            total += steps;
            if total.max(memory) > self.max_steps {
                let advice = "compare by a larger unit, or use block-move or block-move-delete, which take any size";
                let Pair { old, new } = symbols(tokens, file).map(<[u32]>::len);
                let task = format!("model {}", self.model);
                return Err(Error::TooManySteps {
                    files: pair.names(),
                    task,
                    tokens: [old, new],
                    steps: total.max(memory),
                    limit: self.max_steps,
                    advice,
                });
            }
        }
        Ok(Meter::new(total, self.progress))
    }

    fn problem(&self, tokens: &Tokens, prices: Prices, file: usize) -> Problem {
        let shapes = Pair::from_fn(|side| {
            let shifted = tokens.sides[side].files[file].clone().filter(|_| prices.copies.shifted);
            shifted.map(|token| ShiftShape::of(tokens.text(side, token))).collect()
        });
        Problem { model: self.model, prices, dense: Dense::new(symbols(tokens, file)), shapes }
    }
}

fn symbols<'a>(tokens: &'a Tokens, file: usize) -> Pair<&'a [u32]> {
    tokens.sides.as_ref().map(|sequence| &sequence.ids[sequence.files[file].clone()])
}

/// Adds the solution for one file to the alignment of all.
fn place(solution: Solution, tokens: &Tokens, file: usize, alignment: &mut Alignment) {
    let stay =
        Track { kind: Kind::Stay, span: symbols(tokens, file).map(|symbols| 0..symbols.len()), matches: solution.kept };
    alignment.stays.push(Strand::of_track(&stay, tokens, file));
    alignment.blocks.extend(solution.blocks.iter().map(|block| Strand::of_track(block, tokens, file)));
    alignment.coarse |= solution.coarse;
}
