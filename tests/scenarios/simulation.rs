//! A quick run of the simulation. `scripts/simulate` runs 10,000 histories.

#[test]
fn every_copy_converges_with_every_saved_value_whatever_befalls_the_laptops() {
    let outcome = casebook_tests::simulation::run(0..24);
    assert_eq!(outcome.failed, [0; 0]);
    for met in [
        "requests dropped or held back",
        "requests repeated",
        "requests delivered out of turn",
        "answers dropped",
        "crashes while waiting for an answer",
        "backups restored",
        "laptops lost",
        "forks repaired",
        "amendments activated",
        "conflicts resolved",
        "conflicts standing at the end",
        "rows added",
    ] {
        assert!(outcome.tally.contains_key(met), "no history had {met}: {:?}", outcome.tally);
    }
}
