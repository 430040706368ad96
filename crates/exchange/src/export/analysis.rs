//! The analysis tables, and the public-use set, which is the same tables with less in them. A column that a later version
//! of the study brings goes at the end, so that none shifts.

use std::collections::BTreeMap;
use std::io;

use casebook_study::tabulation::{Filled, FormOutline, Held, Outline};
use casebook_study::{Series, Standing, Study, Value};

use super::calendar::Calendar;
use super::columns::{self, Aspect};
use super::guard::Guard;
use super::rare::Traits;
use super::table::{Column, Kind, Tables};
use super::{Choices, DataSet, Source, Subject, conflicts};

/// What a column holds.
#[derive(Clone, PartialEq)]
enum Part {
    Subject,
    Site,
    Stage,
    HasDayOne,
    Visit,
    Instance,
    Row,
    Complete,
    Version,
    Field { form: String, field: String, aspect: Aspect },
}

struct Planned {
    table: usize,
    parts: Vec<Part>,
}

pub struct Analysis {
    choices: Choices,
    guard: Guard,
    subjects: Planned,
    /// By form, and then by group. The form's own table is under no name.
    forms: BTreeMap<String, BTreeMap<String, Planned>>,
    /// Each with the columns of its time.
    series: BTreeMap<String, (usize, Vec<Aspect>)>,
    deviations: usize,
    conflicts: Option<usize>,
    traits: Option<Traits>,
}

fn subject_column() -> Column {
    Column::new("subject", "Subject", Kind::Text)
}

impl Planned {
    fn new(name: &str, label: &str, tables: &mut Tables) -> Self {
        Planned { table: tables.add(name, label, Vec::new()), parts: Vec::new() }
    }

    /// Takes one version's columns. Those that it has already keep their places and names, and get the newer labels.
    fn take(&mut self, columns: Vec<(Part, Column)>, tables: &mut Tables) {
        let table = &mut tables.all[self.table];
        for (part, column) in columns {
            let Some(known) = self.parts.iter().position(|known| *known == part) else {
                self.parts.push(part);
                table.columns.push(column);
                continue;
            };
            let old = std::mem::replace(&mut table.columns[known], column);
            let new = &mut table.columns[known];
            // Its values under the older version must still fit.
            new.kind = if new.kind == old.kind { old.kind } else { Kind::Text };
            (new.name, new.wanted) = (old.name, old.wanted);
            let gone: Vec<_> = old.codes.into_iter().filter(|old| new.codes.iter().all(|it| it.0 != old.0)).collect();
            new.codes.extend(gone);
        }
        // A field has the first claim to its own name.
        let is_main = |index: &usize| !matches!(&self.parts[*index], Part::Field { aspect, .. } if !aspect.is_main());
        let (main, others): (Vec<usize>, Vec<usize>) = (0..self.parts.len()).partition(is_main);
        main.into_iter().chain(others).for_each(|column| table.name_column(column));
    }
}

impl Analysis {
    pub fn plan(source: &Source, choices: Choices, tables: &mut Tables) -> Self {
        let is_public = choices.set == DataSet::Public;
        let subjects = Planned::new("subjects", "One row a subject", tables);
        let text = |name, label| Column::new(name, label, Kind::Text);
        let place = || vec![subject_column(), text("visit", "Visit"), text("form", "Form"), instance_column()];
        let mut found =
            [place(), vec![text("field", "Field"), text("check", "Rule"), text("finding", "Deviation")]].concat();
        found.push(text("protocol", "Section of the protocol"));
        found.extend((!is_public).then(|| text("explanation", "Explanation")));
        let disputed =
            [place(), vec![row_column(), text("field", "Field"), text("value", "One of its values")]].concat();
        let mut analysis = Analysis {
            choices,
            guard: Guard::of(source),
            subjects,
            forms: BTreeMap::new(),
            series: BTreeMap::new(),
            deviations: tables.add("deviations", "Protocol deviations that stand", found),
            conflicts: (!is_public).then(|| tables.add("conflicts", "Values in conflict", disputed)),
            traits: is_public.then(Traits::default),
        };
        for study in source.versions {
            let viewer = study.viewer(source.roles);
            let outline = analysis.guard.outline(study, &viewer);
            analysis.plan_subjects(study, &outline, tables);
            outline.forms.iter().for_each(|form| analysis.plan_form(form, &outline, tables));
            let series = study.all_series().iter().filter(|series| viewer.reads(&series.class));
            series.for_each(|series| analysis.plan_series(series, tables));
        }
        analysis
    }

    fn fields(&self, form: &FormOutline, such: impl Fn(Option<&str>, &str) -> bool) -> Vec<(Part, Column)> {
        let fields =
            form.sections.iter().flat_map(|it| it.fields.iter().map(move |field| (it.rows.map(|_| it.id), field)));
        let columns = fields.filter(|(group, field)| such(*group, field.id)).flat_map(|(_, field)| {
            let part = move |aspect| Part::Field { form: form.id.to_owned(), field: field.id.to_owned(), aspect };
            columns::of_field(form.id, field, self.choices).into_iter().map(move |(aspect, it)| (part(aspect), it))
        });
        columns.collect()
    }

