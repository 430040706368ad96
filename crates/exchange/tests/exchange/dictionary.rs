use std::collections::BTreeSet;

use casebook_study::dictionary::{Dictionary, TermDefinition};

use crate::{NCI_4, NCI_5, grades, reference_dictionary};

const NERVOUS: &str = "Nervous system disorders - Other, specify";
const RESPIRATORY: &str = "Respiratory, thoracic and mediastinal disorders - Other, specify";

/// What is typed, and the term that should come first in every edition.
const FIRST: [(&str, &str); 28] = [
    ("seizure", "Seizure"),
    ("SEIZURES", "Seizure"),
    ("seiz", "Seizure"),
    ("siezure", "Seizure"),
    ("fit", "Seizure"),
    ("cerebral oedema", "Edema cerebral"),
    ("haemorrhage intracran", "Intracranial hemorrhage"),
    ("hyponatraemia", "Hyponatremia"),
    ("diarrhoea", "Diarrhea"),
    ("inf urin", "Urinary tract infection"),
    ("ＶＡＰ", "Lung infection"),
    ("pnemonia", "Lung infection"),
    ("DVT", "Thromboembolic event"),
    ("PE", "Thromboembolic event"),
    ("ARDS", "Adult respiratory distress syndrome"),
    ("low blood pressure", "Hypotension"),
    ("raised ICP", NERVOUS),
    ("subdural haemorrhage", "Intracranial hemorrhage"),
    ("left pneumothorax", "Pneumothorax"),
    ("shivering", "Chills"),
    ("other nervous", NERVOUS),
    // HOBIT 9.4's events of special interest, in its own words.
    ("Pneumothorax Induced by HBO therapy", "Pneumothorax"),
    ("Signs of Pulmonary Dysfunction", RESPIRATORY),
    ("Pneumonia", "Lung infection"),
    ("Critical decreased CPP", NERVOUS),
    ("Critical hypotension", "Hypotension"),
    ("Seizures during HBO treatment", "Seizure"),
    ("Hypercarbia during transportation", RESPIRATORY),
];

fn names(dictionary: &Dictionary, query: &str) -> Vec<String> {
    dictionary.search(query, 8).into_iter().map(|found| found.term.name).collect()
}

fn assert_ranks_well(dictionary: &Dictionary) {
    for (query, term) in FIRST {
        assert_eq!(names(dictionary, query)[0], term, "{query} in {}", dictionary.title());
    }
}

fn edition(names: &[&str]) -> Dictionary {
    let term = |name: &&str| TermDefinition { name: (*name).into(), ..Dictionary::starter().terms[0].clone() };
    Dictionary { version: "6.0".into(), starter: false, terms: names.iter().map(term).collect() }
}

#[test]
fn the_starter_list_has_its_terms_and_an_other_for_each_organ_class() {
    let starter = Dictionary::starter();
    let (others, named): (Vec<_>, Vec<_>) = starter.terms.iter().partition(|term| term.is_other());
    assert!(named.len() >= 60);
    assert_eq!((others.len(), others.iter().map(|term| &term.organ_class).collect::<BTreeSet<_>>().len()), (26, 26));
    assert!(starter.terms.iter().all(|term| term.code.is_none()));
    assert_eq!(grades(starter, "Headache"), [1, 2, 3]);
    assert_eq!(grades(starter, "Sepsis"), [4, 5]);
    assert_eq!(grades(starter, NERVOUS), [1, 2, 3, 4, 5]);
}

#[test]
fn a_chosen_term_records_its_dictionary_class_and_grades() {
    let starter = Dictionary::starter();
    let term = starter.term(starter.find(" lung INFECTION ").unwrap());
    assert_eq!(term.dictionary, "Starter list (CTCAE 4.03 terms)");
    assert_eq!((term.name.as_str(), term.organ_class.as_str()), ("Lung infection", "Infections and infestations"));
    assert_eq!(term.grades, [2, 3, 4, 5]);
    assert_eq!(starter.find("pneumonia"), None);
}

