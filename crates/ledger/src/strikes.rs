//! Answers that a strike did not see, because they were given on another device meanwhile. The strike holds, and a person
//! is told.

use std::collections::{BTreeMap, BTreeSet};

use casebook_study::Place;

use crate::marks::{Trace, starting};
use crate::reading::Reading;
use crate::state::{Says, presence_slot};
use crate::{Head, Mark, Stream};

/// What an entry strikes out, if it does: a form, a row or, with no place, the subject.
pub(crate) fn place(says: &Says) -> Option<Option<Place>> {
    match says {
        Says::Presence { record, row, struck: true, .. } => {
            Some(Some(Place { record: record.clone(), row: row.clone(), field: None }))
        }
        Says::FormStruck { record, struck: true } => Some(Some(record.clone().into())),
        Says::SubjectStruck { struck: true } => Some(None),
        _ => None,
    }
}

fn start(place: Option<&Place>) -> String {
    place.map(|place| presence_slot(&place.record, place.row.as_ref())).unwrap_or_default()
}

impl Reading {
    /// Each with its class.
    fn answers_within(&self, start: String) -> impl Iterator<Item = (&str, &Trace)> {
        let (length, slots) = (start.len(), starting(&self.marks.data, start));
        let own = slots.filter(move |((slot, _), _)| length == 0 || slot[length..].starts_with(['.', '/']));
        own.flat_map(|((_, class), held)| held.iter().filter(|it| it.is_answer).map(move |it| (class.as_str(), it)))
    }

    fn was_seen(&self, start: &str, class: &str, trace: &Trace) -> bool {
        let covers = self.marks.under("seen:").filter_map(|(_, _, mark)| match mark {
            Mark::Seen { within, covers } if within == start => Some(covers),
            _ => None,
        });
        covers.flatten().any(|Head { stream, seq, hash }| {
            stream.is_of(&self.listed.members[trace.member].key, class)
                && stream.writer == trace.by.device
                && (trace.by.seq < *seq || trace.hash == *hash)
        })
    }

    /// What is struck out and holds an answer that no one who struck it had seen.
    pub fn struck_unseen(&self) -> BTreeSet<Option<&Place>> {
        let holds_unseen = |place: &Option<&Place>| {
            let start = start(*place);
            self.answers_within(start.clone()).any(|(class, trace)| !self.was_seen(&start, class, trace))
        };
        self.marks.strikes.values().map(Option::as_ref).filter(holds_unseen).collect()
    }

    /// The marks that go with the strike in this slot, by class. None unless it holds one.
    pub fn seen_with(&self, slot: &str, study: &str) -> Vec<(String, Mark)> {
        let Some(within) = self.marks.strikes.get(slot).map(|place| start(place.as_ref())) else { return Vec::new() };
        let mut last = BTreeMap::<&str, BTreeMap<_, &Trace>>::new();
        for (class, trace) in self.answers_within(within.clone()) {
            let known = last.entry(class).or_default().entry((trace.member, trace.by.device)).or_insert(trace);
            *known = if known.by.seq < trace.by.seq { trace } else { known };
        }
        last.retain(|class, traces| traces.values().any(|trace| !self.was_seen(&within, class, trace)));
        let mark = |(class, traces): (&str, BTreeMap<_, &Trace>)| {
            let head = |trace: &Trace| {
                let (key, writer) = (&self.listed.members[trace.member].key, trace.by.device);
                let stream = Stream {
                    study: study.to_owned(),
                    site: key.site.clone(),
                    writer,
                    subject: Some(key.id),
                    class: class.to_owned(),
                };
                Head { stream, seq: trace.by.seq, hash: trace.hash }
            };
            (class.to_owned(), Mark::Seen { within: within.clone(), covers: traces.into_values().map(head).collect() })
        };
        last.into_iter().map(mark).collect()
    }
}
