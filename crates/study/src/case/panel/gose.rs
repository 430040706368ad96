//! The GOS-E as the interview stands: the scores still possible, and the answers that matter.

use casebook_scores::gose::CATEGORIES;

use crate::Case;
use crate::case::evaluate::Scope;
use crate::case::sheet::Spot;
use crate::expr::{Expr, gose_rating};
use crate::view::{FieldName, GosePanel};

impl Case {
    pub(super) fn gose_panel(&self, record: usize, score: usize, final_rating: Option<usize>) -> Option<GosePanel> {
        let form = self.form_of(record);
        let scope = Scope::of(Spot::record(record));
        let answers = self.study.rules[form.fields[score].compute?.0].expr.operands();
        let rating = gose_rating(&mut answers.iter().map(|answer| self.evaluate(answer, &scope)))?;
        // A follow-up question is not named until its lead has been answered and it is on the form.
        let names = |questions: &[usize]| {
            let asked = questions.iter().filter_map(|question| match answers.get(*question)? {
                Expr::Field(reference) => self.follow(*reference, &scope).filter(|(it, spot)| self.is_shown(it, *spot)),
                _ => None,
            });
            asked.map(|(field, _)| FieldName { field: field.id.clone(), label: field.label.clone() }).collect()
        };
        let own_rating = final_rating.and_then(|field| self.part(record, field)?.code()?.parse().ok());
        Some(GosePanel {
            lowest: rating.lowest,
            highest: rating.highest,
            categories: CATEGORIES.map(str::to_owned).into(),
            set_by: names(&rating.set_by),
            lacking: names(&rating.lacking),
            overridden: own_rating.filter(|own| Some(*own) != rating.score()),
            flags: rating.flags,
            contact_sheet: self
                .study
                .subject
                .contact_sheet
                .filter(|slot| self.reads_slot(*slot))
                .map(|slot| self.key(slot)),
            contact_log: form.beside.filter(|slot| self.reads_slot(*slot)).map(|slot| self.key(slot)),
        })
    }
}