#[test]
fn the_term_that_was_meant_comes_first() {
    assert_ranks_well(Dictionary::starter());
}

#[test]
fn every_starter_term_is_found_first_by_its_own_name() {
    for term in &Dictionary::starter().terms {
        assert_eq!(names(Dictionary::starter(), &term.name)[0], term.name);
    }
}

#[test]
fn the_start_of_a_name_comes_before_a_later_word_and_that_before_a_synonym() {
    let dictionary = edition(&["Lung infection", "Late pneumatosis", "Pneumatosis", "Stroke"]);
    assert_eq!(names(&dictionary, "pneum"), ["Pneumatosis", "Late pneumatosis", "Lung infection"]);
}

#[test]
fn a_synonym_is_shown_only_when_the_name_did_not_match() {
    let synonym = |query| Dictionary::starter().search(query, 1).remove(0).synonym;
    assert_eq!(synonym("vap").as_deref(), Some("VAP"));
    assert_eq!(synonym("lung inf"), None);
    assert_eq!(synonym("pneumothorx"), None);
}

#[test]
fn a_renamed_term_is_found_by_its_old_name_and_its_synonyms() {
    let dictionary = edition(&["Pneumonia", "Thrombocytopenia", "Trochlear nerve disorder"]);
    assert_eq!(names(&dictionary, "lung infection"), ["Pneumonia"]);
    assert_eq!(names(&dictionary, "VAP"), ["Pneumonia"]);
    assert_eq!(names(&dictionary, "low platelets"), ["Thrombocytopenia"]);
    assert_eq!(names(&dictionary, "IVth nerve"), ["Trochlear nerve disorder"]);
}

#[test]
fn a_near_miss_is_not_offered_beside_a_real_match() {
    assert_eq!(names(&edition(&["Dysphagia", "Dysphasia"]), "dysphagia"), ["Dysphagia"]);
    assert_eq!(names(&edition(&["Dysphagia"]), "dysphasia"), ["Dysphagia"]);
}

#[test]
fn other_specify_is_offered_when_nothing_matches() {
    for query in ["zebra bite", "頭痛", &"x y ".repeat(10_000)] {
        let found = Dictionary::starter().search(query, 100);
        assert_eq!((found.len(), found.iter().all(|found| found.term.is_other())), (26, true));
    }
    assert_eq!(Dictionary::starter().search(" ", 3).len(), 3);
}

#[test]
#[ignore = "needs CASEBOOK_REFERENCE"]
fn the_term_that_was_meant_comes_first_in_ncis_editions() {
    assert_ranks_well(&reference_dictionary(NCI_4));
    assert_ranks_well(&reference_dictionary(NCI_5));
    assert_eq!(names(&reference_dictionary(NCI_5), "positive blood culture"), ["Bacteremia"]);
}

#[test]
#[ignore = "needs CASEBOOK_REFERENCE"]
fn the_starter_list_has_ncis_names_classes_grades_and_numbers_but_not_its_wording() {
    let numbers = |text: &str| -> BTreeSet<String> {
        let text = text.replace(",000", "000").replace("two", "2").replace("PaO2", "");
        let runs = text.split(|c: char| !c.is_ascii_digit() && c != '.');
        runs.filter_map(|run| run.trim_matches('.').parse::<f64>().ok()).map(|number| number.to_string()).collect()
    };
    let nci = reference_dictionary(NCI_4);
    for term in &Dictionary::starter().terms {
        let theirs = nci.find(&term.name).unwrap_or_else(|| panic!("NCI has no {}", term.name));
        assert_eq!((&term.name, &term.organ_class), (&theirs.name, &theirs.organ_class));
        assert_eq!(grades(Dictionary::starter(), &term.name), grades(&nci, &term.name), "{}", term.name);
        for (ours, theirs) in term.grades.iter().flatten().zip(theirs.grades.iter().flatten()) {
            assert!(!theirs.to_lowercase().contains(&ours.to_lowercase()), "{}: {ours}", term.name);
            assert!(numbers(ours).is_subset(&numbers(theirs)), "{}: {ours} against {theirs}", term.name);
        }
    }
}
