//! The edit distances, against brute force and the papers' examples.

use blockdiff::model::{Model, Query, Verdict};
use blockdiff::{Unit, render};
use fastrand::Rng;
use insta::assert_snapshot;

use crate::brute_force::{self, Eighths};
use crate::invariants;
use crate::support::{Case, Scratch, assert_has, first, json, style, view, written};

fn query(model: Model) -> Query<'static> {
    let mut query = Query::new(model);
    query.options.unit = Unit::Char;
    query
}

fn random_case(rng: &mut Rng, max_len: usize) -> Case {
    let last_letter = rng.u8(b'b'..=b'd');
    let [old, new] =
        [(); 2].map(|()| (0..rng.usize(..=max_len)).map(|_| rng.u8(b'a'..=last_letter)).collect::<Vec<_>>());
    Case::of(old, new)
}

/// A query with unit or random costs for these keys, and the same costs for brute force.
fn priced(model: Model, keys: &'static str, rng: &mut Rng) -> (Query<'static>, Eighths) {
    let is_unit = rng.usize(..3) == 0;
    let price = |key: &'static str| {
        (
            key,
            if is_unit {
                8 * u64::from(!key.ends_with("each"))
            } else {
                rng.u64(..if key.ends_with("each") { 6 } else { 25 })
            },
        )
    };
    let costs: Vec<_> = keys.split(' ').map(price).collect();
    let mut query = query(model);
    query.costs = costs
        .iter()
        .map(|(key, cost)| format!("{key}={}", *cost as f64 / 8.0))
        .collect::<Vec<_>>()
        .join(",")
        .parse()
        .unwrap();
    (query, costs.into_iter().collect())
}

fn in_units(eighths: Option<u64>) -> f64 {
    eighths.map_or(f64::INFINITY, |eighths| eighths as f64 / 8.0)
}

/// The distance, after checking that a valid script achieves it.
fn achieved(query: &Query, case: &Case) -> f64 {
    let pairs = case.pairs();
    let cost = query.distance(&pairs).unwrap().cost;
    let Ok(script) = query.script(&pairs) else {
        assert_eq!(cost, f64::INFINITY);
        return cost;
    };
    invariants::check(&json(&script), &case.old, &case.new);
    assert_eq!(view(&script, &style(false, None, None)).is_empty(), case.old == case.new);
    assert_eq!(
        script.distance().unwrap().operations.iter().map(|tally| tally.cost).sum::<f64>(),
        cost,
        "{}",
        json(&script)
    );
    cost
}

#[test]
fn left_to_right_models_agree_with_their_definitions() {
    let models = [
        (Model::Indel, "insert delete", ""),
        (Model::Indel, "insert delete substitute", ""),
        (Model::BlockDeleteOnly, "block-delete block-delete-each", ""),
        (Model::BlockDelete, "insert block-delete block-delete-each", ""),
        (Model::Copy, "insert delete substitute block-delete block-delete-each copy copy-each", "external"),
        (Model::Copy, "insert delete block-delete copy copy-each", "internal"),
        (Model::Copy, "insert delete block-delete block-delete-each copy copy-each shift", "external,internal,shifted"),
        (Model::Copy, "insert delete block-delete copy shift", "internal,shifted"),
        (Model::Copy, "insert delete block-delete shift", "shifted"),
        (Model::CopyNested, "insert delete block-delete copy", "external,internal"),
        (Model::CopyNested, "insert delete substitute block-delete block-delete-each copy", "external"),
    ];
    let mut rng = Rng::with_seed(1);
    for (model, keys, copies) in models.into_iter().cycle().take(models.len() * 80) {
        let (mut query, costs) = priced(model, keys, &mut rng);
        query.copies = copies.parse().unwrap_or_default();
        let case = random_case(&mut rng, if model == Model::CopyNested { 7 } else { 14 });
        let expected =
            in_units(brute_force::by_definition(&case.old, &case.new, &costs, copies, model == Model::CopyNested));
        assert_eq!(
            achieved(&query, &case),
            expected,
            "{model} {copies} {costs:?} {:?}",
            [&case.old, &case.new].map(|text| text.escape_ascii().to_string())
        );
    }
}

