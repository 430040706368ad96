//! One subject as `SubjectData`, with its audit records and signatures.

use std::collections::BTreeMap;

use casebook_study::tabulation::{Filled, FormOutline, Held, Outline, SectionOutline, Variable};
use casebook_study::{FieldKey, Place, Privacy, RecordKey, RowKey, Value};

use super::{MISSING_LIST, Mentioned, STATUS_LIST, items, meaning_oid, unit_ref};
use crate::export::calendar::{Calendar, ISO_TIME};
use crate::export::columns::{CONFLICT, OLDEST_AGE, WITHHELD};
use crate::export::xml::Xml;
use crate::export::{Act, Subject};

pub struct Clinical<'a> {
    pub xml: &'a mut Xml,
    pub mentioned: &'a mut Mentioned,
    pub subject: &'a Subject<'a>,
    pub calendar: &'a Calendar,
    /// Every change is written, and so is what was struck out.
    pub history: bool,
}

/// A comment, a flag from a list, or both.
type Annotation<'a> = (Option<String>, Option<(&'a str, &'a str)>);

impl Clinical<'_> {
    pub fn write(&mut self, outline: &Outline, filled: &[Filled]) {
        let Subject { number, site, trail, .. } = self.subject;
        self.open("SubjectData", &[("SubjectKey", number)]);
        self.audit(trail.created.as_ref());
        let mut notes = self.signatures(None);
        self.mentioned.sites.insert(site.to_string());
        self.xml.empty("SiteRef", &[("LocationOID", &format!("LOC.{site}"))]);
        if !self.calendar.is_true {
            let from = if self.calendar.has_day_one { "Day 1" } else { "the day of the first entry" };
            notes.push((Some(format!("Dates are stand-ins, counted from {from}.")), None));
        }
        self.annotate(notes);
        let written: Vec<&Filled> = filled.iter().filter(|form| form.counts || self.history).collect();
        for visit in written.chunk_by(|one, other| (&one.key.visit, one.occasion) == (&other.key.visit, other.occasion))
        {
            let (oid, key) = (format!("SE.{}", visit[0].key.visit), repeat_key(visit[0].occasion));
            self.open("StudyEventData", &[("StudyEventOID", &oid), ("StudyEventRepeatKey", &key)]);
            for form in visit {
                outline.forms.iter().filter(|it| it.id == form.key.form).for_each(|own| self.form(own, form));
            }
            self.xml.close();
        }
        self.xml.close();
    }

    fn open(&mut self, name: &'static str, keys: &[(&str, &str)]) {
        self.xml.open(name, &[keys, &[("TransactionType", if self.history { "Upsert" } else { "" })]].concat());
    }

    fn remove(&mut self, name: &'static str, keys: &[(&str, &str)], act: Option<&Act>) {
        self.xml.open(name, &[keys, &[("TransactionType", "Remove")]].concat());
        self.audit(act);
        self.xml.close();
    }

    fn form(&mut self, outline: &FormOutline, form: &Filled) {
        let acts = &self.subject.trail.acts;
        let (oid, key, act) =
            (format!("F.{}", outline.id), repeat_key(form.repeat), acts.get(&Place::from(form.key.clone())));
        let keys = [("FormOID", oid.as_str()), ("FormRepeatKey", key.as_str())];
        self.open("FormData", &keys);
        self.audit(act.filter(|_| form.counts));
        let mut notes = self.signatures(Some(&form.key));
        let completed = format!("Completed under version {}.", form.version);
        notes.extend(form.complete.then_some((Some(completed), Some((STATUS_LIST, "complete")))));
        self.annotate(notes);
        for section in &outline.sections {
            let oid = format!("IG.{}.{}", outline.id, section.id);
            if section.rows.is_none() {
                let before = self.xml.text.len();
                self.open("ItemGroupData", &[("ItemGroupOID", &oid)]);
                let is_empty = !self.values(section, (&form.key, None), &form.values, form.counts);
                self.xml.close();
                if is_empty {
                    self.xml.text.truncate(before);
                }
            }
            let history = self.history;
            for row in form.rows_of(section.id).filter(|row| row.counts || history) {
                let (key, place) = (row.number.to_string(), Some(row.key.clone()));
                let keys = [("ItemGroupOID", oid.as_str()), ("ItemGroupRepeatKey", key.as_str())];
                let act = acts.get(&Place { record: form.key.clone(), row: place, field: None });
                self.open("ItemGroupData", &keys);
                self.audit(act.filter(|_| row.counts));
                self.values(section, (&form.key, Some(&row.key)), &row.values, row.counts);
                self.xml.close();
                if form.counts && !row.counts {
                    self.remove("ItemGroupData", &keys, act);
                }
            }
        }
        self.xml.close();
        if !form.counts {
            self.remove("FormData", &keys, act);
        }
    }

    /// Says whether there were any.
    fn values(
        &mut self,
        section: &SectionOutline,
        (record, row): (&RecordKey, Option<&RowKey>),
        values: &BTreeMap<&str, Held>,
        counts: bool,
    ) -> bool {
        let (before, trail) = (self.xml.text.len(), &self.subject.trail);
        for field in &section.fields {
            let key = FieldKey { record: record.clone(), row: row.cloned(), field: field.id.to_owned() };
            let changes = trail.changes.get(&key).map(Vec::as_slice).unwrap_or_default();
            let held = values.get(field.id).filter(|held| **held != Held::NotAsked).unwrap_or(&Held::Blank);
            let mut last = Held::Blank;
            for change in changes.iter().filter(|_| self.history).collect::<Vec<_>>() {
                let given = match change.value.clone() {
                    Some(Value::Unanswered) => Held::Blank,
                    value => value.map_or(Held::Withheld, Held::Is),
                };
                self.item(&record.form, field, [&last, &given], Some(&change.act));
                last = given;
            }
            // In a history this is what no one entered: a result, a conflict, or an answer that branching took away.
            if counts && last != *held {
                let standing = changes.iter().rfind(|it| it.stands && !self.history).map(|it| &it.act);
                self.item(&record.form, field, [&last, held], standing);
            }
        }
        self.xml.text.len() > before
    }

    fn item(&mut self, form: &str, field: &Variable, [before, held]: [&Held; 2], act: Option<&Act>) {
        let transaction = match (before, held) {
            (Held::Blank, Held::Blank) => return,
            _ if !self.history => "",
            (_, Held::Blank) => "Remove",
            (Held::Blank, _) => "Insert",
            _ => "Update",
        };
        let oldest = Value::Number { amount: OLDEST_AGE.into(), unit: None, standard: OLDEST_AGE.into() };
        let is_capped = field.privacy == Privacy::Age && !self.calendar.is_true;
        let (value, missing) = match held {
            Held::Is(Value::Missing { reason }) => (None, Some(reason.code())),
            // One that was entered before an amendment made it an age has not been capped yet.
            Held::Is(Value::Number { standard, .. }) if is_capped && *standard > OLDEST_AGE.into() => {
                (Some(&oldest), None)
            }
            Held::Is(value) => (Some(value), None),
            Held::Conflict(_) => (None, Some(CONFLICT)),
            Held::Withheld => (None, Some(WITHHELD)),
            Held::Blank | Held::NotAsked => (None, None),
        };
        for (oid, tick) in items(form, field) {
            let (text, is_null) =
                (value.and_then(|it| self.text(it, tick)).unwrap_or_default(), missing.map_or("", |_| "Yes"));
            self.xml.open(
                "ItemData",
                &[("ItemOID", &oid), ("TransactionType", transaction), ("Value", &text), ("IsNull", is_null)],
            );
            self.audit(act);
            let mut comment = None;
            match value {
                Some(Value::Number { unit, .. }) => {
                    if let Some(unit) = unit.as_deref().or(field.units.first().copied()) {
                        self.mentioned.units.insert(unit.to_owned());
                        unit_ref(self.xml, unit);
                    }
                }
                Some(Value::Term { term }) if !term.dictionary.is_empty() => {
                    let parts = [Some(&term.dictionary), term.code.as_ref(), Some(&term.organ_class)];
                    comment = Some(parts.into_iter().flatten().cloned().collect::<Vec<_>>().join("; "));
                }
                None if transaction == "Remove" && act.is_none() => comment = Some("It is no longer asked.".to_owned()),
                _ => {}
            }
            if comment.is_some() || missing.is_some() {
                self.annotate(vec![(comment, missing.map(|code| (MISSING_LIST, code)))]);
            }
            self.xml.close();
        }
    }

    fn text(&self, value: &Value, tick: Option<&str>) -> Option<String> {
        match value {
            Value::YesNo { yes } => Some(yes.to_string()),
            Value::Choice { code } => Some(code.clone()),
            Value::Choices { codes } => Some(codes.iter().any(|code| Some(code.as_str()) == tick).to_string()),
            Value::Number { amount, .. } => Some(amount.to_string()),
            Value::Text { text } => Some(text.clone()),
            Value::Term { term } => Some(term.name.clone()),
            Value::Date { .. } | Value::Time { .. } => self.calendar.iso_or_stand_in(value),
            Value::Unanswered | Value::Missing { .. } => None,
        }
    }

    fn time(&mut self, act: &Act) -> String {
        self.mentioned.true_times |= act.is_true_time;
        let own = (!act.is_true_time).then(|| self.calendar.iso_or_stand_in(&Value::Time { at: act.at }));
        own.flatten().unwrap_or_else(|| act.at.format(ISO_TIME).to_string())
    }

    fn who(&mut self, act: &Act) {
        self.mentioned.users.entry(act.account.clone()).or_insert_with(|| (act.name.clone(), act.site.clone()));
        self.mentioned.sites.insert(act.site.clone());
        self.xml.empty("UserRef", &[("UserOID", &format!("U.{}", act.account))]);
        self.xml.empty("LocationRef", &[("LocationOID", &format!("LOC.{}", act.site))]);
    }

    fn audit(&mut self, act: Option<&Act>) {
        let Some(act) = act else { return };
        self.xml.open("AuditRecord", &[]);
        self.who(act);
        let time = self.time(act);
        self.xml.words("DateTimeStamp", &[], &time);
        act.reason.iter().for_each(|reason| self.xml.words("ReasonForChange", &[], reason));
        self.xml.words("SourceID", &[], &act.entry);
        self.xml.close();
    }

    /// ODM has room for one, which is the newest that holds. The others are given back as annotations.
    fn signatures(&mut self, record: Option<&RecordKey>) -> Vec<Annotation<'static>> {
        let mut own: Vec<_> = self.subject.trail.signatures.iter().filter(|it| it.record.as_ref() == record).collect();
        if let Some(newest) = own.iter().rposition(|it| it.holds).map(|index| own.remove(index)) {
            self.xml.open("Signature", &[]);
            self.who(&newest.act);
            self.xml.empty("SignatureRef", &[("SignatureOID", &meaning_oid(newest.meaning))]);
            let time = self.time(&newest.act);
            self.xml.words("DateTimeStamp", &[], &time);
            self.xml.words("CryptoBindingManifest", &[], &newest.act.entry);
            self.xml.close();
        }
        let told = own.into_iter().map(|it| {
            let state = if it.holds { "Also signed" } else { "Void, since the data have changed: signed" };
            format!("{state} by {} at {}: {}", it.act.name, self.time(&it.act), it.meaning.words())
        });
        told.map(|comment| (Some(comment), None)).collect()
    }

    fn annotate(&mut self, notes: Vec<Annotation>) {
        for ((comment, flag), number) in notes.into_iter().zip(1_u32..) {
            self.xml.within("Annotation", &[("SeqNum", &number.to_string())], |xml| {
                comment.iter().for_each(|comment| xml.words("Comment", &[], comment));
                if let Some((list, code)) = flag {
                    xml.within("Flag", &[], |xml| xml.words("FlagValue", &[("CodeListOID", list)], code));
                }
            });
        }
    }
}

fn repeat_key(number: Option<usize>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}
