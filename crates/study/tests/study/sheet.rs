//! What the tests share: a study from inline TOML, and a subject to type into.

use std::sync::Arc;

use casebook_study::dictionary::Dictionary;
use casebook_study::view::FormState;
use casebook_study::*;
use proptest::test_runner::{Config, RngSeed};

pub const MAIN: &str = r#"format = 1
id = "test"
short_title = "Test"
title = "Test"
version = "1"
class = [{ id = "open", label = "Open" }, { id = "closed", label = "Closed", unblinding = true }]
role = [
  { id = "coordinator", read = ["open", "closed"], write = ["open", "closed"] },
  { id = "assessor", blinded = true, read = ["open"] },
]
visit = [{ id = "start", title = "Start" }]
form = [{ id = "form", file = "form.toml", class = "closed", schedule = [{ visits = ["start"] }] }]
subject = { class = "open", first_form = "form" }
"#;

pub fn seeded() -> Config {
    Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A form whose fields are one a line, from line 5, with a group `rows` of one number, `icp`.
pub fn source(main: &str, fields: &[&str]) -> StudySource {
    let fields: String = fields.iter().map(|field| format!("{{ label = \"Field\", {field} }},\n")).collect();
    let rows = "[[section]]\nid = \"rows\"\ntitle = \"Rows\"\nrows = \"row\"\nfield = [{ id = \"icp\", label = \"ICP\", type = \"number\" }]";
    let form = format!("title = \"Form\"\n[[section]]\nid = \"main\"\nfield = [\n{fields}]\ntitle = \"Main\"\n{rows}");
    StudySource { files: [("study.toml".to_owned(), main.to_owned()), ("form.toml".to_owned(), form)].into() }
}

pub struct Sheet {
    pub study: Arc<Study>,
    pub case: Case,
    pub record: RecordKey,
    pub now: Time,
    pub facts: Vec<Fact>,
}

impl Sheet {
    pub fn with(fields: &[&str]) -> Self {
        Self::of(Arc::new(Study::compile(source(MAIN, fields)).unwrap_or_else(|faults| panic!("{faults}"))))
    }

    pub fn of(study: Arc<Study>) -> Self {
        let case = Case::new(study.clone(), study.viewer(&[Role::Coordinator]), chrono_tz::America::Chicago);
        Sheet {
            record: study.first_record(),
            now: "2026-11-20T12:00:00-06:00".parse().unwrap(),
            study,
            case,
            facts: Vec::new(),
        }
    }

    pub fn apply(&mut self, fact: Fact) {
        self.facts.push(fact.clone());
        self.case.apply(fact);
    }

    /// Moves to another form, and adds a repeat of it if it repeats.
    pub fn open(&mut self, form: &str, visit: &str) -> &mut Self {
        let repeat =
            self.study.form(form).unwrap().repeats().then(|| RepeatId(uuid::Uuid::from_u128(self.facts.len() as u128)));
        self.record = RecordKey { form: form.to_owned(), visit: visit.to_owned(), repeat };
        if repeat.is_some() {
            self.apply(Fact::Repeat(
                self.record.clone(),
                Presence { position: self.facts.len() as u32, struck: false },
            ));
        }
        self
    }

    pub fn row(&mut self, number: u32, struck: bool) -> RowKey {
        let row = RowKey { group: "rows".to_owned(), id: RepeatId(uuid::Uuid::from_u128(number.into())) };
        self.apply(Fact::Row(self.record.clone(), row.clone(), Presence { position: number, struck }));
        row
    }

    pub fn offer(&mut self, row: Option<RowKey>, field: &str, input: Input) -> Result<Value, InputError> {
        let key = FieldKey { record: self.record.clone(), row, field: field.to_owned() };
        let value = self.case.read_input(&key, &input, Dictionary::starter(), self.now)?;
        self.apply(Fact::Cell(
            key,
            Cell {
                answer: Answer::One(value.clone()),
                entered: self.now,
                version: self.study.hash,
                confirmed: Default::default(),
            },
        ));
        Ok(value)
    }

    pub fn try_typing(&mut self, field: &str, text: &str) -> Result<Value, InputError> {
        self.offer(None, field, Input::Typed(text.to_owned()))
    }

    /// Types `field=text; field=text`.
    #[track_caller]
    pub fn enter(&mut self, answers: &str) -> &mut Self {
        for (field, text) in answers.split("; ").filter_map(|answer| answer.split_once('=')) {
            self.try_typing(field, text).unwrap_or_else(|error| panic!("{field}={text}: {error:?}"));
        }
        self
    }

    pub fn state(&self) -> FormState {
        self.case.form_state(&self.record, Dictionary::starter(), self.now).unwrap()
    }

    pub fn text(&self, field: &str) -> String {
        self.state().fields[field].text.clone()
    }

    pub fn findings(&self, field: &str) -> Vec<String> {
        self.state().fields[field].findings.iter().map(|finding| finding.check.clone()).collect()
    }
}
