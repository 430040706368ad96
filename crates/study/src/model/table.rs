//! The schedule as the protocol prints it: a row a form, a column a visit.

use super::{Form, Study};

impl Study {
    /// The heading row, and then each form with its mark at each visit: `X` required, `O` optional, `R` repeatable.
    pub fn schedule_table(&self) -> Vec<Vec<String>> {
        let visits: Vec<usize> = self.scheduled_visits().collect();
        let mark = |form: &Form, visit: usize| {
            let slot = &self.slots[form.slots[visit]?];
            let note = slot.note.as_ref().map(|note| format!(" ({note})")).unwrap_or_default();
            Some(format!("{}{}{note}", if slot.required { "X" } else { "O" }, if form.repeats() { " R" } else { "" }))
        };
        let headings = visits.iter().map(|visit| self.visits[*visit].title.clone());
        let mut table = vec![["Form".to_owned()].into_iter().chain(headings).collect()];
        for forms in self.rows(self.forms.iter()) {
            let marks: Vec<_> = visits.iter().map(|visit| forms.iter().find_map(|form| mark(form, *visit))).collect();
            if marks.iter().any(Option::is_some) {
                let Form { number, title, .. } = forms[0];
                let name = number.as_ref().map_or(title.clone(), |number| format!("{number} {title}"));
                table.push([name].into_iter().chain(marks.into_iter().map(Option::unwrap_or_default)).collect());
            }
        }
        table
    }

    /// Neither the log nor unscheduled.
    pub(crate) fn scheduled_visits(&self) -> impl Iterator<Item = usize> {
        (0..self.log_visit()).filter(|visit| !self.visits[*visit].unscheduled)
    }

    /// One file that is included under several classes, at different visits, is still one form of the protocol.
    pub(crate) fn rows<'a>(&self, forms: impl Iterator<Item = &'a Form>) -> Vec<Vec<&'a Form>> {
        let mut rows: Vec<Vec<&Form>> = Vec::new();
        for form in forms {
            let joins = |other: &&Form| {
                let apart = other.slots.iter().zip(&form.slots).all(|(a, b)| a.is_none() || b.is_none());
                other.file == form.file && other.title == form.title && apart
            };
            match rows.iter_mut().find(|row| row.iter().all(joins)) {
                Some(row) => row.push(form),
                None => rows.push(vec![form]),
            }
        }
        rows
    }
}
