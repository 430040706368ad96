//! The study engine, through its public API.

#[test]
fn every_built_in_study_compiles() {
    for id in casebook_study::StudySource::built_in_ids() {
        let source = casebook_study::StudySource::find(&id).unwrap();
        casebook_study::Study::compile(source).unwrap_or_else(|faults| panic!("{faults}"));
    }
}
