//! Turns a study's files into a `Study`, or into all that is wrong with them.
//!
//! The files are read first, setting each expression aside, because any of them may name any form. The expressions
//! are then checked, and last the graph that they make.

mod access;
mod check;
mod deadline;
mod exports;
mod field;
mod flows;
mod form;
mod governance;
mod graph;
mod hourly;
mod kind;
mod lists;
mod oversight;
mod phrase;
mod rules;
mod schedule;
mod scheme;
mod screen;
mod series;
mod subject;
mod table;
mod terms;
mod wording;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use toml::de::DeTable;

use self::check::PendingOffer;
use self::field::Repeated;
use self::rules::{Owner, Pending};
use self::table::{Item, Place, Report, Table};
use self::wording::Wording;
use crate::expr::Definition;
use crate::faults::{Fault, Faults};
use crate::model::{CodeList, FieldRef, SubjectRules};
use crate::source::{MAIN_FILE, is_portable};
use crate::translation::{Label, Languages};
use crate::{ENGLISH, Study, StudySource};

/// The newest `format` that this version reads.
const FORMAT: i64 = 1;

/// Nothing for a file that is not TOML.
type Documents<'a> = BTreeMap<&'a str, Option<DeTable<'a>>>;

struct Compiler<'a> {
    study: Study,
    report: &'a Report<'a>,
    documents: &'a Documents<'a>,
    lists: BTreeMap<&'a str, Arc<CodeList>>,
    definitions: Vec<Definition>,
    /// The expression of each rule, by its id.
    pending: Vec<Pending<'a>>,
    repeated: Vec<Repeated<'a>>,
    /// Fields whose choices are their form's criteria.
    criteria_lists: Vec<FieldRef>,
    /// The `score` of each GOS-E screen, whose expression is looked at once it is compiled.
    gose_scores: Vec<(FieldRef, Place<'a>)>,
    offers: Vec<PendingOffer<'a>>,
    /// Each `span` of an hourly screen, with that screen's form.
    spans: Vec<(usize, Item<'a>)>,
    faulty_forms: HashSet<usize>,
    faulty_fields: HashSet<FieldRef>,
}

impl Study {
    /// In English. It is compiled in each of its other languages too, which checks their phrases as it does these.
    pub fn compile(source: StudySource) -> Result<Study, Faults> {
        let study = Self::compile_in(&source, ENGLISH)?;
        for translation in &study.languages.others {
            let translated = Self::compile_in(&source, &translation.tag)?;
            translation.compiled.get_or_init(|| Some(Arc::new(translated)));
        }
        Ok(study)
    }

    /// For a study that is in use already. A translation is compiled when it is first shown, and a fault in one must
    /// not close a vault.
    pub fn compile_stored(source: &StudySource) -> Result<Study, Faults> {
        Self::compile_in(source, ENGLISH)
    }

    pub(crate) fn compile_in(source: &StudySource, language: &str) -> Result<Study, Faults> {
        Self::read(source, language, false)
    }

    /// All that can be translated, in the order of the files. Only a translator needs it, so it is read when asked for.
    pub(crate) fn labels(&self) -> &[Label] {
        let listed = || Self::read(&self.source, ENGLISH, true).ok()?.languages.labels.into_inner();
        self.languages.labels.get_or_init(|| listed().unwrap_or_default())
    }

    fn read(source: &StudySource, language: &str, lists_labels: bool) -> Result<Study, Faults> {
        let faults = &RefCell::default();
        let report = Report { source, faults, wording: Wording::default() };
        let parsed = source.files.iter().map(|(file, text)| {
            let document = DeTable::parse(text).map_err(|error| {
                let offset = error.span().map_or(0, |span| span.start);
                Place { report: &report, file, offset }.fault(format!("this is not TOML: {}", error.message()));
            });
            (file.as_str(), document.ok().map(toml::Spanned::into_inner))
        });
        let documents: BTreeMap<_, _> = parsed.collect();
        let entries = match documents.get(MAIN_FILE) {
            Some(Some(entries)) => entries,
            Some(None) => return Err(Faults::new(report.faults.take())),
            None => return Err(Fault::in_file(MAIN_FILE, "the study has no such file").into()),
        };
        // The translations are read first, since every label needs them.
        let first = Table::new(Place { report: &report, file: MAIN_FILE, offset: 0 }, entries);
        first.ignore_rest();
        let worded = Report { source, faults, wording: Wording::read(&first, &documents, language, lists_labels) };
        let main = Table::new(Place { report: &worded, ..first.place }, entries);
        main.get("translations");
        if let Some(format) = main.need("format").and_then(|format| format.integer(1, i64::from(u16::MAX)))
            && format > FORMAT
        {
            let message = format!(
                "this study is written in format {format}, and this version of Casebook reads up to format {FORMAT}; \
                 update Casebook"
            );
            return Err(Faults::newer_format(Fault::in_file(MAIN_FILE, message)));
        }
        let mut study = Compiler::new(&main, &documents).run(main);
        study.languages = worded.wording.finish();
        match report.faults.take() {
            faults if faults.is_empty() => Ok(Study { hash: source.hash(), source: source.clone(), ..study }),
            faults => Err(Faults::new(faults)),
        }
    }
}

impl<'a> Compiler<'a> {
    fn new(main: &Table<'a>, documents: &'a Documents<'a>) -> Self {
        let study = Study {
            id: main.need("id").and_then(study_id).unwrap_or_default(),
            short_title: main.needed_label("short_title"),
            title: main.needed_label("title"),
            version: main.need("version").and_then(Item::text).unwrap_or_default().to_owned(),
            dictionary_version: main.text("dictionary_version"),
            terms: Vec::new(),
            telling_words: main.list("telling_words").into_iter().filter_map(Item::text).map(str::to_owned).collect(),
            true_audit_times: main.flag("true_audit_times"),
            languages: Languages::default(),
            central_assessors: false,
            hash: Default::default(),
            scheme: None,
            source: StudySource { files: BTreeMap::new() },
            classes: Arc::default(),
            grants: Vec::new(),
            visits: Vec::new(),
            forms: Vec::new(),
            form_ids: HashMap::new(),
            slots: Vec::new(),
            subject: SubjectRules::default(),
            rules: Vec::new(),
            dependents: HashMap::new(),
            released: Vec::new(),
            watched: Vec::new(),
            closings: Vec::new(),
            deadlines: Vec::new(),
            certifications: Vec::new(),
            plan: None,
            governance: None,
            duties: Vec::new(),
            series: Vec::new(),
            exports: Default::default(),
        };
        Compiler {
            study,
            report: main.place.report,
            documents,
            lists: BTreeMap::new(),
            definitions: Vec::new(),
            pending: Vec::new(),
            repeated: Vec::new(),
            criteria_lists: Vec::new(),
            gose_scores: Vec::new(),
            offers: Vec::new(),
            spans: Vec::new(),
            faulty_forms: HashSet::new(),
            faulty_fields: HashSet::new(),
        }
    }

    fn run(mut self, main: Table<'a>) -> Study {
        // All else is placed in classes, so without them every line would be a fault.
        if !self.read_access(&main) {
            main.ignore_rest();
            return self.study;
        }
        self.read_lists(&main);
        self.read_terms(&main);
        self.read_definitions(&main);
        self.read_series(&main);
        self.read_visits(&main);
        self.read_forms(&main);
        self.read_closings(&main);
        self.read_subject(&main);
        self.read_certifications(&main);
        self.read_plan(&main);
        self.read_duties(&main);
        self.read_governance(&main);
        if let Some(file) = main.get("deadlines").and_then(|item| self.open(item)) {
            self.study.deadlines = self.read_deadlines(&file, Owner::SUBJECT);
        }
        self.settle_offers();
        self.settle_spans();
        self.settle_fields();
        self.read_scheme(&main);
        self.read_exports(&main);
        let checked = self.check_rules();
        self.check_flows(&checked);
        self.check_gose_scores(&checked);
        self.check_governance(&checked);
        self.link(checked);
        self.find_heard_classes();
        self.add_twins();
        self.study
    }

    fn open(&self, item: Item<'a>) -> Option<Table<'a>> {
        open(self.documents, item)
    }
}

/// The top table of the file that the item names.
fn open<'a>(documents: &'a Documents<'a>, item: Item<'a>) -> Option<Table<'a>> {
    let file = item.text()?;
    if !is_portable(file) {
        return item.must_be("a path inside the study's folder, of a-z, 0-9, _, - and /, that ends in .toml");
    }
    let Some(document) = documents.get(file) else {
        return item.place.refuse(format!("there is no file `{file}`"));
    };
    Some(Table::new(Place { file, offset: 0, ..item.place }, document.as_ref()?))
}

fn study_id(item: Item<'_>) -> Option<String> {
    let id = item.text()?;
    let plain = id.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"-_".contains(&byte));
    if plain && id.len() <= 32 { Some(id.to_owned()) } else { item.must_be("at most 32 of a-z, 0-9, _ and -") }
}
