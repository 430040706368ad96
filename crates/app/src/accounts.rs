//! Accounts: their roles, passwords and signing keys. A name is never given to a second person.

use casebook_ledger::crypto::SigningKey;
use casebook_ledger::{Account, AccountId, Action, Entry, NewEntry, Part, PartName};
use casebook_study::{Role, Study};
use casebook_vault::{Credentials, Vault};

use crate::api::*;
use crate::error::bounded;
use crate::gate::Subjects;
use crate::session::Session;
use crate::writer::ledger_entry;
use crate::{ErrorCode, Host, Result, certifications};

const SHORTEST_PASSWORD: usize = 10;
const IDLE_MINUTES: std::ops::RangeInclusive<u32> = 1..=120;

/// A user name as it is stored and compared.
pub fn user_name(typed: &str) -> String {
    typed.trim().to_lowercase()
}

/// A stolen laptop can be attacked at leisure, and only the password stands in the way.
pub fn check_password(user: &str, Secret(password): &Secret) -> Result<()> {
    let distinct: std::collections::BTreeSet<char> = password.chars().collect();
    if password.chars().count() < SHORTEST_PASSWORD || distinct.len() < 5 || user_name(password) == user {
        return Err(ErrorCode::Invalid.because(format!(
            "A password needs at least {SHORTEST_PASSWORD} characters, five of them different, and cannot be the user \
             name. A few unrelated words make a good one."
        )));
    }
    Ok(())
}

pub fn role_info(study: &Study, role: Role) -> RoleInfo {
    RoleInfo { role, label: role.label().to_owned(), blinded: study.is_blinded(role) }
}

/// The roles that a site can give. Central staff have their accounts at the centre.
pub fn roles_of(study: &Study) -> Vec<RoleInfo> {
    let at_sites = [Role::Coordinator, Role::Investigator, Role::Assessor, Role::Monitor];
    let roles = at_sites.into_iter().filter(|role| study.roles().contains(role)).chain([Role::Administrator]);
    roles.map(|role| role_info(study, role)).collect()
}

fn checked_roles(study: &Study, roles: &[Role], held: &[Role]) -> Result<Vec<Role>> {
    let known = roles_of(study);
    if let Some(role) = roles.iter().find(|role| !known.iter().any(|info| info.role == **role)) {
        return Err(ErrorCode::Invalid.because(format!("A site of this study has no role “{}”.", role.label())));
    }
    let blinded = roles.iter().find(|role| study.is_blinded(**role));
    if let (Some(blinded), Some(other)) = (blinded, roles.iter().chain(held).find(|role| !study.is_blinded(**role))) {
        return Err(ErrorCode::BreaksBlind.because(format!(
            "“{}” cannot go to someone who holds or has held the role “{}”: they may know subjects' treatment.",
            blinded.label(),
            other.label()
        )));
    }
    let roles: Vec<Role> = known.iter().map(|info| info.role).filter(|role| roles.contains(role)).collect();
    if roles.is_empty() {
        return Err(ErrorCode::Invalid.because("An account needs at least one role."));
    }
    Ok(roles)
}

/// A new account that meets the rules.
pub struct Checked {
    pub user: String,
    pub password: Secret,
    name: String,
    roles: Vec<Role>,
}

impl Checked {
    pub fn new(study: &Study, account: &NewAccount) -> Result<Self> {
        let user = user_name(bounded(&account.user, "The user name", 64)?);
        if !user.chars().all(|character| character.is_alphanumeric() || ".-_@".contains(character)) {
            return Err(
                ErrorCode::Invalid.because("A user name is made of letters, digits and . - _ @, with no spaces.")
            );
        }
        let name = bounded(&account.name, "The full name", 120)?.to_owned();
        let roles = checked_roles(study, &account.roles, &[])?;
        check_password(&user, &account.password)?;
        Ok(Checked { user, password: account.password.clone(), name, roles })
    }

    pub fn entries(&self, vault: &Vault, credentials: &Credentials) -> [NewEntry; 3] {
        let account = credentials.account;
        [
            ledger_entry(vault, Action::AccountCreated { account })
                .with(PartName::User, Part::public_name(&self.user))
                .with(PartName::Name, Part::public_name(&self.name)),
            ledger_entry(vault, Action::RolesSet { account, roles: self.roles.clone() }),
            key_admission(vault, credentials),
        ]
    }
}

/// The admissions of an account's keys on this device that stand.
pub fn admitted_keys(vault: &Vault, id: AccountId) -> impl Iterator<Item = &Entry> {
    let here = vault.folder.device();
    vault.site().current(move |action| matches!(action, Action::KeyAdmitted { account, device, .. } if (*account, *device) == (id, here)))
}

pub fn key_admission(vault: &Vault, Credentials { account, key, .. }: &Credentials) -> NewEntry {
    let action = Action::KeyAdmitted { account: *account, device: vault.folder.device(), key: key.public() };
    ledger_entry(vault, action).superseding(admitted_keys(vault, *account).map(Entry::hash))
}

/// Wraps a new signing key under a password. It opens nothing until the ledger admits it.
pub fn new_key(
    host: &Host,
    vault: &mut Vault,
    account: AccountId,
    user: &str,
    password: &Secret,
) -> Result<Credentials> {
    vault.intact()?;
    check_password(user, password)?;
    let key = SigningKey::from_seed(host.random.secret());
    let credentials = Credentials { vault_key: vault.key().clone(), key, root: vault.root(), account };
    vault.folder.set_password(user, &password.0, &credentials, &*host.random)?;
    Ok(credentials)
}

