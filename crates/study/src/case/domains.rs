//! A subject's records in an SDTM domain, by the study's mappings.

use std::collections::{BTreeMap, HashSet};

use super::Case;
use super::sheet::Spot;
use super::tabulate::flat;
use crate::Value;
use crate::expr::{Datum, Expr, Type};
use crate::model::{Domain, Mapped, MappedFinding, Mapping, RuleId};
use crate::tabulation::Held;

/// Text, numbers, dates and times, by the variable's name.
type Record = BTreeMap<String, Value>;

impl Case {
    /// A record may hold variables that the domain does not list. None tells of a field that is `withheld`.
    pub fn domain_records(&self, domain: &Domain, withheld: &dyn Fn(&str, &str) -> bool) -> Vec<Record> {
        let barred = self.study.resting_on(withheld);
        let mapped = domain.mappings.iter().filter(|it| it.when.is_none_or(|rule| !barred.contains(&rule)));
        let mapped = mapped.flat_map(|it| self.mapped_records(domain, it, withheld, &barred));
        let mut records: Vec<Record> = mapped.collect();
        let deviations = if domain.deviations { self.deviations() } else { Vec::new() };
        for found in deviations.into_iter().filter(|found| found.stands) {
            let mut record = self.at_visit(self.study.visit(&found.target.record.visit));
            let form = &found.target.record.form;
            let check = found.check.map(|check| format!("{form}.{check}"));
            // A message can quote any answer on its form.
            let quotes = self.study.form(form).is_some_and(|it| it.fields.iter().any(|it| withheld(form, &it.id)));
            let own = [("TERM", (!quotes).then_some(found.message)), ("REFID", check), ("SPID", found.protocol)];
            record.extend(own.into_iter().filter_map(|(end, it)| Some((format!("{}{end}", domain.id), text(it?)))));
            records.push(record);
        }
        records
    }

    fn at_visit(&self, visit: Option<usize>) -> Record {
        let named = visit.filter(|visit| *visit != self.study.log_visit()).map(|visit| {
            let (title, number) = (self.study.visits[visit].title.to_uppercase(), Datum::Number((visit + 1).into()));
            [("VISIT".to_owned(), text(title)), ("VISITNUM".to_owned(), flat(number, None))]
        });
        named.into_iter().flatten().collect()
    }

    fn mapped_records(
        &self,
        domain: &Domain,
        mapping: &Mapping,
        withheld: &dyn Fn(&str, &str) -> bool,
        barred: &HashSet<RuleId>,
    ) -> Vec<Record> {
        let spots: Vec<Spot> = match mapping.each {
            None => vec![Spot::SUBJECT],
            Some((form, group)) => {
                let live = self.live_records(form);
                let counted = live.filter(|it| self.reads_slot(self.records[it.record].slot) && self.counts(it.record));
                match group {
                    Some(group) => counted.flat_map(|spot| self.live_rows(spot.record, group)).collect(),
                    None => counted.collect(),
                }
            }
        };
        let mut records = Vec::new();
        for spot in spots.into_iter().filter(|spot| mapping.when.is_none_or(|rule| self.holds(rule, *spot))) {
            let mut shared = self.at_visit(mapping.each.map(|_| self.visit_of(spot.record)));
            let values = mapping.values.iter().filter(|it| !it.rules.iter().any(|rule| barred.contains(rule)));
            shared.extend(values.filter_map(|it| Some((it.variable.clone(), self.mapped(it, spot)?))));
            let findings = mapping.findings.iter().filter(|it| {
                let form = self.form_of(spot.record);
                !withheld(&form.id, &form.fields[it.field].id)
            });
            for result in findings.filter_map(|finding| self.finding_result(finding, spot)) {
                let own = result.into_iter().map(|(end, value)| (format!("{}{end}", domain.id), value));
                records.push(own.chain(shared.clone()).collect());
            }
            records.extend(mapping.findings.is_empty().then_some(shared));
        }
        records
    }

    fn mapped(&self, mapped: &Mapped, spot: Spot) -> Option<Value> {
        let mut readable = mapped.rules.iter().filter(|rule| self.reads_rule(**rule));
        let (rule, datum) = readable.find_map(|id| Some((&self.study.rules[id.0], self.result(*id, spot)?)))?;
        let word = |code: &str| match (mapped.codes.get(code), &rule.result) {
            (Some(recoded), _) => recoded.clone(),
            (None, Type::Code(list) | Type::Codes(list)) => list.label(code).to_owned(),
            (None, _) => code.to_owned(),
        };
        // Of a term, a rule knows only the name.
        let term = || {
            let Expr::Field(named) = rule.expr else { return None };
            let (field, spot) = self.follow(named, &super::evaluate::Scope::of(spot))?;
            self.stored(field, spot)?.term()
        };
        Some(match &datum {
            Datum::YesNo(yes) => {
                text(mapped.codes.get(datum.code()?).map_or(if *yes { "Y" } else { "N" }, String::as_str))
            }
            Datum::Code(code) => text(word(code)),
            Datum::Codes(codes) => match &codes[..] {
                [] => return None,
                [one] => text(word(one)),
                _ => text("MULTIPLE"),
            },
            Datum::Term(_) if mapped.variable.ends_with("BODSYS") || mapped.variable.ends_with("SOC") => {
                text(&term()?.organ_class)
            }
            Datum::Term(name) => text(&**name),
            Datum::Duration(seconds) => {
                text(format!("{}PT{}S", if seconds.is_sign_negative() { "-" } else { "" }, seconds.abs().round()))
            }
            _ => flat(datum.clone(), None),
        })
    }

    /// By the ends of the variables' names. Nothing for a field with neither an answer nor a reason for having none.
    fn finding_result(&self, finding: &MappedFinding, spot: Spot) -> Option<Vec<(&'static str, Value)>> {
        let field = &self.form_of(spot.record).fields[finding.field];
        let Held::Is(value) = self.comes_to(field, spot) else { return None };
        let mut result = vec![("TESTCD", text(&finding.code)), ("TEST", text(&finding.name))];
        let number = |amount| ("STRESN", flat(Datum::Number(amount), None));
        match &value {
            Value::Missing { reason } => result.extend([("STAT", text("NOT DONE")), ("REASND", text(reason.label()))]),
            Value::Number { amount, unit, standard } => {
                let own = finding.unit.as_deref().or(field.unit());
                let typed = unit.as_deref().filter(|unit| Some(*unit) != field.unit()).or(own);
                result.extend([("ORRES", text(amount.to_string())), ("STRESC", text(standard.to_string()))]);
                result.push(number(*standard));
                let units = [("ORRESU", typed), ("STRESU", own)];
                result.extend(units.into_iter().filter_map(|(end, unit)| Some((end, text(unit?.replace('°', ""))))));
            }
            _ => {
                let code = match &value {
                    Value::YesNo { yes } => String::from(if *yes { "Y" } else { "N" }),
                    _ => value.codes().concat(),
                };
                result.extend(code.parse().ok().map(number));
                result.extend([("ORRES", text(field.text(&value, self.dating))), ("STRESC", text(code))]);
            }
        }
        Some(result)
    }
}

fn text(text: impl Into<String>) -> Value {
    Value::Text { text: text.into() }
}
