//! What a study says of its exports, and its outline for them.

use std::collections::{BTreeMap, HashSet};

use super::{FieldRef, Kind, Privacy, RuleId, Source, Study, TextFormat, Viewer, layout};
use crate::tabulation::{Coded, FormOutline, Outline, SectionOutline, Variable, VisitOutline};

#[derive(Debug, Default)]
pub(crate) struct Exports {
    pub subject_columns: Vec<FieldRef>,
    /// Who is in the public-use set.
    pub public_when: Option<RuleId>,
    /// Each a form, and one of its fields or all.
    pub left_out: Vec<(usize, Option<usize>)>,
    pub traits: Vec<(String, Trait)>,
    pub domains: Vec<Domain>,
}

/// Something that a neighbour could know of a subject.
#[derive(Debug)]
pub(crate) enum Trait {
    Rule(RuleId),
    Field(FieldRef),
}

/// An SDTM domain, and how its records are made.
#[derive(Debug)]
pub struct Domain {
    pub id: String,
    pub label: String,
    pub variables: Vec<DomainVariable>,
    /// It has a record for each deviation that stands.
    pub(crate) deviations: bool,
    pub(crate) mappings: Vec<Mapping>,
}

#[derive(Debug)]
pub struct DomainVariable {
    pub name: String,
    pub label: String,
    pub number: bool,
}

#[derive(Debug)]
pub(crate) struct Mapping {
    /// A form, and any group of it. With none, there is one record for the subject.
    pub each: Option<(usize, Option<usize>)>,
    pub when: Option<RuleId>,
    pub values: Vec<Mapped>,
    /// With any, there is a record for each that has a result.
    pub findings: Vec<MappedFinding>,
}

#[derive(Debug)]
pub(crate) struct Mapped {
    pub variable: String,
    /// The first that is known counts.
    pub rules: Vec<RuleId>,
    pub codes: BTreeMap<String, String>,
}

#[derive(Debug)]
pub(crate) struct MappedFinding {
    pub field: usize,
    pub code: String,
    pub name: String,
    pub unit: Option<String>,
}

impl Study {
    pub fn domains(&self) -> &[Domain] {
        &self.exports.domains
    }

    /// Every rule that rests on one of these fields, each of which is given by its form's id and its own.
    pub(crate) fn resting_on(&self, withheld: &dyn Fn(&str, &str) -> bool) -> HashSet<RuleId> {
        let is_withheld = |source: &Source| matches!(source, Source::Field(at) if withheld(&self.forms[at.form].id, &self.field(*at).id));
        let reached = self.dependents.iter().filter(|(source, _)| is_withheld(source));
        reached.flat_map(|(_, rules)| rules).map(|(rule, _)| *rule).collect()
    }

    /// Whether the viewer reads all that decides who is in the public-use set, and who in it stands out.
    pub fn lets_publish(&self, viewer: &Viewer) -> bool {
        let reads = |rule: &RuleId| viewer.read.covers(self.rules[rule.0].classes);
        !viewer.blinded
            && self.exports.public_when.iter().all(reads)
            && self.exports.traits.iter().all(|(_, it)| match it {
                Trait::Rule(rule) => reads(rule),
                Trait::Field(_) => true,
            })
    }

    /// The form and field of each column of the table of subjects: those that the study names, and then its derived
    /// outcomes.
    pub fn subject_columns(&self) -> Vec<(&str, &str)> {
        let named = self.exports.subject_columns.iter().map(|at| (&self.forms[at.form], self.field(*at)));
        let derived = self.forms.iter().filter(|form| form.is_derived() && self.is_single(form)).flat_map(|form| {
            form.fields.iter().filter(|field| field.is_laid_out() && field.group.is_none()).map(move |it| (form, it))
        });
        named.chain(derived).map(|(form, field)| (form.id.as_str(), field.id.as_str())).collect()
    }

    pub fn laid_flat(&self, viewer: &Viewer) -> Outline<'_> {
        let read = || self.forms.iter().enumerate().filter(|(_, form)| viewer.read.has(form.class_index));
        let visits = self.visits.iter().enumerate().map(|(index, visit)| VisitOutline {
            id: &visit.id,
            title: &visit.title,
            unscheduled: visit.unscheduled,
            log: index == self.log_visit(),
            forms: read()
                .filter_map(|(_, form)| Some((form.id.as_str(), &self.slots[form.slots[index]?])))
                .map(|(id, slot)| (id, slot.required && slot.when.is_none()))
                .collect(),
        });
        let unblinding = self.classes.iter().filter(|it| it.unblinding && it.twin_of.is_none() && viewer.reads(&it.id));
        Outline {
            visits: visits.filter(|visit| !visit.forms.is_empty()).collect(),
            forms: read().map(|(index, _)| self.form_outline(index)).collect(),
            unblinding: unblinding.map(|class| class.id.as_str()).collect(),
        }
    }

    fn form_outline(&self, index: usize) -> FormOutline<'_> {
        let form = &self.forms[index];
        let sections = form.sections.iter().map(|section| SectionOutline {
            id: &section.id,
            title: &section.title,
            rows: section.rows.as_deref(),
            hourly: form.is_hourly(&section.id),
            asked: section.asked.as_deref(),
            fields: section.fields.clone().map(|field| self.variable(FieldRef { form: index, field })).collect(),
        });
        FormOutline {
            id: &form.id,
            title: &form.title,
            class: &form.class,
            number: form.number.as_deref(),
            repeat: form.repeat.as_ref().map(|repeat| repeat.noun.as_str()),
            recurs: form.all_slots().any(|slot| self.slot_repeats(slot)),
            derived: form.is_derived(),
            sections: sections.collect(),
        }
    }

    fn variable(&self, at: FieldRef) -> Variable<'_> {
        let field = self.field(at);
        let mut variable = Variable {
            id: &field.id,
            label: &field.label,
            help: field.help.as_deref(),
            kind: layout::kind(&field.kind),
            class: &field.class,
            privacy: field.privacy,
            units: Vec::new(),
            whole: false,
            hard: [None; 2],
            soft: [None; 2],
            codes: Vec::new(),
            missing: &field.missing,
            asked: field.asked.as_deref(),
            formula: field.formula.as_deref(),
            format: None,
            graded: None,
            partial: false,
            required: field.required,
            retired: field.retired,
            released: field.released,
            internal: !field.is_laid_out(),
            public: self.is_public(at),
        };
        match &field.kind {
            Kind::Number(quantity) => {
                variable.units = quantity.units();
                variable.whole = quantity.whole && field.is_typed();
                [variable.hard, variable.soft] = [quantity.hard, quantity.soft].map(|it| [it.min, it.max]);
            }
            Kind::Duration => variable.units.push("min"),
            Kind::Choice(list) | Kind::Choices(list) => {
                let codes = list.0.iter().map(|it| Coded { code: &it.code, label: &it.label, retired: it.retired });
                variable.codes = codes.collect();
            }
            Kind::Date(timing) | Kind::Time(timing) => {
                variable.partial = timing.partial || field.privacy == Privacy::Historical
            }
            Kind::Grade { term } => variable.graded = Some(&self.forms[at.form].fields[*term].id),
            Kind::Text(format) => {
                variable.format = format.map(|format| match format {
                    TextFormat::Name => "name",
                    TextFormat::Phone => "phone",
                    TextFormat::Email => "email",
                    TextFormat::Code | TextFormat::Verbatim => "code",
                    TextFormat::Clock => "clock",
                })
            }
            Kind::YesNo | Kind::LongText | Kind::Term => {}
        }
        variable
    }
}
