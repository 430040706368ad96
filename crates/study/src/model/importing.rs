//! Where the values of a file can go.

use super::layout::{choices, kind};
use super::{Field, Kind, Privacy, Quantity, Series, Study, Viewer};
use crate::view::{Choice, FieldKind};
use crate::{FieldKey, InputError, RecordKey, Value, typed};

pub struct ImportTarget<'a> {
    /// A series' id, or `visit.form.field`.
    pub id: String,
    pub label: &'a str,
    /// Its visit and form, in words.
    pub place: Option<String>,
    pub imported_as: &'a [String],
    /// Its own first.
    pub units: Vec<&'a str>,
    pub series: Option<&'a Series>,
    pub field: Option<FieldTarget<'a>>,
}

pub struct FieldTarget<'a> {
    pub record: RecordKey,
    /// The rows that it is in.
    pub group: Option<&'a str>,
    pub field: &'a Field,
    pub kind: FieldKind,
}

impl Study {
    /// The series, and then the fields of each form that is filled in once a visit. An hourly grid is filled from series.
    pub fn import_targets(&self, viewer: &Viewer) -> Vec<ImportTarget<'_>> {
        let series = self.series.iter().filter(|series| viewer.write.has(series.class_index));
        let mut targets: Vec<_> = series
            .map(|series| ImportTarget {
                id: series.id.clone(),
                label: &series.label,
                place: None,
                imported_as: &series.imported_as,
                units: series.quantity.units(),
                series: Some(series),
                field: None,
            })
            .collect();
        for slot in (0..self.slots.len()).filter(|slot| !self.slot_repeats(*slot)) {
            let (form, record) = (self.form_at(slot), self.record_key(slot, None));
            let is_open = |field: &&Field| {
                let writes = viewer.write.has(form.class_index) && viewer.write.has(field.class_index);
                writes && field.is_typed() && !field.retired && !matches!(field.kind, Kind::Term | Kind::Grade { .. })
            };
            for field in form.fields.iter().filter(is_open) {
                let group = field.group.map(|group| form.sections[group].id.as_str());
                if group.is_none_or(|group| !form.is_hourly(group)) {
                    targets.push(ImportTarget {
                        id: format!("{}.{}.{}", record.visit, form.id, field.id),
                        label: &field.label,
                        place: Some(format!("{}, {}", form.title, self.visits[self.slots[slot].visit].title)),
                        imported_as: &field.imported_as,
                        units: field.kind.quantity().map(Quantity::units).unwrap_or_default(),
                        series: None,
                        field: Some(FieldTarget { record: record.clone(), group, field, kind: kind(&field.kind) }),
                    });
                }
            }
        }
        targets
    }

    /// Nothing where an import cannot make subjects.
    pub fn record_number(&self) -> Option<&FieldKey> {
        self.subject.record_number.as_ref()
    }
}

impl FieldTarget<'_> {
    pub fn choices(&self) -> Vec<Choice> {
        choices(self.field)
    }

    /// Whether a date that lacks its day, or a time that lacks its clock, will do.
    pub fn takes_partial(&self) -> bool {
        matches!(&self.field.kind, Kind::Date(timing) | Kind::Time(timing) if timing.partial)
    }

    /// It is a name, say, or a birth date, which may be from either century.
    pub fn is_private(&self) -> bool {
        !matches!(self.field.privacy, Privacy::Plain | Privacy::Verbatim)
    }

    /// Any answer but a date or a time, which files write in ways of their own.
    pub fn read(&self, text: &str) -> Result<Value, InputError> {
        let read = match &self.field.kind {
            Kind::YesNo => typed::yes_no(text),
            Kind::Choice(list) => typed::one_choice(list, text),
            Kind::Choices(list) => typed::typed_choices(list, text),
            Kind::Number(quantity) => quantity.read(text),
            Kind::Text(_) | Kind::LongText => typed::text(&self.field.kind, text),
            _ => Err(InputError::NoSuchField),
        };
        read.or_else(|error| self.field.missing_named(text).ok_or(error))
    }
}
