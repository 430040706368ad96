//! Each version of the study as a `MetaDataVersion`. What ODM has no place for goes in aliases.

use std::collections::BTreeSet;

use casebook_study::Privacy;
use casebook_study::tabulation::{Coded, FormOutline, Outline, SectionOutline, Variable};
use casebook_study::view::FieldKind;

use super::{MISSING_LIST, STATUS_LIST, exported, items, study_oid, unit_ref, version_oid};
use crate::export::columns::reasons;
use crate::export::guard::Guard;
use crate::export::xml::Xml;
use crate::export::{Choices, Source};

/// `typed_in` has the units of the data, some of which a later version may no longer have.
pub fn write(xml: &mut Xml, source: &Source, guard: &Guard, choices: Choices, typed_in: &BTreeSet<String>) {
    let Some(newest) = source.versions.last() else { return };
    let outlines: Vec<_> =
        source.versions.iter().map(|it| exported(it, &it.viewer(source.roles), guard, choices)).collect();
    xml.open("Study", &[("OID", &study_oid(newest))]);
    xml.within("GlobalVariables", &[], |xml| {
        xml.words("StudyName", &[], &newest.short_title);
        xml.words("StudyDescription", &[], &newest.title);
        xml.words("ProtocolName", &[], &newest.id);
    });
    let defined = outlines.iter().flat_map(fields).flat_map(|(_, field)| field.units.iter().copied());
    xml.within("BasicDefinitions", &[], |xml| {
        for unit in defined.chain(typed_in.iter().map(String::as_str)).collect::<BTreeSet<_>>() {
            xml.within("MeasurementUnit", &[("OID", &format!("MU.{unit}")), ("Name", unit)], |xml| {
                text(xml, "Symbol", unit)
            });
        }
    });
    for (study, outline) in source.versions.iter().zip(&outlines) {
        xml.within("MetaDataVersion", &[("OID", &version_oid(study)), ("Name", &study.version)], |xml| {
            schedule(xml, outline, choices);
            outline.forms.iter().for_each(|form| form_def(xml, form));
            sections(outline).for_each(|(form, section)| group_def(xml, form, section));
            fields(outline).for_each(|(form, field)| item_defs(xml, form, field));
            code_lists(xml, outline);
            rules(xml, outline);
        });
    }
    xml.close();
}

fn sections<'a>(outline: &'a Outline) -> impl Iterator<Item = (&'a str, &'a SectionOutline<'a>)> {
    outline.forms.iter().flat_map(|form| form.sections.iter().map(|section| (form.id, section)))
}

fn fields<'a>(outline: &'a Outline) -> impl Iterator<Item = (&'a str, &'a Variable<'a>)> {
    sections(outline).flat_map(|(form, section)| section.fields.iter().map(move |field| (form, field)))
}

fn text(xml: &mut Xml, name: &'static str, words: &str) {
    xml.within(name, &[], |xml| xml.words("TranslatedText", &[("xml:lang", "en")], words));
}

/// One with no text is left out.
fn aliases(xml: &mut Xml, all: &[(&str, &str)]) {
    for (key, name) in all.iter().filter(|(_, name)| !name.is_empty()) {
        xml.empty("Alias", &[("Context", &format!("casebook:{key}")), ("Name", name)]);
    }
}

fn flag(is_set: bool) -> &'static str {
    if is_set { "true" } else { "" }
}

fn yes(yes: bool) -> &'static str {
    if yes { "Yes" } else { "No" }
}

fn oid_if(given: Option<&str>, oid: String) -> String {
    given.map(|_| oid).unwrap_or_default()
}

