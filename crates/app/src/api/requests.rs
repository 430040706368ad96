//! The arguments of each command.

use casebook_study::{FieldKey, Input, RecordKey, Role, RowKey};
use serde::{Deserialize, Serialize};
use ts_rs::TS;
use zeroize::Zeroizing;

/// A password or key as typed. It is wiped when dropped, and has no `Debug`.
#[derive(Clone, TS)]
pub struct Secret(#[ts(type = "string")] pub Zeroizing<String>);

impl<'de> Deserialize<'de> for Secret {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        String::deserialize(from).map(|text| Secret(Zeroizing::new(text)))
    }
}

impl From<&str> for Secret {
    fn from(text: &str) -> Self {
        Secret(Zeroizing::new(text.to_owned()))
    }
}

macro_rules! arguments {
    ($($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty),* $(,)? })*) => {$(
        $(#[$doc])*
        #[derive(Deserialize, TS)]
        #[serde(deny_unknown_fields)]
        #[ts(optional_fields = nullable)]
        pub struct $name { $($(#[$field_doc])* pub $field: $type),* }
    )*};
}

arguments! {
    NoArguments {}

    CreateDemo {
        /// A built-in study's id. The first one, when left out.
        study: Option<String>,
    }

    SetUpSite {
        /// A built-in study's id, or the path of a study folder.
        study: String,
        site_code: String,
        site_name: String,
        /// An IANA name, such as `America/Chicago`.
        time_zone: String,
        device_name: String,
        /// The first account. It is a site administrator, besides the roles given.
        account: NewAccount,
    }

    NewAccount { user: String, name: String, password: Secret, roles: Vec<Role> }

    SignIn {
        /// Needed only where there are several vaults.
        vault: Option<String>,
        user: String,
        password: Secret,
    }

    Recover { vault: Option<String>, recovery_key: Secret, user: String, new_password: Secret }

    ChangePassword { old_password: Secret, new_password: Secret }

    ResetPassword { user: String, new_password: Secret }

    SetRoles { user: String, roles: Vec<Role> }

    SetAccountActive { user: String, active: bool }

    /// The dates are typed, as in a form.
    SetCertification { user: String, certification: String, from: String, until: String }

    SetIdleLock { minutes: u32 }

    /// A subject is named by its number.
    OfSubject { subject: String }

    OfRecord { subject: String, record: RecordKey }

    OfField { subject: String, key: FieldKey }

    SetValue {
        subject: String,
        key: FieldKey,
        value: Input,
        /// Needed once the form has been completed.
        reason: Option<String>,
    }

    SaveDraft {
        subject: String,
        key: FieldKey,
        /// Nothing discards the draft.
        text: Option<String>,
    }

    AddRepeat { subject: String, form: String, visit: String }

    AddRow { subject: String, record: RecordKey, group: String, reason: Option<String> }

    /// Strikes out or restores a row or, with no row, the form.
    SetStruck {
        subject: String,
        record: RecordKey,
        row: Option<RowKey>,
        struck: bool,
        /// Needed unless the row or form holds no answer.
        reason: Option<String>,
    }

    ConfirmFinding { subject: String, key: FieldKey, check: String, comment: String }

    TakePrompt {
        subject: String,
        key: FieldKey,
        check: String,
        /// A repeat of the offered form to link to, in place of a new one.
        existing: Option<RecordKey>,
    }

    SetSubjectStruck { subject: String, struck: bool, reason: Option<String> }

    SetVisitMissed { subject: String, visit: String, missed: bool, reason: Option<String> }

    AddVisit { subject: String, visit: String }

    PreviewPaste {
        subject: String,
        /// The cell of an hourly grid at which the block begins.
        key: FieldKey,
        /// Tabs between cells, and a line for each row.
        text: String,
    }

    Paste { subject: String, key: FieldKey, text: String, reason: Option<String> }

    Find {
        query: String,
        /// The subject that is open, whose forms come first.
        near: Option<String>,
    }

    SearchTerms { query: String }

    LoadDictionary {
        file_name: String,
        /// The file's bytes in base64.
        content: String,
    }

    JoinServer {
        /// `host`, `host:port` or an `https` URL.
        address: String,
        code: Secret,
    }

    SetDemoOffline { offline: bool }

    PreviewBatch {
        /// How many entries to list, the newest first. All of them, in the order of sending, when left out.
        limit: Option<u32>,
    }
}

/// An account of the demo, whose password is no secret.
#[derive(Clone, Debug, Serialize, Deserialize, TS)]
pub struct DemoAccount {
    pub role: Role,
    pub label: String,
    pub user: String,
    pub password: String,
}
