use std::collections::BTreeSet;

use casebook_scores::gose::{CATEGORIES, QUESTIONS, Rating, codes, score};

type Answers = [Option<&'static str>; 20];

const CASES: &str = include_str!("cases/gose.csv");

fn index(question: &str) -> usize {
    QUESTIONS.iter().position(|name| *name == question).unwrap()
}

fn names(indices: &[usize]) -> Vec<&'static str> {
    indices.iter().map(|&index| QUESTIONS[index]).collect()
}

/// A full recovery, but for `changes`, which read `q5a=no q5b=`.
fn rate(changes: &'static str) -> Rating {
    let mut answers: Answers = [None; 20];
    for pair in "dead=no q1=yes q2a=no q3a=yes q4a=yes q5a=yes q6a=yes q7a=no q8a=no"
        .split(' ')
        .chain(changes.split_whitespace())
    {
        let (question, code) = pair.split_once('=').unwrap();
        answers[index(question)] = (!code.is_empty()).then_some(code);
    }
    score(&answers).unwrap()
}

/// The published rules, written out for an interview with no blanks.
fn by_the_book(answers: &Answers) -> u8 {
    let [dead, q1, q2a, q2b, q2c, q3a, q3b, q4a, q4b, q5a, q5b, q5c, q6a, q6b, q6c, q7a, q7b, q7c, q8a, q8b] =
        answers.map(Option::unwrap);
    let home = q2a == "yes" && q2c == "no";
    let work = q5a == "no" && q5c == "yes";
    let social = q6a == "no" && q6c == "yes";
    let strain = q7a == "yes" && q7c == "no";
    let reached = [
        dead == "yes",
        q1 == "no",
        home && q2b == "yes",
        home || (q3a, q3b) == ("no", "yes") || (q4a, q4b) == ("no", "yes"),
        work && q5b == "unable" || social && q6b == "unable" || strain && q7b == "constant",
        work || social && q6b == "much_less" || strain && q7b == "frequent",
        social || strain || (q8a, q8b) == ("yes", "no"),
        true,
    ];
    (1..).zip(reached).find(|(_, reached)| *reached).unwrap().0
}

fn fillings(answers: Answers) -> Vec<Answers> {
    let Some(blank) = answers.iter().position(Option::is_none) else { return vec![answers] };
    codes(blank).iter().flat_map(|code| fillings(with(answers, blank, code))).collect()
}

fn with(mut answers: Answers, index: usize, code: &'static str) -> Answers {
    answers[index] = Some(code);
    answers
}

#[test]
fn every_worked_case_gets_its_score() {
    assert_eq!(CASES.lines().next().unwrap(), format!("{},expected_gose", QUESTIONS.join(",")));
    let rows = crate::rows(CASES);
    assert_eq!(rows.len(), 39);
    for row in rows {
        let rating = score(row[..20].try_into().unwrap()).unwrap();
        assert_eq!(rating.score(), row[20].map(|cell| cell.parse().unwrap()), "{row:?}");
    }
}

#[test]
fn the_range_and_the_lacking_answers_are_those_found_by_trying_every_filling() {
    let mut state = 1998_u64;
    let mut draw = |below: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % below
    };
    let mut ceilings = BTreeSet::new();
    for _ in 0..1500 {
        let mut answers: Answers = std::array::from_fn(|index| Some(codes(index)[draw(codes(index).len())]));
        // Even draws would leave few subjects alive and independent, where the later sections decide.
        for (question, code) in [("dead", "no"), ("q1", "yes"), ("q2a", "no"), ("q3a", "yes"), ("q4a", "yes")] {
            if draw(5) > 0 {
                answers[index(question)] = Some(code);
            }
        }
        for _ in 0..draw(8) {
            answers[draw(20)] = None;
        }
        let all = fillings(answers);
        let scores: BTreeSet<u8> = all.iter().map(by_the_book).collect();
        let decides = |blank: usize| {
            all.iter().any(|a| codes(blank).iter().any(|code| by_the_book(&with(*a, blank, code)) != by_the_book(a)))
        };
        let lacking: Vec<usize> = (0..20).filter(|&index| answers[index].is_none() && decides(index)).collect();

        let rating = score(&answers).unwrap();
        assert_eq!((Some(&rating.lowest), Some(&rating.highest)), (scores.first(), scores.last()), "{answers:?}");
        assert_eq!(rating.lacking, lacking, "{answers:?}");

        let only_those = std::array::from_fn(|index| answers[index].filter(|_| rating.set_by.contains(&index)));
        assert_eq!(score(&only_those).unwrap().highest, rating.highest, "{answers:?}");
        ceilings.insert(rating.highest);
    }
    assert_eq!(ceilings.len(), CATEGORIES.len());
}

#[test]
fn an_interview_not_yet_begun_allows_every_score() {
    let rating = score(&[None; 20]).unwrap();
    assert_eq!((rating.lowest, rating.highest, rating.score()), (1, 8, None));
    assert_eq!(names(&rating.lacking), QUESTIONS);
}

#[test]
fn the_score_is_traced_to_the_sections_that_give_it() {
    let rating = rate("q4a=no q4b=yes q8a=yes q8b=no");
    assert_eq!((rating.score(), names(&rating.set_by)), (Some(4), vec!["q4a", "q4b"]));
    assert_eq!(names(&rate("dead=yes q1=no").set_by), ["dead"]);
    assert!(rate("").set_by.is_empty());
}

#[test]
fn an_ungraded_limit_on_work_lies_between_five_and_six() {
    let rating = rate("q5a=no q5c=yes q8a=");
    assert_eq!((rating.lowest, rating.highest), (5, 6));
    assert_eq!((names(&rating.set_by), names(&rating.lacking)), (vec!["q5a", "q5c"], vec!["q5b"]));
}

#[test]
fn each_limitation_from_before_the_injury_is_discounted_and_flagged() {
    for (changes, subject) in [
        ("q2a=yes q2c=yes q3a= q4a= q5a=", "help at home"),
        ("q3a=no q3b=no", "shop"),
        ("q4a=no q4b=no", "travel"),
        ("q5a=no q5c=no", "work"),
        ("q6a=no q6c=no", "social life"),
        ("q7a=yes q7c=yes", "relationships"),
        ("q8a=yes q8b=yes", "symptoms"),
    ] {
        let rating = rate(changes);
        assert_eq!((rating.highest, rating.flags.len()), (8, 1), "{changes}");
        assert!(rating.flags[0].contains(subject), "{changes}");
    }
    assert!(rate("q3a=yes q3b=no q8a=yes q8b=no").flags.is_empty());
}

#[test]
fn help_at_home_is_flagged_beside_each_ability_that_makes_it_unlikely() {
    let flags = rate("q2a=yes q2b=no q2c=no q4a=no q4b=yes").flags;
    assert_eq!(flags.len(), 2);
    assert!(flags[0].contains("shops unaided") && flags[1].contains("works as before"));
    assert!(rate("q2a=yes q2b=no q2c=no dead=yes").flags.is_empty());
}

#[test]
fn a_code_of_another_question_is_refused_by_name() {
    let error = score(&with([None; 20], index("q5b"), "bit_less")).unwrap_err();
    assert_eq!(error.to_string(), "\"bit_less\" is not an answer to q5b; use one of: reduced, unable");
    assert!(codes(20).is_empty());
}
