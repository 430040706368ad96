//! An amendment can mark a field as identifying or as an age, or keep it from the public-use set. That holds for older
//! answers too.

use std::collections::HashMap;

use casebook_study::tabulation::Outline;
use casebook_study::{Case, Privacy, Study, Value, Viewer};

use super::Source;
use super::columns::OLDEST_AGE;

/// By form and then by field: its privacy, and whether it is public, in the newest version that has it.
pub struct Guard(HashMap<String, HashMap<String, (Privacy, bool)>>);

impl Guard {
    pub fn of(source: &Source) -> Self {
        let mut forms = HashMap::<_, HashMap<_, _>>::new();
        for form in source.versions.iter().flat_map(|study| study.laid_flat(&study.viewer(source.roles)).forms) {
            let fields = form.sections.iter().flat_map(|section| &section.fields);
            let own = fields.map(|field| (field.id.to_owned(), (field.privacy, field.public)));
            forms.entry(form.id.to_owned()).or_default().extend(own);
        }
        Guard(forms)
    }

    fn newest(&self, form: &str, field: &str) -> Option<(Privacy, bool)> {
        self.0.get(form)?.get(field).copied()
    }

    pub fn is_identifying(&self, form: &str, field: &str) -> bool {
        matches!(self.newest(form, field), Some((Privacy::Identifying(_), _)))
    }

    /// Of the public-use set.
    pub fn is_left_out(&self, form: &str, field: &str) -> bool {
        matches!(self.newest(form, field), Some((_, false)))
    }

    /// Whether this subject's answers tell more than the newest version lets a coded export tell. Their own version's
    /// rules may read them freely.
    pub fn is_exposed(&self, case: &Case, form: &str, field: &str) -> bool {
        let is_too_old = |it: &&Value| matches!(it, Value::Number { standard, .. } if *standard > OLDEST_AGE.into());
        match self.newest(form, field) {
            Some((Privacy::Identifying(_), _)) => {
                let own = case.study().form(form).and_then(|form| form.field(field));
                own.is_some_and(|own| !matches!(own.privacy, Privacy::Identifying(_)))
            }
            Some((Privacy::Age, _)) => case.answers_to(form, field).iter().any(is_too_old),
            _ => false,
        }
    }

    pub fn outline<'a>(&self, study: &'a Study, viewer: &Viewer) -> Outline<'a> {
        let mut outline = study.laid_flat(viewer);
        for form in &mut outline.forms {
            for field in form.sections.iter_mut().flat_map(|section| &mut section.fields) {
                (field.privacy, field.public) = self.newest(form.id, field.id).unwrap_or((field.privacy, field.public));
            }
        }
        outline
    }
}
