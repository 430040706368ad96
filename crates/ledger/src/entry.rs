//! An entry: one signed action. Its signed bytes are kept as signed, and never written anew.

use std::collections::BTreeMap;

use casebook_study::{Role, Time, Value};
use chrono::{DateTime, Utc};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::crypto::{self, Random, SigningKey};
use crate::part::Commitments;
use crate::{
    AccountId, Action, Anchor, CentralValue, FORMAT, FormatError, Hash, Head, Openings, Part, PartName, PublicKey,
    Signature, Stream, read_versioned, to_json,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Body {
    pub format: u32,
    pub stream: Stream,
    /// Counts from 1.
    pub seq: u32,
    pub prev: Option<Hash>,
    /// The study definition that it was made under.
    pub version: Hash,
    pub author: Author,
    pub action: Action,
    pub supersedes: Vec<Hash>,
    pub parts: BTreeMap<PartName, Commitments>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)]
pub enum Author {
    /// The holder of the recovery key.
    Root {
        key: PublicKey,
    },
    Account {
        account: AccountId,
        role: Role,
        key: PublicKey,
    },
}

impl Author {
    pub fn key(&self) -> &PublicKey {
        match self {
            Author::Root { key } | Author::Account { key, .. } => key,
        }
    }

    pub fn account(&self) -> Option<AccountId> {
        match self {
            Author::Root { .. } => None,
            Author::Account { account, .. } => Some(*account),
        }
    }
}

/// Who writes a set of entries, under which study definition, and when.
pub struct Signer<'a> {
    pub key: &'a SigningKey,
    /// Nothing for the root key.
    pub account: Option<(AccountId, Role)>,
    pub version: Hash,
    pub at: Time,
    /// The centre gets the true time: it is the centre's own, or the study asks for it.
    pub tells_time: bool,
    pub random: &'a dyn Random,
}

/// An entry before it has its place in a stream.
pub struct NewEntry {
    pub stream: Stream,
    /// The subject's, for an entry about one. Without it the audit time has no central form: sign-ins fall within
    /// seconds of bedside work, so their true times would give away every anchor.
    pub anchor: Option<Anchor>,
    pub action: Action,
    pub supersedes: Vec<Hash>,
    pub parts: Vec<(PartName, Part)>,
}

impl NewEntry {
    pub fn of(stream: Stream, action: Action) -> Self {
        NewEntry { stream, anchor: None, action, supersedes: Vec::new(), parts: Vec::new() }
    }

    pub fn superseding(mut self, hashes: impl IntoIterator<Item = Hash>) -> Self {
        self.supersedes.extend(hashes);
        self
    }

    pub fn with(mut self, name: PartName, part: impl Into<Option<Part>>) -> Self {
        self.parts.extend(part.into().map(|part| (name, part)));
        self
    }

    /// Signs it as the entry that follows `head`.
    pub fn sign(mut self, head: Option<&Head>, signer: &Signer) -> Entry {
        let at = Value::Time { at: signer.at };
        let audit_time = match self.anchor {
            Some(anchor) => Part::new(&at, anchor.central_time(signer.at)),
            None => Part::site_only(&at),
        };
        self.parts.push((PartName::At, audit_time));
        if signer.tells_time {
            self.parts.push((PartName::Instant, Part::new(&at, CentralValue::Instant { at: signer.at.to_utc() })));
        }
        let (openings, parts) = Openings::commit(self.parts, &*signer.random.about(&self.stream));
        let key = signer.key.public();
        let body = Body {
            format: FORMAT,
            stream: self.stream,
            seq: head.map_or(1, |head| head.seq + 1),
            prev: head.map(|head| head.hash),
            version: signer.version,
            author: signer.account.map_or(Author::Root { key }, |(account, role)| Author::Account {
                account,
                role,
                key,
            }),
            action: self.action,
            supersedes: self.supersedes,
            parts,
        };
        let signed = to_json(&body);
        let hash = hash_of(&signed);
        Entry { signature: signer.key.sign(&hash), signed, hash, body, openings }
    }
}

/// `body` and `hash` always come from `signed`. Whether the signature is good is for `Site::check` to say.
#[derive(Clone, Debug)]
pub struct Entry {
    signed: String,
    hash: Hash,
    body: Body,
    pub signature: Signature,
    pub openings: Openings,
}

fn hash_of(signed: &str) -> Hash {
    crypto::hash("casebook/entry/1", &[signed.as_bytes()])
}

impl Entry {
    pub fn read(signed: String, signature: Signature, openings: Openings) -> Result<Self, FormatError> {
        Ok(Entry { body: read_versioned(signed.as_bytes())?, hash: hash_of(&signed), signed, signature, openings })
    }

    pub fn signed(&self) -> &str {
        &self.signed
    }

    pub fn hash(&self) -> Hash {
        self.hash
    }

    pub fn body(&self) -> &Body {
        &self.body
    }

    pub fn head(&self) -> Head {
        Head { stream: self.body.stream.clone(), seq: self.body.seq, hash: self.hash }
    }

    pub fn site<T: DeserializeOwned>(&self, part: PartName) -> Option<T> {
        self.openings.site.get(&part)?.read()
    }

    pub fn central(&self, part: PartName) -> Option<CentralValue> {
        self.openings.central.get(&part)?.value()
    }

    pub fn time(&self, part: PartName) -> Option<Time> {
        match self.site(part)? {
            Value::Time { at } => Some(at),
            _ => None,
        }
    }

    /// The site form of a text where it is held, else the central form.
    pub fn text(&self, part: PartName) -> Option<String> {
        match (self.site(part), self.central(part)) {
            (Some(Value::Text { text }), _) | (None, Some(CentralValue::Text { text })) => Some(text),
            _ => None,
        }
    }

    /// Whether it sets an identifying field to an answer.
    pub fn is_identifying(&self) -> bool {
        self.central(PartName::Value) == Some(CentralValue::AtSite {})
    }

    /// The true time at which it was made, if this holder may know that.
    pub fn instant(&self) -> Option<DateTime<Utc>> {
        match self.central(PartName::Instant) {
            Some(CentralValue::Instant { at }) => Some(at),
            _ => self.time(PartName::At).map(|at| at.to_utc()),
        }
    }

    /// A part for each form that this holder does not have.
    pub fn lacking(&self) -> Vec<PartName> {
        self.openings.lacking(&self.body.parts)
    }
}
