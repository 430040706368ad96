//! Addresses within one subject's casebook: a filled-in form, a row of it, a field of either.

use serde::{Deserialize, Serialize};
use ts_rs::TS;
use uuid::Uuid;

/// Names one repeat of a form or one row. It is random, so that rows added on two devices never collide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS)]
pub struct RepeatId(#[ts(type = "string")] pub Uuid);

/// One form at one visit. A repeating form also names its repeat.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct RecordKey {
    pub form: String,
    pub visit: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional = nullable)]
    pub repeat: Option<RepeatId>,
}

/// One row of a form's repeating group.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct RowKey {
    pub group: String,
    pub id: RepeatId,
}

/// The place of one value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct FieldKey {
    pub record: RecordKey,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional = nullable)]
    pub row: Option<RowKey>,
    pub field: String,
}

/// A form, one of its rows, or a field of either.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct Place {
    pub record: RecordKey,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional = nullable)]
    pub row: Option<RowKey>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional = nullable)]
    pub field: Option<String>,
}

impl FieldKey {
    /// Its visit, form, repeat, group, row and field, for a table.
    pub fn columns(&self) -> [String; 6] {
        let FieldKey { record: RecordKey { form, visit, repeat }, row, field } = self.clone();
        let (group, row) = row.map(|row| (row.group, row.id.0.to_string())).unwrap_or_default();
        [visit, form, repeat.map(|it| it.0.to_string()).unwrap_or_default(), group, row, field]
    }
}

impl Place {
    pub fn key(&self) -> Option<FieldKey> {
        Some(FieldKey { record: self.record.clone(), row: self.row.clone(), field: self.field.clone()? })
    }
}

impl From<FieldKey> for Place {
    fn from(FieldKey { record, row, field }: FieldKey) -> Self {
        Place { record, row, field: Some(field) }
    }
}

impl From<RecordKey> for Place {
    fn from(record: RecordKey) -> Self {
        Place { record, row: None, field: None }
    }
}

/// `visit/form`, and any repeat in brackets.
impl std::fmt::Display for RecordKey {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.visit, self.form)?;
        self.repeat.map_or(Ok(()), |repeat| write!(f, "[{}]", repeat.0))
    }
}