pub fn find(vault: &Vault, user: &str) -> Result<Account> {
    let user = user_name(user);
    let account = vault.site().accounts().into_iter().find(|account| account.user == user);
    account.ok_or_else(|| ErrorCode::NotFound.because(format!("There is no account “{user}”.")))
}

pub fn list(session: &mut Session, _: NoArguments) -> Result<AccountList> {
    let study = &session.site.study;
    let info = |account: Account| AccountInfo {
        unblinded: account.roles_ever.iter().any(|role| !study.is_blinded(*role)),
        has_password: session.vault.folder.has_password(&account.user),
        certifications: certifications::of(session, &account),
        user: account.user,
        name: account.name,
        roles: account.roles,
        active: account.active,
    };
    Ok(AccountList {
        accounts: session.vault.site().accounts().into_iter().map(info).collect(),
        roles: roles_of(study),
    })
}

pub fn create(session: &mut Session, request: NewAccount) -> Result<AccountList> {
    let new = Checked::new(&session.site.study, &request)?;
    if find(&session.vault, &new.user).is_ok() {
        return Err(
            ErrorCode::Invalid.because(format!("The user name “{}” is taken, and names are never reused.", new.user))
        );
    }
    let id = AccountId(session.host.random.uuid());
    let credentials = new_key(&session.host, &mut session.vault, id, &new.user, &new.password)?;
    session.record(Role::Administrator, new.entries(&session.vault, &credentials))?;
    list(session, NoArguments {})
}

pub fn set_roles(session: &mut Session, SetRoles { user, roles }: SetRoles) -> Result<AccountList> {
    let Account { id, roles_ever, .. } = find(&session.vault, &user)?;
    let roles = checked_roles(&session.site.study, &roles, &roles_ever)?;
    let is_own = id == session.account.id;
    if is_own && !roles.contains(&Role::Administrator) {
        return Err(ErrorCode::Invalid
            .because("You cannot give up administering the site. Another administrator can take it from you."));
    }
    let earlier = |action: &Action| matches!(action, Action::RolesSet { account, .. } if *account == id);
    session.record(
        Role::Administrator,
        [session.replacing(Action::RolesSet { account: id, roles: roles.clone() }, earlier)],
    )?;
    if is_own {
        session.subjects = Subjects::for_roles(&session.vault, &session.site, &roles)?;
        session.account.roles = roles;
    }
    list(session, NoArguments {})
}

pub fn set_active(session: &mut Session, SetAccountActive { user, active }: SetAccountActive) -> Result<AccountList> {
    let Account { id, user, .. } = colleague(session, &user, "You cannot deactivate your own account.")?;
    let earlier = |action: &Action| matches!(action, Action::AccountActiveSet { account, .. } if *account == id);
    session
        .record(Role::Administrator, [session.replacing(Action::AccountActiveSet { account: id, active }, earlier)])?;
    if !active {
        // Otherwise their password would still decrypt the vault, outside the app.
        session.vault.folder.keep_only(&user, None)?;
    }
    list(session, NoArguments {})
}

pub fn reset_password(
    session: &mut Session,
    ResetPassword { user, new_password }: ResetPassword,
) -> Result<AccountList> {
    let account = colleague(session, &user, "To change your own password, give the old one.")?;
    active(&account)?;
    let credentials = new_key(&session.host, &mut session.vault, account.id, &account.user, &new_password)?;
    session.record(Role::Administrator, [key_admission(&session.vault, &credentials)])?;
    session.vault.folder.keep_only(&account.user, Some(credentials.key.public()))?;
    list(session, NoArguments {})
}

fn colleague(session: &Session, user: &str, if_own: &str) -> Result<Account> {
    let account = find(&session.vault, user)?;
    if account.id == session.account.id { Err(ErrorCode::Invalid.because(if_own)) } else { Ok(account) }
}

pub fn active(account: &Account) -> Result<()> {
    let message =
        || format!("The account “{}” has been deactivated. A site administrator can reactivate it.", account.user);
    if account.active { Ok(()) } else { Err(ErrorCode::AccountInactive.because(message())) }
}

pub fn change_password(
    session: &mut Session,
    ChangePassword { old_password, new_password }: ChangePassword,
) -> Result<Done> {
    let user = session.account.user.clone();
    check_password(&user, &new_password)?;
    let unlocked = crate::sign_in::unlock(&session.host, &session.vault.folder, &user, &old_password)?;
    let own = unlocked.into_iter().find(|credentials| credentials.key.public() == session.key.public());
    let own = own.ok_or_else(crate::sign_in::wrong_password)?;
    session.vault.intact()?;
    session.vault.folder.set_password(&user, &new_password.0, &own, &*session.host.random)?;
    session.record(session.main_role(), [session.entry(Action::PasswordChanged {})])?;
    Ok(Done {})
}

pub fn set_idle_lock(session: &mut Session, SetIdleLock { minutes }: SetIdleLock) -> Result<Done> {
    if !IDLE_MINUTES.contains(&minutes) {
        let (least, most) = IDLE_MINUTES.into_inner();
        return Err(ErrorCode::Invalid.because(format!("The idle lock can be set from {least} to {most} minutes.")));
    }
    let entry =
        session.replacing(Action::IdleLockSet { minutes }, |action| matches!(action, Action::IdleLockSet { .. }));
    session.record(Role::Administrator, [entry])?;
    Ok(Done {})
}
