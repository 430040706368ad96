//! Which subjects there are, once those that were merged are taken as one.

use std::collections::BTreeMap;

use crate::state::{self, Says, Slot};
use crate::{Gap, Merge, SubjectKey};

/// A subject that has not been merged into another.
#[derive(Clone, Debug, PartialEq)]
pub struct Listed {
    /// Itself first, and then those that were merged into it.
    pub members: Vec<Member>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub key: SubjectKey,
    pub number: String,
    /// It was given a number that another subject has too, and so both have a suffix.
    pub shares_number: bool,
    /// Its merges disagree, or run in a circle.
    pub is_disputed: bool,
    pub(crate) gap: Gap,
    without: Option<String>,
}

impl Listed {
    pub fn key(&self) -> &SubjectKey {
        &self.members[0].key
    }

    pub fn number(&self) -> &str {
        &self.members[0].number
    }

    /// From the `subject` and `subject:merged` slots. Merges that disagree, or that run in a circle, count for nothing.
    pub fn all(slots: impl IntoIterator<Item = (SubjectKey, Slot)>) -> Vec<Listed> {
        let (mut numbers, mut merges) = (BTreeMap::new(), BTreeMap::<SubjectKey, Vec<Option<Merge>>>::new());
        for (key, current) in
            slots.into_iter().flat_map(|(key, slot)| slot.standing.into_iter().map(move |it| (key.clone(), it)))
        {
            match current.says {
                Says::Subject { number } => drop(numbers.entry(key).or_insert(number)),
                Says::Merged { into } => merges.entry(key).or_default().push(into),
                _ => {}
            }
        }
        let step = |key: &SubjectKey| {
            let said = merges.get(key).filter(|said| said.iter().all(|merge| *merge == said[0]))?;
            let merge = said[0].as_ref()?;
            let survivor = SubjectKey { site: key.site.clone(), id: merge.survivor };
            numbers.contains_key(&survivor).then_some((survivor, merge))
        };
        let mut uses: BTreeMap<&str, u32> = BTreeMap::new();
        numbers.values().for_each(|number| *uses.entry(number).or_default() += 1);
        let mut listed: BTreeMap<SubjectKey, Vec<Member>> = BTreeMap::new();
        for (key, number) in &numbers {
            let mut path: Vec<_> =
                std::iter::successors(step(key), |(key, _)| step(key)).take(merges.len() + 1).collect();
            if path.len() > merges.len() {
                path.clear();
            }
            let shares_number = uses[number.as_str()] > 1;
            let member = Member {
                key: key.clone(),
                number: if shares_number { format!("{number}-{}", &key.id.to_string()[..4]) } else { number.clone() },
                shares_number,
                is_disputed: path.is_empty()
                    && merges
                        .get(key)
                        .into_iter()
                        .flatten()
                        .flatten()
                        .any(|merge| numbers.contains_key(&SubjectKey { site: key.site.clone(), id: merge.survivor })),
                gap: path.iter().fold(Gap::default(), |gap, (_, merge)| gap.then(merge.gap)),
                without: path.iter().find_map(|(_, merge)| merge.without.clone()),
            };
            let members = listed.entry(path.last().map_or(key, |(survivor, _)| survivor).clone()).or_default();
            members.insert(if path.is_empty() { 0 } else { members.len() }, member);
        }
        listed.into_values().map(|members| Listed { members }).collect()
    }
}

impl Member {
    /// What says that the subject itself exists, is struck out or is merged, and an allocation that does not govern.
    pub(crate) fn leaves_out(&self, slot: &str) -> bool {
        let form = slot.split_once('/').and_then(|(_, rest)| rest.split(['[', '/', '.', ':']).next());
        slot.split(':').next() == Some(state::SUBJECT_SLOT) || form.is_some() && form == self.without.as_deref()
    }
}
