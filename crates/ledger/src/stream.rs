//! Streams. Each has one writer, subject and class, so that a reader who may see only some of them can verify those
//! whole and learns nothing from gaps.

use std::fmt;

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{Entry, Hash};

/// Keys, accounts, devices and study versions: what every device of a site needs.
pub const SITE_CLASS: &str = "site";
/// Sign-ins and locks.
pub const ACCESS_CLASS: &str = "access";

/// The coordinating centre is a site with this code, and no subjects of its own.
pub const CENTRE: &str = "CENTRE";

macro_rules! ids {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(pub Uuid);

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}

ids!(AccountId, DeviceId, SubjectId);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stream {
    pub study: String,
    /// The code of the subject's site, or with no subject, of the writer's.
    pub site: String,
    pub writer: DeviceId,
    pub subject: Option<SubjectId>,
    pub class: String,
}

impl Stream {
    pub fn subject_key(&self) -> Option<SubjectKey> {
        Some(SubjectKey { site: self.site.clone(), id: self.subject? })
    }

    pub fn is_of(&self, subject: &SubjectKey, class: &str) -> bool {
        self.subject == Some(subject.id) && self.site == subject.site && self.class == class
    }

    /// The ledger's own classes have no subject, and the study's classes have one.
    pub fn is_well_formed(&self) -> bool {
        [&self.study, &self.site, &self.class].into_iter().all(|text| is_code(text))
            && self.subject.is_none() == [SITE_CLASS, ACCESS_CLASS].contains(&self.class.as_str())
    }
}

/// The stream's path, which names it in stores, digests and messages.
impl fmt::Display for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}/{}/", self.study, self.site, self.writer)?;
        match self.subject {
            Some(subject) => write!(f, "{subject}/{}", self.class),
            None => write!(f, "-/{}", self.class),
        }
    }
}

/// Whether it can be a study's id, a site's code or a class: up to 64 ASCII letters, digits, `-` and `_`.
pub fn is_code(text: &str) -> bool {
    (1..=64).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}

/// A stream's last entry, which fixes all that came before it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Head {
    pub stream: Stream,
    pub seq: u32,
    pub hash: Hash,
}

/// A subject is looked up within its site, so that no site can write to another's by using the same id.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SubjectKey {
    pub site: String,
    pub id: SubjectId,
}

impl fmt::Display for SubjectKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.site, self.id)
    }
}

/// One chain of a stream, from its first entry. A stream has more than its main one only after a fork: the version
/// that the server refused is then kept beside it, under the device that adopted it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Branch {
    pub stream: Stream,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub adopter: Option<DeviceId>,
}

impl Branch {
    pub fn at(&self, entry: &Entry) -> Tip {
        Tip { branch: self.clone(), seq: entry.body().seq, hash: entry.hash() }
    }

    /// The device that answers for it.
    pub fn keeper(&self) -> DeviceId {
        self.adopter.unwrap_or(self.stream.writer)
    }
}

impl From<Stream> for Branch {
    fn from(stream: Stream) -> Self {
        Branch { stream, adopter: None }
    }
}

impl fmt::Display for Branch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stream.fmt(f)?;
        self.adopter.map_or(Ok(()), |adopter| write!(f, "~{adopter}"))
    }
}

/// Where a branch ends.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tip {
    pub branch: Branch,
    pub seq: u32,
    pub hash: Hash,
}

impl Tip {
    pub fn head(&self) -> Head {
        Head { stream: self.branch.stream.clone(), seq: self.seq, hash: self.hash }
    }
}