fn schedule(xml: &mut Xml, outline: &Outline, choices: Choices) {
    xml.within("Protocol", &[], |xml| {
        for (visit, order) in outline.visits.iter().zip(1_u32..) {
            let (oid, order) = (format!("SE.{}", visit.id), order.to_string());
            let mandatory = yes(!visit.unscheduled && visit.forms.iter().any(|(_, required)| *required));
            xml.empty("StudyEventRef", &[("StudyEventOID", &oid), ("OrderNumber", &order), ("Mandatory", mandatory)]);
        }
        let calendar = if choices.identifiers { "true" } else { "study-day" };
        aliases(xml, &[("calendar", calendar), ("unblinding", &outline.unblinding.join(" "))]);
    });
    for visit in &outline.visits {
        let kind = if visit.unscheduled {
            "Unscheduled"
        } else if visit.log {
            "Common"
        } else {
            "Scheduled"
        };
        let (oid, name) = (format!("SE.{}", visit.id), if visit.title.is_empty() { visit.id } else { visit.title });
        xml.open(
            "StudyEventDef",
            &[("OID", &oid), ("Name", name), ("Repeating", yes(visit.unscheduled)), ("Type", kind)],
        );
        for (form, required) in &visit.forms {
            xml.empty("FormRef", &[("FormOID", &format!("F.{form}")), ("Mandatory", yes(*required))]);
        }
        xml.close();
    }
}

fn form_def(xml: &mut Xml, form: &FormOutline) {
    let oid = format!("F.{}", form.id);
    xml.open("FormDef", &[("OID", &oid), ("Name", form.title), ("Repeating", yes(form.repeat.is_some()))]);
    for section in &form.sections {
        let (oid, asked) =
            (format!("IG.{}.{}", form.id, section.id), format!("COND.{}.SECTION.{}", form.id, section.id));
        let asked = ("CollectionExceptionConditionOID", &*oid_if(section.asked, asked));
        xml.empty("ItemGroupRef", &[("ItemGroupOID", &oid), ("Mandatory", "No"), asked]);
    }
    let [number, repeat] = [form.number, form.repeat].map(Option::unwrap_or_default);
    aliases(xml, &[("class", form.class), ("number", number), ("repeat", repeat)]);
    xml.close();
}

fn group_def(xml: &mut Xml, form: &str, section: &SectionOutline) {
    let oid = format!("IG.{form}.{}", section.id);
    xml.open("ItemGroupDef", &[("OID", &oid), ("Name", section.title), ("Repeating", yes(section.rows.is_some()))]);
    for field in &section.fields {
        let method = oid_if(field.formula, format!("M.{form}.{}", field.id));
        let asked = ("CollectionExceptionConditionOID", &*oid_if(field.asked, format!("COND.{form}.{}", field.id)));
        for (oid, _) in items(form, field) {
            xml.empty(
                "ItemRef",
                &[("ItemOID", &oid), ("Mandatory", yes(field.required)), ("MethodOID", &method), asked],
            );
        }
    }
    aliases(xml, &[("rows", section.rows.unwrap_or_default()), ("hourly", flag(section.hourly))]);
    xml.close();
}

