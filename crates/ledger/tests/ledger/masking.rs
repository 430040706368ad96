//! Identifiers in free text.

use casebook_ledger::Identifiers;
use casebook_study::Identifier;
use proptest::prelude::*;

fn known() -> Identifiers {
    let mut known = Identifiers::default();
    for name in ["Ann O'Brien-Núñez", "Li de la Cruz", "山田 太郎"] {
        known.learn(name, Identifier::Name, "shared");
    }
    known.learn("MR-0044812", Identifier::Number, "shared");
    known.learn("12 Quince Lane, Flat 3\nSynthetic Falls", Identifier::Phrase, "shared");
    known.learn("Better, stable, seizure", Identifier::Remark, "shared");
    known
}

#[track_caller]
fn masks(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(known().mask(text).replace("███", "#"), *expected);
    }
}

#[test]
fn a_known_identifier_is_masked_however_it_is_spelled() {
    masks(&[
        ("ANN's mother, the OBriens, Mrs nunez", "#'s mother, the #s, Mrs #"),
        ("O’Brien-Nu\u{301}n\u{303}ez.", "#."),
        ("Mr Li, Ｃｒｕｚ", "Mr #, #"),
        ("本日山田さんの家族と面談", "本日#さんの家族と面談"),
        ("chart 44812, mrn44 812", "chart #, mrn#"),
        ("lives at 12 quince lane, synthetic falls", "lives at #, #"),
    ]);
}

#[test]
fn phones_e_mails_and_dates_are_masked_though_no_one_entered_them() {
    masks(&[
        ("call (612) 555-0187 or +33 1 99 00 12 34.", "call # or #."),
        ("０９０−００００−１２３４", "#"),
        ("DOB 6 28 84; pain 3/4/26; ICP 612-555-0187", "DOB #; pain #; ICP #"),
        ("write to a.b+c@example.org, today", "write to #, today"),
        ("on 2026-03-04T10:00, 3/4/26, 04.03.2026 and 3/14", "on #T10:00, #, # and #"),
        ("on 4 March, March 4th, 2026; 04MAR2026; the 2nd of May", "on #, #; #; the #"),
        ("seen 14.Mar, CT on Mar.14, mail a@b.co", "seen #, CT on #, mail #"),
        ("since 03.2026 or 11-2025", "since # or #"),
        ("el 4 de marzo de 2026; le 1er août; 2026年3月4日; since Sept 2019", "el #; le #; #; since #"),
    ]);
}

#[test]
fn ordinary_clinical_text_is_left_alone() {
    for text in [
        "Planned annual review de la line; may improve after decompression",
        "BP 120/80, ICP 22 at 14:30, 2.0 ATA for 60 min, platelets 148120",
        "GCS 7/15, pupils 3/3, power: 4/5, BP 120/80 (95), ICP 22 25 31 28",
        "Second seizure; now stable",
        "pH 7.35 7.41 7.38, glucose 10.2-12.4, marked 3 times in 2019",
    ] {
        assert_eq!(known().mask(text), text);
    }
}

#[test]
fn the_typist_is_not_told_of_an_identifier_from_a_class_that_they_cannot_read() {
    let mut known = Identifiers::default();
    known.learn("SN-88213", Identifier::Number, "treatment");
    assert_eq!(known.kinds_in("88213", &|_| true).len(), 1);
    assert_eq!(known.kinds_in("88213", &|class| class == "shared").len(), 0);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_name_never_survives_whatever_stands_round_it(before in "\\PC{0,20}", after in "\\PC{0,20}") {
        let masked = known().mask(&format!("{before} Núñez {after}"));
        prop_assert!(!masked.contains("Núñez"));
        prop_assert!(!known().holds_known(&masked));
    }
}

#[test]
fn a_device_that_lacks_a_name_masks_whatever_is_written_as_one() {
    let mut lacking = Identifiers::default();
    lacking.lacks_a_name("shared");
    for (text, expected) in [
        ("Next bed to Zebulon Quarrington. Stable, ICP 12", "Next bed to #. Stable, ICP 12"),
        ("Zoë O'Brien-Núñez called; so did Петров", "# called; so did #"),
    ] {
        assert_eq!(lacking.mask(text).replace("███", "#"), expected);
    }
}
