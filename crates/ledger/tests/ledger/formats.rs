//! `format-1.json` was made from `docs/formats.md` with Python's hashlib and cryptography, not by this code.

use casebook_ledger::batch::SentEntry;
use casebook_ledger::{PartName, RecoveryKey, Site};
use serde_json::Value;

fn sample() -> Value {
    serde_json::from_str(include_str!("format-1.json")).unwrap()
}

#[test]
fn an_entry_that_another_program_wrote_verifies_with_its_value_or_without() {
    let sample = sample();
    let root = RecoveryKey::read(sample["recovery_key"].as_str().unwrap()).unwrap().root().public();
    assert_eq!(root.to_string(), sample["root"]);
    let mut entry = serde_json::from_value::<SentEntry>(sample["entry"].clone()).unwrap().read().unwrap().entry;
    let site = Site::new(&entry.body().stream.site, root);
    assert_eq!(entry.hash().to_string(), sample["hash"]);
    assert_eq!((site.check(&entry), entry.text(PartName::Name).unwrap().as_str()), (Ok(()), "Test"));
    entry.openings.central.clear();
    assert_eq!(site.check(&entry), Ok(()));
}

#[test]
fn any_one_wrong_character_in_a_recovery_key_is_noticed_and_look_alikes_are_forgiven() {
    let text = sample()["recovery_key"].as_str().unwrap().to_owned();
    assert_eq!(RecoveryKey::read(&text.replace('0', "o").replace('1', "l")).unwrap().text(), text);
    for (at, character) in text.char_indices().filter(|(_, character)| *character != '-') {
        let slip = format!("{}{}{}", &text[..at], if character == 'X' { 'Y' } else { 'X' }, &text[at + 1..]);
        assert!(RecoveryKey::read(&slip).is_none(), "{slip}");
    }
    assert!(RecoveryKey::read("").is_none() && RecoveryKey::read(&"é".repeat(36)).is_none());
}
