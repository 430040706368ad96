//! A trial as data: its definition, the expression language, the schedule and the evaluation of forms.

pub mod dictionary;
mod fact;
mod place;
mod role;
mod value;
pub mod view;

pub use fact::{Answer, Cell, Fact, Presence};
pub use place::{FieldKey, RecordKey, RepeatId, RowKey};
pub use role::Role;
pub use value::{Input, MissingReason, PartialDate, Term, Time, Value};
