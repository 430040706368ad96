//! What an entry does. An action is signed in the clear, so it holds ids and codes and never typed text or a time:
//! those are the entry's parts.

use casebook_study::{FieldKey, RecordKey, Role, RowKey};
use serde::{Deserialize, Serialize};

use crate::crypto::Recipient;
use crate::join::ServerIdentity;
use crate::{ACCESS_CLASS, AccountId, DeviceId, Hash, Head, PublicKey, SITE_CLASS};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)]
pub enum Action {
    /// A site's first entry, signed by the root key that it names. Part: `name`.
    SiteFounded {
        root: PublicKey,
        recovery: Recipient,
        time_zone: String,
        training: bool,
    },
    /// Part: `name`.
    DeviceAdmitted {
        device: DeviceId,
        key: PublicKey,
        sealing: Recipient,
        prefix: String,
    },
    /// Parts: `user`, `name`.
    AccountCreated {
        account: AccountId,
    },
    RolesSet {
        account: AccountId,
        roles: Vec<Role>,
    },
    AccountActiveSet {
        account: AccountId,
        active: bool,
    },
    /// After a reset it supersedes the account's earlier key on that device.
    KeyAdmitted {
        account: AccountId,
        device: DeviceId,
        key: PublicKey,
    },
    /// Part: `document`, the study's files.
    StudyActivated {
        version: Hash,
    },
    /// Parts: `document`, the terms; `name`, the file's.
    DictionaryLoaded {
        file: Hash,
    },
    IdleLockSet {
        minutes: u32,
    },
    /// Part: `address`.
    ServerJoined {
        server: ServerIdentity,
    },

    SignedIn {},
    /// Written by whoever signs in next. Part: `value`, the time of the attempt.
    SignInFailed {
        account: Option<AccountId>,
    },
    Locked {
        idle: bool,
    },
    PasswordChanged {},

    /// Part: `anchor`.
    SubjectCreated {
        number: String,
    },
    /// Parts: `value`, and `reason` where one was given.
    ValueSet {
        key: FieldKey,
        origin: Origin,
    },
    /// Holds while the entries that it is `of` are the field's value. Part: `reason`.
    FindingConfirmed {
        key: FieldKey,
        check: String,
        of: Vec<Hash>,
    },
    /// Adds, strikes out or restores a row or, with no row, a repeat of a form. Part: `reason`, where one was given.
    PresenceSet {
        record: RecordKey,
        row: Option<RowKey>,
        position: u32,
        struck: bool,
    },
    FormCompleted {
        record: RecordKey,
        covers: Vec<Head>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    Typed,
    /// Computed at the site from values that the centre does not hold.
    Released,
}

impl Action {
    /// The ledger's own class that it belongs in. Nothing for an action about a subject.
    pub fn ledger_class(&self) -> Option<&'static str> {
        use Action::*;
        match self {
            SiteFounded { .. }
            | DeviceAdmitted { .. }
            | AccountCreated { .. }
            | RolesSet { .. }
            | AccountActiveSet { .. }
            | KeyAdmitted { .. }
            | StudyActivated { .. }
            | DictionaryLoaded { .. }
            | IdleLockSet { .. }
            | ServerJoined { .. } => Some(SITE_CLASS),
            SignedIn {} | SignInFailed { .. } | Locked { .. } | PasswordChanged {} => Some(ACCESS_CLASS),
            SubjectCreated { .. }
            | ValueSet { .. }
            | FindingConfirmed { .. }
            | PresenceSet { .. }
            | FormCompleted { .. } => None,
        }
    }

    pub fn label(&self) -> &'static str {
        match self {
            Action::SiteFounded { .. } => "Site set up",
            Action::DeviceAdmitted { .. } => "Device admitted",
            Action::AccountCreated { .. } => "Account created",
            Action::RolesSet { .. } => "Roles set",
            Action::AccountActiveSet { active: true, .. } => "Account reactivated",
            Action::AccountActiveSet { active: false, .. } => "Account deactivated",
            Action::KeyAdmitted { .. } => "Signing key admitted",
            Action::StudyActivated { .. } => "Study version activated",
            Action::DictionaryLoaded { .. } => "Dictionary loaded",
            Action::IdleLockSet { .. } => "Idle lock set",
            Action::ServerJoined { .. } => "Server joined",
            Action::SignedIn {} => "Signed in",
            Action::SignInFailed { .. } => "Sign-in failed",
            Action::Locked { .. } => "Locked",
            Action::PasswordChanged {} => "Password changed",
            Action::SubjectCreated { .. } => "Subject created",
            Action::ValueSet { .. } => "Value set",
            Action::FindingConfirmed { .. } => "Finding confirmed",
            Action::PresenceSet { struck: true, .. } => "Struck out",
            Action::PresenceSet { struck: false, .. } => "Added or restored",
            Action::FormCompleted { .. } => "Form completed",
        }
    }
}
