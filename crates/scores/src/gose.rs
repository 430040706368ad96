//! The Extended Glasgow Outcome Scale, from the answers of its structured interview (Wilson 1998).
//!
//! No two sections share a question, so each is worked out alone over every way of filling its blanks.

use std::ops::Range;

use crate::BadCode;
use crate::code::{YES_NO, possible};

pub const QUESTIONS: [&str; 20] = [
    "dead", "q1", "q2a", "q2b", "q2c", "q3a", "q3b", "q4a", "q4b", "q5a", "q5b", "q5c", "q6a", "q6b", "q6c", "q7a",
    "q7b", "q7c", "q8a", "q8b",
];

/// The names of scores 1 to 8.
pub const CATEGORIES: [&str; 8] = [
    "Dead",
    "Vegetative state",
    "Lower severe disability",
    "Upper severe disability",
    "Lower moderate disability",
    "Upper moderate disability",
    "Lower good recovery",
    "Upper good recovery",
];

const BEST: u8 = 8;

/// What the answers so far allow. Questions are given as indices into [`QUESTIONS`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rating {
    pub lowest: u8,
    pub highest: u8,
    /// The answers that set `highest`. None does while it is 8.
    pub set_by: Vec<usize>,
    /// The blanks that could still change the score.
    pub lacking: Vec<usize>,
    /// What the assessor should look at again, as sentences.
    pub flags: Vec<String>,
}

impl Rating {
    /// The score, once every way of filling the blanks gives the same one.
    pub fn score(&self) -> Option<u8> {
        (self.lowest == self.highest).then_some(self.lowest)
    }
}

/// The codes that answer a question, or none if there is no such question.
pub fn codes(index: usize) -> &'static [&'static str] {
    match QUESTIONS.get(index).copied() {
        Some("q5b") => &["reduced", "unable"],
        Some("q6b") => &["bit_less", "much_less", "unable"],
        Some("q7b") => &["occasional", "frequent", "constant"],
        Some(_) => &YES_NO,
        None => &[],
    }
}

/// Rates the answers, given in the order of [`QUESTIONS`].
pub fn score(answers: &[Option<&str>; 20]) -> Result<Rating, BadCode> {
    let choices = (0..QUESTIONS.len())
        .map(|index| possible(QUESTIONS[index], codes(index), answers[index]))
        .collect::<Result<Vec<_>, _>>()?;
    let outcomes = SECTIONS.each_ref().map(|section| section.outcomes(&choices));
    let best_of = |outcomes: &[Outcome]| outcomes.iter().map(|outcome| outcome.score).max().unwrap_or(BEST);
    let lowest = outcomes.iter().flatten().map(|outcome| outcome.score).min().unwrap_or(BEST);
    let highest = outcomes.iter().map(|outcomes| best_of(outcomes)).min().unwrap_or(BEST);

    let mut rating = Rating { lowest, highest, set_by: Vec::new(), lacking: Vec::new(), flags: flags(answers) };
    for (section, outcomes) in SECTIONS.iter().zip(&outcomes) {
        if highest < BEST && best_of(outcomes) == highest {
            rating.set_by.extend(section.questions.clone().filter(|&index| answers[index].is_some()));
        }
        let open = section.questions.clone().enumerate().filter(|&(place, _)| can_decide(outcomes, place, highest));
        rating.lacking.extend(open.map(|(_, index)| index));
    }
    Ok(rating)
}

/// A section's first question finds a limitation, the next may grade it, and the last may date it before the injury.
struct Section {
    questions: Range<usize>,
    limited_when: &'static str,
    /// One score, or one for each code of the second question.
    gives: &'static [u8],
    discount: Option<Discount>,
}

struct Discount {
    when: &'static str,
    flag: &'static str,
}

/// One way of answering all of a section's questions.
struct Outcome {
    answers: Vec<&'static str>,
    score: u8,
}