#[test]
fn models_with_moves_agree_with_a_search_over_all_texts() {
    let models = [
        (Model::TokenMove, "insert delete move"),
        (Model::BlockDeleteTokenMove, "insert move block-delete block-delete-each"),
        (Model::BlockMove, "insert delete move"),
        (Model::BlockMoveDelete, "insert delete move block-delete block-delete-each"),
    ];
    let mut rng = Rng::with_seed(2);
    for (model, keys) in models.into_iter().cycle().take(models.len() * 100) {
        let ((query, costs), case) = (priced(model, keys, &mut rng), random_case(&mut rng, 5));
        let optimum = in_units(brute_force::by_search(
            &case.old,
            &case.new,
            &costs,
            matches!(model, Model::BlockMove | Model::BlockMoveDelete),
        ));
        let context =
            format!("{model} {costs:?} {:?}", [&case.old, &case.new].map(|text| text.escape_ascii().to_string()));
        let lower_bound = query.distance(&case.pairs()).unwrap().lower_bound;
        assert!((lower_bound..=achieved(&query, &case)).contains(&optimum), "{lower_bound} {optimum} {context}");
        if !model.is_exact() {
            let (distance, steps) = query.exact(&case.pairs()[0]).expect(&context);
            assert_eq!(distance.cost, optimum, "{context}");
            assert_eq!(steps.last().map_or(&case.old[..], |step| step.result.as_bytes()), case.new, "{context}");
        }
    }
}

#[test]
fn deleting_blocks_never_makes_the_greedy_worse() {
    let mut rng = Rng::with_seed(3);
    for case in std::iter::repeat_with(|| random_case(&mut rng, 60)).take(200) {
        assert!(achieved(&query(Model::BlockMoveDelete), &case) <= achieved(&query(Model::BlockMove), &case));
    }
}

#[test]
fn within_agrees_with_trying_every_operation() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..400 {
        let (case, edits, moves) = (random_case(&mut rng, 6), rng.usize(..=1), rng.usize(..=2));
        let expected = if brute_force::within(&case.old, &case.new, edits, moves) { Verdict::Yes } else { Verdict::No };
        assert_eq!(
            query(Model::BlockMove).within(&case.pairs()[0], edits, moves).unwrap(),
            expected,
            "{:?} {:?} {edits},{moves}",
            case.old,
            case.new
        );
    }
}

#[test]
fn within_settles_large_input_by_scripts_and_bounds() {
    let case = Case::named("pure-move");
    let verdict = |edits, moves| Query::new(Model::BlockMove).within(&case.pairs()[0], edits, moves).unwrap();
    assert_eq!([verdict(0, 1), verdict(0, 0), verdict(500, 0)], [Verdict::Yes, Verdict::No, Verdict::Yes]);
    let periodic = Case::of("ab".repeat(600), "ab".repeat(300) + &"aabb".repeat(150));
    assert_eq!(query(Model::BlockMove).within(&periodic.pairs()[0], 0, 110).unwrap(), Verdict::Unknown);
}

#[test]
fn the_papers_examples_come_out() {
    let examples = [
        (Model::BlockDeleteOnly, "bcxyabczfdlmefij", "abcdef", 4.0),
        (Model::BlockDelete, "bcxyabczfdlmefij", "abcdefg", 5.0),
        (Model::BlockDelete, "abcbcbcabcabcaa", "bcabcabcyabca", 4.0),
        (Model::BlockDeleteTokenMove, "abcbcbcabcabcaa", "bcabcabcyabca", 3.0),
        (Model::BlockMove, "cdeab", "abcde", 1.0),
    ];
    for (model, old, new, distance) in examples {
        assert_eq!(achieved(&query(model), &Case::of(old, new)), distance, "{model} {old}");
    }
}

