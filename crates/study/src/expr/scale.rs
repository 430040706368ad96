//! The scores that show their working, as expressions call them.

use casebook_scores::summed::Summed;
use casebook_scores::{Worked, cam, impact, iss, marshall, til};

use super::Datum;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Scale {
    Impact(&'static impact::Model),
    Cam,
    Iss,
    Marshall,
    Summed(&'static Summed),
    Til,
}

impl Scale {
    /// Nothing for an answer that the scale lacks, as one from another version of the study might be.
    pub fn work(self, arguments: &[Option<Datum>]) -> Option<Worked<Datum>> {
        let at = |index: usize| arguments.get(index)?.as_ref();
        let (code, float, yes) = (|index| at(index)?.code(), |index| at(index)?.float(), |index| at(index)?.yes());
        let whole = |score: u32| Some(Datum::Number(score.into()));
        // A number stands for the code that is written like it.
        let words: Vec<Option<String>> =
            (0..arguments.len()).map(|it| code(it).map(str::to_owned).or(float(it).map(|n| n.to_string()))).collect();
        let words: Vec<Option<&str>> = words.iter().map(Option::as_deref).collect();
        Some(match self {
            Scale::Impact(model) => as_datum(model.probability(float(0), words.get(1..)?).ok()?, Datum::of_float),
            Scale::Cam => as_datum(cam::delirium(std::array::from_fn(yes)), |it| Some(Datum::YesNo(it))),
            Scale::Summed(scale) => as_datum(scale.score(&words).ok()?, whole),
            Scale::Iss => as_datum(iss::score(&std::array::from_fn(code)).ok()?, whole),
            Scale::Til => as_datum(til::score(&std::array::from_fn(code)).ok()?, whole),
            Scale::Marshall => {
                let scan = marshall::Scan {
                    evacuated: yes(0),
                    lesion_ml: float(1),
                    shift_mm: float(2),
                    cisterns_closed: yes(3),
                    any_pathology: yes(4),
                };
                as_datum(scan.class(), |class| Some(Datum::Code(class.into())))
            }
        })
    }
}

fn as_datum<T>(Worked { score, steps }: Worked<T>, datum: impl FnOnce(T) -> Option<Datum>) -> Worked<Datum> {
    Worked { score: score.and_then(datum), steps }
}