    fn plan_subjects(&mut self, study: &Study, outline: &Outline, tables: &mut Tables) {
        let mut columns = vec![(Part::Subject, subject_column())];
        if self.choices.set != DataSet::Public {
            let counted = Column::new("has_day_one", "Has reached Day 1", Kind::YesNo);
            columns.extend([(Part::Site, Column::new("site", "Site", Kind::Text)), (Part::HasDayOne, counted)]);
        }
        columns.push((Part::Stage, Column::new("stage", "Stage", Kind::Text)));
        for (form, field) in study.subject_columns() {
            let form = outline.forms.iter().find(|it| it.id == form);
            columns.extend(form.into_iter().flat_map(|form| self.fields(form, |_, id| id == field)));
        }
        self.subjects.take(columns, tables);
    }

    fn plan_form(&mut self, form: &FormOutline, outline: &Outline, tables: &mut Tables) {
        let visits = outline.visits.iter().filter(|visit| visit.forms.iter().any(|(id, _)| *id == form.id));
        let visits: Vec<_> = visits.map(|visit| (visit.id, visit.title)).collect();
        let mut keys = vec![
            (Part::Subject, subject_column()),
            (Part::Visit, Column::new("visit", "Visit", Kind::Choice).with_codes(&visits)),
        ];
        keys.extend(form.recurs.then(|| (Part::Instance, instance_column())));
        let groups = form.sections.iter().filter(|section| section.rows.is_some());
        for group in [None].into_iter().chain(groups.map(Some)) {
            let fields = self.fields(form, |own, _| own == group.map(|it| it.id));
            if fields.is_empty() && (group.is_some() || self.choices.set == DataSet::Public) {
                continue;
            }
            let mut columns = keys.clone();
            match group {
                Some(_) => columns.push((Part::Row, row_column())),
                None if form.derived => {}
                None => {
                    columns.push((Part::Complete, Column::new("form_complete", "The form is complete", Kind::YesNo)));
                    let version = Column::new("study_version", "Version of the study", Kind::Text);
                    columns.extend((self.choices.set != DataSet::Public).then_some((Part::Version, version)));
                }
            }
            columns.extend(fields);
            let (name, label) = group.map_or((form.id.to_owned(), form.title.to_owned()), |group| {
                (format!("{}_{}", form.id, group.id), format!("{}: {}", form.title, group.title))
            });
            let own = self.forms.entry(form.id.to_owned()).or_default().entry(group.map_or("", |it| it.id).to_owned());
            own.or_insert_with(|| Planned::new(&name, &label, tables)).take(columns, tables);
        }
    }

    fn plan_series(&mut self, series: &Series, tables: &mut Tables) {
        let choices = self.choices;
        self.series.entry(series.id.clone()).or_insert_with(|| {
            let (aspects, time): (_, Vec<_>) =
                columns::of_moment("time", "Time", true, Some(Kind::Time), choices).into_iter().unzip();
            let amount =
                |name, label: &str| Column::new(name, label, Kind::Number).in_unit(series.unit().unwrap_or_default());
            let states = [("corrected", "Corrected"), ("excluded", "Excluded"), ("disputed", "In conflict")];
            let own = vec![
                amount("value", &series.label),
                Column::new("state", "What became of the reading", Kind::Choice).with_codes(&states),
                amount("imported", "The reading as imported, where it does not count"),
            ];
            let columns = [vec![subject_column()], time, own].concat();
            (tables.add(&format!("series_{}", series.id), &series.label, columns), aspects)
        });
    }

