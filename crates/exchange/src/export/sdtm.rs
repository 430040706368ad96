//! SDTM domains as tables. The study's mappings give the records, and this adds the identifiers and tells the dates.

use std::collections::BTreeMap;
use std::io;

use casebook_study::Value;

use super::calendar::Calendar;
use super::guard::Guard;
use super::table::{Column, Kind, Tables};
use super::{Source, Subject};

/// Each domain's table, by its id. The newest version that has a domain gives its variables.
pub struct Sdtm(BTreeMap<String, usize>, Guard);

impl Sdtm {
    pub fn plan(source: &Source, tables: &mut Tables) -> Self {
        let mut planned = BTreeMap::new();
        for domain in source.versions.iter().rev().flat_map(|study| study.domains()) {
            let kind = |number| if number { Kind::Number } else { Kind::Text };
            let columns = domain.variables.iter().map(|it| Column::new(&it.name, &it.label, kind(it.number)));
            let add = || tables.add(&domain.id.to_lowercase(), &domain.label, columns.collect());
            planned.entry(domain.id.clone()).or_insert_with(add);
        }
        Sdtm(planned, Guard::of(source))
    }

    pub fn add(
        &self,
        Subject { number, site, case, .. }: &Subject,
        calendar: &Calendar,
        tables: &mut Tables,
    ) -> io::Result<()> {
        let study = case.study().id.to_uppercase();
        let withheld = |form: &str, field: &str| !calendar.is_true && self.1.is_exposed(case, form, field);
        for (domain, table) in case.study().domains().iter().filter_map(|it| Some((it, *self.0.get(&it.id)?))) {
            for (record, sequence) in case.domain_records(domain, &withheld).iter().zip(1_u32..) {
                let cell = |column: &Column| match (record.get(&column.wanted), column.wanted.as_str()) {
                    (Some(value), _) => told(value, column, calendar),
                    (None, "STUDYID") => Some(study.clone()),
                    (None, "DOMAIN") => Some(domain.id.clone()),
                    (None, "USUBJID") => Some(format!("{study}-{number}")),
                    (None, "SUBJID") => Some(number.to_string()),
                    (None, "SITEID") => Some(site.to_string()),
                    (None, name) if name.strip_prefix(&domain.id) == Some("SEQ") => Some(sequence.to_string()),
                    // A study day follows from the date beside it.
                    (None, name) => told(record.get(&format!("{}DTC", name.strip_suffix("DY")?))?, column, calendar),
                };
                let cells: Vec<String> =
                    tables.all[table].columns.iter().map(|it| cell(it).unwrap_or_default()).collect();
                tables.push(table, cells)?;
            }
        }
        Ok(())
    }
}

fn told(value: &Value, column: &Column, calendar: &Calendar) -> Option<String> {
    match value {
        Value::Number { standard, .. } => Some(standard.to_string()),
        _ if column.wanted.ends_with("DY") => {
            calendar.day(value).filter(|_| calendar.has_day_one).map(|it| it.to_string())
        }
        _ if column.kind == Kind::Number => None,
        Value::Text { text } => Some(text.clone()),
        Value::Time { at } if calendar.is_true => Some(at.format("%Y-%m-%dT%H:%M:%S").to_string()),
        // SDTM's way to give a clock time with no date.
        Value::Time { at } => Some(at.format("-----T%H:%M:%S").to_string()),
        _ => calendar.iso(value),
    }
}
