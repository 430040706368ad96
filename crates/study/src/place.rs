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