    pub fn add(
        &mut self,
        subject: &Subject,
        calendar: &Calendar,
        filled: &[Filled],
        tables: &mut Tables,
    ) -> io::Result<()> {
        let cell = |part: &Part, place: Option<(&Filled, Option<usize>)>, held: Option<&Held>| match (part, place) {
            (Part::Subject, _) => subject.number.to_owned(),
            (Part::Site, _) => subject.site.to_owned(),
            (Part::Stage, _) => subject.case.stage().map(|stage| stage.id.clone()).unwrap_or_default(),
            (Part::HasDayOne, _) => u8::from(calendar.has_day_one).to_string(),
            // With none, this subject's version of the study lacks the field.
            (Part::Field { aspect, .. }, Some(_)) => aspect.of_held(held.unwrap_or(&Held::NotAsked), calendar),
            (Part::Visit, Some((form, _))) => form.key.visit.clone(),
            (Part::Instance, Some((form, _))) => instance(form),
            (Part::Row, Some((_, row))) => number(row),
            (Part::Complete, Some((form, _))) => u8::from(form.complete).to_string(),
            (Part::Version, Some((form, _))) => form.version.to_owned(),
            (_, None) => String::new(),
        };
        let counted = || filled.iter().filter(|form| form.counts);
        let of_subject = |part: &Part| {
            let Part::Field { form, field, .. } = part else { return cell(part, None, None) };
            let form = counted().find(|it| it.key.form == *form);
            cell(part, form.map(|form| (form, None)), form.and_then(|form| form.values.get(field.as_str())))
        };
        tables.push(self.subjects.table, self.subjects.parts.iter().map(of_subject))?;
        for form in counted() {
            let rows =
                form.rows.iter().filter(|row| row.counts).map(|row| (&*row.key.group, Some(row.number), &row.values));
            for (group, row, values) in [("", None, &form.values)].into_iter().chain(rows) {
                let Some(planned) = self.forms.get(&form.key.form).and_then(|it| it.get(group)) else { continue };
                let held =
                    |part: &Part| if let Part::Field { field, .. } = part { values.get(field.as_str()) } else { None };
                tables
                    .push(planned.table, planned.parts.iter().map(|part| cell(part, Some((form, row)), held(part))))?;
            }
        }
        self.add_findings(subject, filled, tables)?;
        self.traits.iter_mut().for_each(|traits| traits.add(subject, &self.guard));
        self.add_readings(subject, calendar, tables)
    }

    fn add_findings(
        &self,
        Subject { number: subject, case, .. }: &Subject,
        filled: &[Filled],
        tables: &mut Tables,
    ) -> io::Result<()> {
        // A form with no table is one that the public-use set leaves out.
        for found in
            case.deviations().into_iter().filter(|it| it.stands && self.forms.contains_key(&it.target.record.form))
        {
            let record = found.target.record;
            let instance = filled.iter().find(|form| form.key == record).map(instance);
            let cells =
                [instance, found.target.field, found.check, Some(found.message), found.protocol, found.explanation];
            let place = [subject.to_string(), record.visit, record.form];
            let columns = tables.all[self.deviations].columns.len();
            tables
                .push(self.deviations, place.into_iter().chain(cells.map(Option::unwrap_or_default)).take(columns))?;
        }
        let Some(table) = self.conflicts else { return Ok(()) };
        for (form, (row, id, values)) in filled.iter().flat_map(|form| conflicts(form).map(move |it| (form, it))) {
            let is_told = self.choices.identifiers || !self.guard.is_identifying(&form.key.form, id);
            let field = case.study().form(&form.key.form).and_then(|form| form.field(id)).filter(|_| is_told);
            for text in field.into_iter().flat_map(|field| values.iter().map(|value| field.text(value, case.dating())))
            {
                tables.push(
                    table,
                    [*subject, form.key.visit.as_str(), &form.key.form, &instance(form), &number(row), id, &text],
                )?;
            }
        }
        Ok(())
    }

    fn add_readings(
        &self,
        Subject { number, case, .. }: &Subject,
        calendar: &Calendar,
        tables: &mut Tables,
    ) -> io::Result<()> {
        for (series, (table, aspects)) in &self.series {
            for point in case.points(series) {
                let Some((at, block)) =
                    chrono::DateTime::from_timestamp(point.reading.at, 0).zip(case.block_of(series, point))
                else {
                    continue;
                };
                // With no zone, the clock is that of the block's first reading.
                let offset = case
                    .dating()
                    .zone()
                    .map_or(*block.start.offset(), |zone| *at.with_timezone(&zone).fixed_offset().offset());
                let time = Value::Time { at: at.with_timezone(&offset) };
                let state = match point.standing {
                    Standing::Counts => "",
                    Standing::Corrected(_) => "corrected",
                    Standing::Excluded => "excluded",
                    Standing::Disputed => "disputed",
                };
                let [value, imported] = [point.value(), (!state.is_empty()).then_some(point.standard)]
                    .map(|amount| amount.map(|it| it.decimal().to_string()).unwrap_or_default());
                let time = aspects.iter().map(|aspect| aspect.of_value(&time, calendar).unwrap_or_default());
                tables.push(
                    *table,
                    [number.to_string()].into_iter().chain(time).chain([value, state.to_owned(), imported]),
                )?;
            }
        }
        Ok(())
    }

    pub fn finish(self, tables: &mut Tables, notes: &mut Vec<String>) -> io::Result<()> {
        self.traits.map_or(Ok(()), |traits| traits.report(tables, notes))
    }
}

fn instance_column() -> Column {
    Column::new("instance", "Which repeat, or which unscheduled visit", Kind::Number)
}

fn row_column() -> Column {
    Column::new("row", "Row", Kind::Number)
}

fn instance(form: &Filled) -> String {
    number(form.repeat.or(form.occasion))
}

fn number(number: Option<usize>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}
