//! A compiled study. Its parts refer to each other by index, and all of it is fixed once it is compiled.

mod access;
mod field;
mod form;
mod layout;
mod rule;
mod schedule;
mod study;

pub use access::Viewer;
pub(crate) use access::{Class, ClassSet, Grant};
pub(crate) use field::{Bounds, Check, Code, CodeList, Criterion, Kind, Quantity, TextFormat, Timing};
pub use field::{Field, Identifier, Privacy};
pub use form::Form;
pub(crate) use form::{DeadlineRule, DiveScreen, Repeat, Screen, Section};
pub(crate) use rule::{FieldRef, Home, Reach, Rule, RuleId, Source};
pub(crate) use schedule::{Due, LOG_VISIT, Slot, Step, Visit};
pub use study::Study;
pub(crate) use study::{ScreeningLog, Shown, StageRule, SubjectRules};
