//! What a lock keeps aside. An entry is late if it lies outside the heads that a lock covers and, once that is lifted,
//! inside those that the lifting covers. No clock has a say.

use std::collections::{BTreeMap, BTreeSet};

use casebook_study::{LockLevel, RecordKey};

use crate::state::{Current, Says};
use crate::{Entry, Hash, Head, Mark, Stream};

/// One lock in one class, and its lifting.
#[derive(Clone)]
pub(crate) struct Period {
    pub record: Option<RecordKey>,
    pub covers: Vec<Head>,
    pub until: Option<Vec<Head>>,
}

/// From what stands in a `locks` slot.
pub(crate) fn periods(marks: &[Current]) -> Vec<Period> {
    let period = |lock: &Current| {
        let Mark::Locked { record, covers, .. } = lock.mark()? else { return None };
        let liftings: Vec<&Vec<Head>> = marks.iter().filter_map(|it| lifting(it, lock.hash)).collect();
        let until = (!liftings.is_empty()).then(|| liftings.into_iter().flatten().cloned().collect());
        Some(Period { record: record.clone(), covers: covers.clone(), until })
    };
    marks.iter().filter_map(period).collect()
}

fn lifting(current: &Current, lock: Hash) -> Option<&Vec<Head>> {
    if let Mark::Unlocked { of, covers, .. } = current.mark()? { of.contains(&lock).then_some(covers) } else { None }
}

/// The locks that have not been lifted, each with its form and level.
pub(crate) fn standing(marks: &[Current]) -> impl Iterator<Item = (&Current, Option<&RecordKey>, LockLevel)> {
    let lock = |it| match Current::mark(it)? {
        Mark::Locked { record, level, .. } => Some((it, record.as_ref(), *level)),
        _ => None,
    };
    marks.iter().filter_map(lock).filter(|(lock, ..)| marks.iter().all(|it| lifting(it, lock.hash).is_none()))
}

impl Period {
    /// Judged by position alone, which is exact unless the stream has forked.
    pub fn may_exclude(&self, slot: &str, current: &Current) -> bool {
        let within =
            |heads: &[Head]| heads.iter().any(|it| it.stream.writer == current.by.device && current.by.seq <= it.seq);
        !matches!(current.says, Says::Marked { .. } | Says::Subject { .. } | Says::Merged { .. })
            && self.record.as_ref().is_none_or(|record| crate::state::is_within(slot, record))
            && !within(&self.covers)
            && self.until.as_deref().is_none_or(within)
    }
}

/// The entries that lead up to these heads.
fn covered(trail: &BTreeMap<Hash, &Entry>, heads: &[Head]) -> BTreeSet<Hash> {
    let mut covered = BTreeSet::new();
    for Head { stream, seq, hash } in heads {
        match trail.get(hash) {
            Some(head) => {
                let chain = std::iter::successors(Some(*head), |entry| trail.get(&entry.body().prev?).copied());
                covered.extend(chain.map(Entry::hash));
            }
            // The lock has come before the last of what it covers.
            None => {
                let is_before = |own: &Stream, own_seq| own == stream && own_seq < *seq;
                covered.extend(
                    trail.values().filter(|it| is_before(&it.body().stream, it.body().seq)).map(|it| it.hash()),
                );
            }
        }
    }
    covered
}

/// Of one subject's entries in one class, those that came too late.
pub(crate) fn late(trail: &[Entry], periods: &[Period]) -> BTreeSet<Hash> {
    let (by_hash, mut late) = (trail.iter().map(|entry| (entry.hash(), entry)).collect(), BTreeSet::new());
    for Period { record, covers, until } in periods {
        let (before, during) = (covered(&by_hash, covers), until.as_ref().map(|heads| covered(&by_hash, heads)));
        let is_locked = |entry: &&Entry| {
            let action = &entry.body().action;
            action.is_data() && record.as_ref().is_none_or(|record| action.record() == Some(record))
        };
        let outside = trail.iter().filter(is_locked).map(Entry::hash).filter(|hash| !before.contains(hash));
        late.extend(outside.filter(|hash| during.as_ref().is_none_or(|during| during.contains(hash))));
    }
    late
}

/// For each entry that is set aside: those that it displaced, and that nothing else has.
pub(crate) fn displaced(trail: &[Entry], aside: &BTreeSet<Hash>) -> BTreeMap<Hash, Vec<Current>> {
    let by_hash: BTreeMap<Hash, &Entry> = trail.iter().map(|entry| (entry.hash(), entry)).collect();
    let behind = |entry: &Entry| {
        let (mut found, mut left) = (BTreeSet::new(), entry.body().supersedes.clone());
        while let Some(hash) = left.pop() {
            if found.insert(hash) && aside.contains(&hash) {
                left.extend(by_hash.get(&hash).into_iter().flat_map(|it| &it.body().supersedes));
            }
        }
        found
    };
    let (set_aside, counted): (Vec<&Entry>, Vec<&Entry>) =
        trail.iter().partition(|entry| aside.contains(&entry.hash()));
    let gone: BTreeSet<Hash> = counted.into_iter().flat_map(behind).chain(aside.iter().copied()).collect();
    let restored =
        |entry: &Entry| behind(entry).difference(&gone).filter_map(|hash| Current::of(by_hash.get(hash)?)).collect();
    set_aside.into_iter().map(|entry| (entry.hash(), restored(entry))).collect()
}
