//! From cached slots to a subject as the study engine sees it: merged records as one, and every time on one calendar,
//! which is the site's where its forms are held.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use casebook_study::{Case, Dating, Role, Study, Time, Value};
use chrono::{DateTime, Utc};
use chrono_tz::Tz;

use crate::state::{self, Current, Held, Says, Slot};
use crate::{Anchor, CentralValue, Gap, Hash, Merge, SubjectKey, Trust};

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
    gap: Gap,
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
                gap: path.iter().fold(Gap::default(), |gap, (_, merge)| gap.then(merge.gap)),
                without: path.iter().find_map(|(_, merge)| merge.without.clone()),
            };
            let members = listed.entry(path.last().map_or(key, |(survivor, _)| survivor).clone()).or_default();
            members.insert(if path.is_empty() { 0 } else { members.len() }, member);
        }
        listed.into_values().map(|members| Listed { members }).collect()
    }
}

/// Who reads a subject, and where.
pub struct Reader<'a> {
    pub trust: &'a Trust,
    pub roles: &'a [Role],
    pub zone: Tz,
    /// When the latest of the entries that these roles read reached the server.
    pub received: &'a dyn Fn() -> DateTime<Utc>,
}

/// How one subject's entries are placed.
pub struct Reading {
    pub listed: Listed,
    /// Nothing where no site form of a time is held.
    pub anchor: Option<Anchor>,
    /// Every value that the site entered is held in its site form.
    pub is_whole: bool,
    dating: Dating,
}

impl Reader<'_> {
    /// `slots` gives a subject's slots of one class, by name. It is asked only for the classes that the roles read.
    pub fn read<E>(
        &self,
        study: Arc<Study>,
        listed: Listed,
        mut slots: impl FnMut(&SubjectKey, &str) -> Result<Vec<(String, Slot)>, E>,
    ) -> Result<(Reading, Case), E> {
        let viewer = study.viewer(self.roles);
        let mut held: BTreeMap<(&str, String), Vec<(usize, Slot)>> = BTreeMap::new();
        for (class, _) in study.classes().filter(|(class, _)| viewer.reads(class)) {
            for (index, member) in listed.members.iter().enumerate() {
                for (name, slot) in slots(&member.key, class)? {
                    held.entry((class, name)).or_default().push((index, slot));
                }
            }
        }
        let standing = || {
            let slots = held.values().flatten();
            slots.flat_map(|(index, slot)| slot.standing.iter().map(|current| (listed.members[*index].gap, current)))
        };
        let anchor =
            standing().find_map(|(gap, it)| Some(Anchor::behind(it.at?, it.coded.as_ref()?)?.moved(gap.reversed())));
        let dating = match anchor {
            Some(_) => Dating::Site(self.zone),
            None => {
                self.coded(standing().filter_map(|(gap, it)| time(it.coded.as_ref()?, Anchor::default().moved(gap))))
            }
        };
        let versions: BTreeSet<Hash> = standing().map(|(_, current)| current.version).collect();
        let mut case = Case::new(study.clone(), viewer, dating);
        let activated = self.trust.site(&listed.key().site).map(|site| site.activations()).unwrap_or_default();
        let others = activated.into_iter().filter(|(version, _)| version.0 != study.hash && versions.contains(version));
        others.filter_map(|(_, entry)| Trust::study_in(entry)).for_each(|earlier| case.keep_alongside(earlier));
        let is_coded =
            |it: &Current| it.coded.is_some() && matches!(it.says, Says::Value { value: Held::Central(_), .. });
        let is_whole = !standing().any(|(_, current)| is_coded(current));
        let mut reading = Reading { listed, anchor, is_whole, dating };
        for ((_, name), slots) in held {
            state::fact(&reading.place(&name, slots)).into_iter().for_each(|fact| case.apply(fact));
        }
        case.find_day_one();
        reading.dating = case.dating();
        Ok((reading, case))
    }

    /// The subject's present is taken to be its latest entry, and the time since that was received.
    fn coded(&self, times: impl Iterator<Item = Time>) -> Dating {
        let times: BTreeSet<Time> = times.collect();
        let [first, latest] = [times.first(), times.last()].map(|at| at.copied().unwrap_or_default());
        Dating::Coded {
            offset: *latest.offset(),
            behind: (self.received)() - latest.to_utc(),
            day_one: first.date_naive(),
        }
    }
}

impl Reading {
    /// The entries that stand in a slot, over the members that have it, each with its time and value restored.
    pub fn place(&self, name: &str, mut slots: Vec<(usize, Slot)>) -> Vec<Current> {
        slots.retain(|(index, _)| *index == 0 || !self.listed.members[*index].leaves_out(name));
        let outrun: BTreeSet<Hash> = slots.iter().flat_map(|(_, slot)| slot.outrun.iter().copied()).collect();
        let mut placed = Vec::new();
        for (index, Slot { standing, redacted, .. }) in slots {
            let gone = |hash| redacted.contains(&(hash, crate::PartName::Value)) || outrun.contains(&hash);
            placed.extend(standing.into_iter().filter(|it| !gone(it.hash)).map(|it| self.restore(index, it)));
        }
        placed.sort_by_key(|current| current.hash);
        placed
    }

    pub fn anchor_of(&self, member: usize) -> Option<Anchor> {
        self.anchor.map(|_| self.placing(member))
    }

    /// The anchor from which a member's central forms are restored, which where none is known is a stand-in.
    pub fn placing(&self, member: usize) -> Anchor {
        self.anchor.unwrap_or_default().moved(self.listed.members[member].gap)
    }

    /// For an entry of the member with this index.
    pub fn restore(&self, member: usize, mut current: Current) -> Current {
        let anchor = self.placing(member);
        let coded = current.coded.as_ref().and_then(|coded| time(coded, anchor));
        current.at = coded.or_else(|| Some(self.dating.own(current.instant?.fixed_offset()))).or(current.at);
        if let Says::Value { value, .. } = &mut current.says
            && let Held::Central(central) = value
            && let Some(restored) = central.restore(anchor)
        {
            *value = Held::Site(restored);
        }
        current
    }
}

impl Member {
    /// What says that the subject itself exists, is struck out or is merged, and an allocation that does not govern.
    fn leaves_out(&self, slot: &str) -> bool {
        let form = slot.split_once('/').and_then(|(_, rest)| rest.split(['[', '/', '.', ':']).next());
        slot.split(':').next() == Some(state::SUBJECT_SLOT) || form.is_some() && form == self.without.as_deref()
    }
}

fn time(coded: &CentralValue, anchor: Anchor) -> Option<Time> {
    if let Value::Time { at } = coded.restore(anchor)? { Some(at) } else { None }
}