#[test]
fn algorithm_4_is_not_optimal() {
    let (query, case) = (query(Model::BlockDeleteTokenMove), Case::of("abc", "cba"));
    assert_eq!((achieved(&query, &case), query.exact(&case.pairs()[0]).unwrap().0.cost), (3.0, 2.0));
    assert!(!query.distance(&case.pairs()).unwrap().is_exact());
    assert_eq!(query.exact(&Case::of("aabc", "cab").pairs()[0]).unwrap().0.cost, 2.0);
}

#[test]
fn the_greedy_stays_bounded_on_the_periodic_family() {
    for n in [1, 2, 5, 50, 5000] {
        let case = Case::of("ab".repeat(4 * n), "ab".repeat(2 * n) + &"ba".repeat(2 * n));
        assert!(achieved(&query(Model::BlockMove), &case) <= 2.0, "{n}");
    }
}

#[test]
fn the_search_solves_ten_distinct_tokens() {
    let reversed = Case::of("abcdefghij", "jihgfedcba");
    assert_eq!(query(Model::BlockMove).exact(&reversed.pairs()[0]).unwrap().0.cost, 6.0);
}

#[test]
fn every_model_serves_every_unit_and_renderer() {
    let case = Case::named("chinese");
    for (&model, unit) in Model::ALL
        .iter()
        .filter(|&&model| model != Model::BlockDeleteOnly)
        .flat_map(|model| crate::support::UNITS.map(|unit| (model, unit)))
    {
        let mut query = query(model);
        query.options.unit = unit;
        let (cost, pairs, style) = (achieved(&query, &case), case.pairs(), style(false, None, None));
        let script = query.script(&pairs).unwrap();
        let outputs = [
            written(|out| render::html(&script, &style, out)),
            written(|out| render::stat(&script, &style, out)),
            written(|out| render::side_by_side(first(&script), &style, out)),
        ];
        outputs.iter().for_each(|output| assert_has(output, &[&format!("{model} distance {cost}")]));
    }
}

#[test]
fn the_command_line_answers() {
    let questions = [
        "--model indel --cost insert=0.1 --distance a abcd",
        "--model block-delete-only --distance a b",
        "--model block-delete-only a b",
        "--model block-move cdeab abcde",
        "--model block-delete-token-move abc cba",
        "--model block-move-delete --exact abXYcdZe cdabe",
        "--model copy --copies internal,shifted abcd abcd-bcde-abcd",
        "--within 1,1 cdeab abcdx",
    ];
    let scratch = Scratch::new();
    assert_snapshot!(
        questions
            .map(|args| format!("$ {args}\n{}", scratch.blockdiff(&format!("--by char --strings {args}")).out))
            .join("\n")
    );
}

#[test]
fn bad_questions_get_clear_errors() {
    let scratch = Scratch::of(&Case::of("ab".repeat(60_000), "cb".repeat(60_000)));
    let errors = [
        ("--model indel --cost insert=-1", "negative"),
        ("--model indel --cost insert=nan", "must be a number"),
        ("--model indel --cost move=1", "does not apply to model indel"),
        ("--model indel --cost speed=1", "the keys are"),
        ("--model copy --cost shift=1", "does not apply"),
        ("--model indel --copies internal", "makes no copies"),
        ("--model copy-nested --copies shifted", "no shifted copies"),
        ("--model block-delete", "old and new: too large for model block-delete: 120000 by 120000 tokens"),
        ("--model indel --max-steps 1000", "--max-steps raises the limit"),
        ("--model block-move --exact", "too large for an exact search"),
        ("--model block-delete-only --strings --format json", "the distance is inf"),
        ("--within 1", "two whole numbers"),
        ("--distance", "--model"),
    ];
    errors
        .into_iter()
        .for_each(|(args, words)| scratch.blockdiff(&format!("--by char {args} old new")).fails_with(words));
}