fn item_defs(xml: &mut Xml, form: &str, field: &Variable) {
    let is_whole = !field.partial && field.formula.is_none();
    let (kind, data_type) = match field.kind {
        FieldKind::YesNo => ("yes_no", "boolean"),
        FieldKind::Choice => ("choice", "text"),
        FieldKind::Choices => ("choices", "boolean"),
        FieldKind::Number => ("number", if field.whole { "integer" } else { "float" }),
        FieldKind::Text => ("text", "text"),
        FieldKind::LongText => ("long_text", "text"),
        FieldKind::Date => ("date", if is_whole { "date" } else { "partialDate" }),
        FieldKind::Time => ("time", if is_whole { "datetime" } else { "partialDatetime" }),
        FieldKind::Duration => ("duration", "float"),
        FieldKind::Term => ("term", "text"),
        FieldKind::Grade => ("grade", "integer"),
    };
    let missing: Vec<&str> = field.missing.iter().map(|reason| reason.code()).collect();
    for (oid, tick) in items(form, field) {
        let name = tick.map_or(field.id.to_owned(), |code| format!("{}___{code}", field.id));
        let choice = field.codes.iter().find(|it| Some(it.code) == tick);
        let origin = field.formula.map_or("", |_| "Derived");
        xml.open("ItemDef", &[("OID", &oid), ("Name", &name), ("DataType", data_type), ("Origin", origin)]);
        choice.map(|it| it.label).or(field.help).into_iter().for_each(|words| text(xml, "Description", words));
        text(xml, "Question", field.label);
        field.units.iter().for_each(|unit| unit_ref(xml, unit));
        for (bounds, firmness) in [(field.hard, "Hard"), (field.soft, "Soft")] {
            for (bound, comparator) in bounds.into_iter().zip(["GE", "LE"]).filter_map(|(it, own)| Some((it?, own))) {
                xml.within("RangeCheck", &[("Comparator", comparator), ("SoftHard", firmness)], |xml| {
                    xml.words("CheckValue", &[], &bound.to_string());
                    field.units.iter().take(1).for_each(|unit| unit_ref(xml, unit));
                });
            }
        }
        if field.kind == FieldKind::Choice {
            xml.empty("CodeListRef", &[("CodeListOID", &format!("CL.{form}.{}", field.id))]);
        }
        aliases(
            xml,
            &[
                ("type", kind),
                ("class", field.class),
                ("field", tick.map_or("", |_| field.id)),
                ("choice", tick.unwrap_or_default()),
                ("missing", &missing.join(" ")),
                ("identifying", flag(field.is_identifying())),
                ("historical", flag(field.privacy == Privacy::Historical)),
                ("age", flag(field.privacy == Privacy::Age)),
                ("verbatim", flag(field.privacy == Privacy::Verbatim)),
                ("partial", flag(field.partial)),
                ("retired", flag(field.retired || choice.is_some_and(|it| it.retired))),
                ("internal", flag(field.internal)),
                ("released", flag(field.released)),
                ("format", field.format.unwrap_or_default()),
                ("of", field.graded.unwrap_or_default()),
            ],
        );
        xml.close();
    }
}

fn code_lists(xml: &mut Xml, outline: &Outline) {
    let mut list = |oid: &str, name: &str, codes: &[Coded]| {
        xml.open("CodeList", &[("OID", oid), ("Name", name), ("DataType", "text")]);
        for Coded { code, label, retired } in codes {
            xml.within("CodeListItem", &[("CodedValue", code)], |xml| {
                text(xml, "Decode", label);
                aliases(xml, &[("retired", flag(*retired))]);
            });
        }
        xml.close();
    };
    for (form, field) in fields(outline).filter(|(_, field)| field.kind == FieldKind::Choice) {
        list(&format!("CL.{form}.{}", field.id), field.id, &field.codes);
    }
    let missing: Vec<_> = reasons().map(|(code, label, _)| Coded { code, label, retired: false }).collect();
    list(MISSING_LIST, "Why a value is missing", &missing);
    list(STATUS_LIST, "State of a form", &[Coded { code: "complete", label: "Complete", retired: false }]);
}

fn rules(xml: &mut Xml, outline: &Outline) {
    let of_sections = sections(outline).map(|(form, it)| (format!("COND.{form}.SECTION.{}", it.id), it.id, it.asked));
    let of_fields = fields(outline).map(|(form, it)| (format!("COND.{form}.{}", it.id), it.id, it.asked));
    for (oid, name, asked) in of_sections.chain(of_fields) {
        let Some((word, expression)) = asked.and_then(|it| it.split_once(' ')) else { continue };
        xml.within("ConditionDef", &[("OID", &oid), ("Name", name)], |xml| {
            text(xml, "Description", &format!("Asked {word} {expression}"));
            let context = if word == "if" { "casebook:show" } else { "casebook:hide" };
            xml.words("FormalExpression", &[("Context", context)], expression);
        });
    }
    for (form, field) in fields(outline) {
        let Some(formula) = field.formula else { continue };
        let oid = format!("M.{form}.{}", field.id);
        xml.within("MethodDef", &[("OID", &oid), ("Name", field.id), ("Type", "Computation")], |xml| {
            text(xml, "Description", field.label);
            xml.words("FormalExpression", &[("Context", "casebook")], formula);
        });
    }
}
