//! A trial as data: its definition, the expression language, the schedule and the evaluation of forms.

mod case;
mod compile;
pub mod dictionary;
mod expr;
mod fact;
mod faults;
mod model;
mod place;
mod role;
mod source;
mod typed;
mod value;
pub mod view;
mod words;

pub use case::{Case, Likeness, Taking};
pub use fact::{Answer, Cell, Fact, FindingKey, Presence};
pub use faults::Faults;
pub use model::{Certification, Field, Form, Identifier, Privacy, Study, Viewer};
pub use place::{FieldKey, RecordKey, RepeatId, RowKey};
pub use role::Role;
pub use source::StudySource;
pub use typed::{InputError, read_day};
pub use value::{Input, MissingReason, PartialDate, Term, Time, Value};
pub use words::{format_day, format_time};
