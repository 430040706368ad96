//! State is a function of the set of entries, and concurrent edits are both kept.

use casebook_ledger::crypto::{Random, SigningKey, SystemRandom};
use casebook_ledger::state;
use casebook_ledger::{Action, Bytes, DeviceId, Entry, NewEntry, Origin, Part, PartName, Signer, Stream, SubjectId};
use casebook_study::{Answer, Fact, FieldKey, RecordKey, Value};
use proptest::prelude::*;

fn choice(code: &str) -> Value {
    Value::Choice { code: code.to_owned() }
}

/// An edit of one field, from a device of its own.
fn edit(code: &str, supersedes: &[&Entry]) -> Entry {
    let random: &dyn Random = &SystemRandom;
    let text = |text: &str| text.to_owned();
    let key = FieldKey {
        record: RecordKey { form: text("form"), visit: text("visit"), repeat: None },
        row: None,
        field: text("field"),
    };
    let new = NewEntry {
        stream: Stream {
            study: text("s"),
            site: text("1"),
            writer: DeviceId(random.uuid()),
            subject: Some(SubjectId(Default::default())),
            class: text("c"),
        },
        anchor: None,
        action: Action::ValueSet { key, origin: Origin::Typed },
        supersedes: supersedes.iter().map(|entry| entry.hash()).collect(),
        parts: vec![(PartName::Value, Part::site_only(&choice(code)))],
    };
    let key = SigningKey::from_seed(random.secret());
    new.sign(
        None,
        &Signer {
            key: &key,
            account: Some((casebook_ledger::AccountId(random.uuid()), casebook_study::Role::Coordinator)),
            version: Bytes([0; 32]),
            at: Default::default(),
            tells_time: false,
            random,
        },
    )
}

fn answer(entries: &[&Entry]) -> Answer {
    match state::fact(&state::fold(entries.iter().copied()).pop_first().unwrap().1.standing) {
        Some(Fact::Cell(_, cell)) => cell.answer,
        other => panic!("{other:?}"),
    }
}

#[test]
fn concurrent_edits_are_both_kept_until_one_entry_supersedes_both() {
    let first = edit("a", &[]);
    let (left, right, same) = (edit("b", &[&first]), edit("c", &[&first]), edit("b", &[&first]));
    let Answer::Conflict(values) = answer(&[&first, &left, &right]) else { panic!("one of them won") };
    assert!(values.len() == 2 && values.contains(&choice("b")) && values.contains(&choice("c")));
    assert_eq!(answer(&[&first, &left, &same]), Answer::One(choice("b")));
    assert_eq!(answer(&[&first, &left, &right, &edit("d", &[&left, &right])]), Answer::One(choice("d")));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_order_of_arrival_makes_no_difference(order in Just(vec![0, 1, 2, 3]).prop_shuffle()) {
        let first = edit("a", &[]);
        let (left, right) = (edit("b", &[&first]), edit("c", &[&first]));
        let entries = [&first, &left, &right, &edit("d", &[&left])];
        let shuffled: Vec<&Entry> = order.iter().map(|index| entries[*index]).collect();
        prop_assert_eq!(answer(&shuffled), answer(&entries));
    }
}
