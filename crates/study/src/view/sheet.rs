//! A form in plain words, for paper and for looking back.

use std::collections::BTreeMap;

use serde::Serialize;
use ts_rs::TS;

use super::{FieldKind, FieldLayout, FieldState, FormLayout, FormState, Level, SectionLayout};
use crate::{FieldKey, RowKey};

#[derive(Clone, Debug, Serialize, TS)]
pub struct SheetSection {
    pub title: String,
    /// For a repeating group: its columns' headings. Each of its rows then has a line for each.
    pub columns: Vec<String>,
    /// A section that does not repeat has one.
    pub rows: Vec<SheetRow>,
}

#[derive(Clone, Debug, Serialize, TS)]
pub struct SheetRow {
    pub number: u32,
    pub struck: bool,
    pub lines: Vec<SheetLine>,
}

#[derive(Clone, Debug, Serialize, TS)]
pub struct SheetLine {
    pub key: FieldKey,
    pub label: String,
    /// With its unit, unless its column's heading has that.
    pub text: String,
    /// Its findings, each with any comment.
    pub notes: Vec<String>,
    pub identifying: bool,
    pub computed: bool,
}

impl FieldLayout {
    pub fn heading(&self) -> String {
        self.unit.as_ref().map_or(self.label.clone(), |unit| format!("{} ({unit})", self.label))
    }
}

impl FormState {
    pub fn sheet(&self, layout: &FormLayout) -> Vec<SheetSection> {
        let section = |section: &SectionLayout| {
            let lines = |row: Option<RowKey>, held: &BTreeMap<String, FieldState>| {
                let shown = section.fields.iter().filter(|field| row.is_some() || held.contains_key(&field.id));
                let key = |field: &FieldLayout| FieldKey {
                    record: self.record.clone(),
                    row: row.clone(),
                    field: field.id.clone(),
                };
                shown.map(|field| line(key(field), field, held.get(&field.id))).collect::<Vec<_>>()
            };
            let in_rows = self.rows.get(&section.id).into_iter().flatten().map(|row| SheetRow {
                number: row.number,
                struck: row.struck,
                lines: lines(Some(RowKey { group: section.id.clone(), id: row.id }), &row.fields),
            });
            let (columns, rows) = match section.rows {
                Some(_) => (section.fields.iter().map(FieldLayout::heading).collect(), in_rows.collect()),
                None => (Vec::new(), vec![SheetRow { number: 1, struck: false, lines: lines(None, &self.fields) }]),
            };
            SheetSection { title: section.title.clone(), columns, rows }
        };
        layout.sections.iter().map(section).filter(|it| it.rows.iter().any(|row| !row.lines.is_empty())).collect()
    }
}

fn line(key: FieldKey, field: &FieldLayout, state: Option<&FieldState>) -> SheetLine {
    let (mut text, mut notes) = (String::new(), Vec::new());
    if let Some(state) = state {
        let is_bare = field.kind == FieldKind::Number && key.row.is_none() && state.text.parse::<f64>().is_ok();
        text =
            field.unit.as_ref().filter(|_| is_bare).map_or(state.text.clone(), |unit| format!("{} {unit}", state.text));
        notes.extend(state.note.clone());
        let told = state.findings.iter().filter(|it| matches!(it.level, Level::Hard | Level::Soft | Level::Deviation));
        notes.extend(told.map(|it| {
            it.confirmed.as_ref().map_or(it.message.clone(), |why| format!("{} Comment: {why}", it.message))
        }));
    }
    SheetLine { key, label: field.label.clone(), text, notes, identifying: field.identifying, computed: field.computed }
}
