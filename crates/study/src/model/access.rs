//! Classes of data, and who may read and write each.

use std::sync::Arc;

use crate::Role;

#[derive(Debug, Clone)]
pub(crate) struct Class {
    pub id: String,
    pub label: String,
    pub unblinding: bool,
    /// It holds what unblinded people say about this class, which a blinded role reads.
    pub twin_of: Option<String>,
}

/// Classes, by their index in the study.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ClassSet(u64);

impl ClassSet {
    /// Half of the bits are left for twins.
    pub const CAPACITY: usize = 32;

    pub fn of(class: usize) -> Self {
        ClassSet(1 << class)
    }

    pub fn with(self, other: ClassSet) -> Self {
        ClassSet(self.0 | other.0)
    }

    pub fn has(self, class: usize) -> bool {
        self.covers(Self::of(class))
    }

    pub fn covers(self, other: ClassSet) -> bool {
        other.0 & !self.0 == 0
    }
}

#[derive(Debug)]
pub(crate) struct Grant {
    pub role: Role,
    pub read: ClassSet,
    pub write: ClassSet,
    pub blinded: bool,
}

/// What one person may read and write, through all their roles.
#[derive(Clone, Debug)]
pub struct Viewer {
    pub blinded: bool,
    pub(crate) read: ClassSet,
    pub(crate) write: ClassSet,
    pub(crate) roles: Vec<Role>,
    classes: Arc<Vec<Class>>,
}

impl Viewer {
    /// Holding a blinded role sets every unblinded one aside, so that no mix of roles can break the blind.
    pub(crate) fn new(classes: Arc<Vec<Class>>, grants: &[Grant], roles: &[Role]) -> Self {
        let held = || grants.iter().filter(|grant| roles.contains(&grant.role));
        let blinded = held().any(|grant| grant.blinded);
        let mut viewer =
            Viewer { blinded, read: ClassSet::default(), write: ClassSet::default(), roles: Vec::new(), classes };
        for grant in held().filter(|grant| grant.blinded == blinded) {
            viewer.roles.push(grant.role);
            viewer.read = viewer.read.with(grant.read);
            viewer.write = viewer.write.with(grant.write);
        }
        viewer
    }

    /// With the rights of every role, which no person has. It is for subjects that are in no vault.
    pub(crate) fn of_an_author(study: &super::Study) -> Self {
        let all = |set: fn(&Grant) -> ClassSet| study.grants.iter().map(set).fold(ClassSet::default(), ClassSet::with);
        Viewer { read: all(|it| it.read), write: all(|it| it.write), ..study.viewer(&[]) }
    }

    pub fn reads(&self, class: &str) -> bool {
        self.is_in(self.read, class)
    }

    pub fn writes(&self, class: &str) -> bool {
        self.is_in(self.write, class)
    }

    pub fn reads_any(&self) -> bool {
        self.read != ClassSet::default()
    }

    pub fn writes_any(&self) -> bool {
        self.write != ClassSet::default()
    }

    fn is_in(&self, set: ClassSet, class: &str) -> bool {
        self.classes.iter().position(|known| known.id == class).is_some_and(|index| set.has(index))
    }
}