const SECTIONS: [Section; 9] = [
    Section { questions: 0..1, limited_when: "yes", gives: &[1], discount: None },
    Section { questions: 1..2, limited_when: "no", gives: &[2], discount: None },
    Section {
        questions: 2..5,
        limited_when: "yes",
        gives: &[3, 4],
        discount: Some(Discount {
            when: "yes",
            flag: "The need for help at home is not counted, because help was needed before the injury.",
        }),
    },
    Section {
        questions: 5..7,
        limited_when: "no",
        gives: &[4],
        discount: Some(Discount {
            when: "no",
            flag: "Being unable to shop unaided is not counted, because it was the same before the injury.",
        }),
    },
    Section {
        questions: 7..9,
        limited_when: "no",
        gives: &[4],
        discount: Some(Discount {
            when: "no",
            flag: "Being unable to travel unaided is not counted, because it was the same before the injury.",
        }),
    },
    Section {
        questions: 9..12,
        limited_when: "no",
        gives: &[6, 5],
        discount: Some(Discount {
            when: "no",
            flag: "The limit on work is not counted, because the subject neither worked nor sought work before the injury.",
        }),
    },
    Section {
        questions: 12..15,
        limited_when: "no",
        gives: &[7, 6, 5],
        discount: Some(Discount {
            when: "no",
            flag: "The limit on social life is not counted, because the subject did not take part before the injury.",
        }),
    },
    Section {
        questions: 15..18,
        limited_when: "yes",
        gives: &[7, 6, 5],
        discount: Some(Discount {
            when: "yes",
            flag: "The strain on relationships is not counted, because the same problems were there before the injury.",
        }),
    },
    Section {
        questions: 18..20,
        limited_when: "yes",
        gives: &[7],
        discount: Some(Discount {
            when: "yes",
            flag: "The other symptoms are not counted, because the same problems were there before the injury.",
        }),
    },
];

impl Section {
    fn outcomes(&self, choices: &[&'static [&'static str]]) -> Vec<Outcome> {
        let mut fillings = vec![Vec::new()];
        for codes in &choices[self.questions.clone()] {
            fillings = fillings
                .iter()
                .flat_map(|start| codes.iter().map(move |code| [start.as_slice(), &[*code]].concat()))
                .collect();
        }
        fillings.into_iter().map(|answers| Outcome { score: self.score(&answers), answers }).collect()
    }

    fn score(&self, answers: &[&str]) -> u8 {
        let discounted = self.discount.as_ref().is_some_and(|discount| answers.last() == Some(&discount.when));
        if answers[0] != self.limited_when || discounted {
            return BEST;
        }
        match self.gives {
            [only] => *only,
            graded => {
                let mut degrees = codes(self.questions.start + 1).iter().zip(graded);
                degrees.find(|(code, _)| **code == answers[1]).map_or(BEST, |(_, score)| *score)
            }
        }
    }
}

/// Whether changing the answer at `place`, and no other, can move the score somewhere under `highest`.
fn can_decide(outcomes: &[Outcome], place: usize, highest: u8) -> bool {
    let agree_elsewhere = |a: &Outcome, b: &Outcome| {
        a.answers.iter().zip(&b.answers).enumerate().all(|(at, (a, b))| at == place || a == b)
    };
    outcomes.iter().any(|a| outcomes.iter().any(|b| a.score < b.score.min(highest) && agree_elsewhere(a, b)))
}

fn flags(answers: &[Option<&str>; 20]) -> Vec<String> {
    let yes =
        |question| QUESTIONS.iter().zip(answers).any(|(name, answer)| *name == question && *answer == Some("yes"));
    if yes("dead") {
        return Vec::new();
    }
    let discounted = SECTIONS.iter().filter_map(|section| {
        let discount = section.discount.as_ref()?;
        let limited = answers[section.questions.start] == Some(section.limited_when);
        (limited && answers[section.questions.end - 1] == Some(discount.when)).then(|| discount.flag.to_owned())
    });
    let at_odds = [("q3a", "shops unaided"), ("q4a", "travels unaided"), ("q5a", "works as before")]
        .into_iter()
        .filter(|(question, _)| yes("q2a") && yes(question))
        .map(|(_, ability)| format!("The subject needs daily help at home, yet {ability}. Check both answers."));
    discounted.chain(at_odds).collect()
}
