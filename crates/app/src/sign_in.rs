//! Signing in, by password or recovery key, and locking.

use std::ops::ControlFlow;

use casebook_ledger::{ACCESS_CLASS, Action, Author, Entry, Part, PartName, RecoveryKey, Signer};
use casebook_study::{Value, format_time};
use casebook_vault::{Credentials, Folder, Vault, VaultError};

use crate::api::*;
use crate::session::{Session, SiteFacts};
use crate::writer::own_stream;
use crate::{ApiError, App, ErrorCode, Host, Result, accounts, demo, setup, timers};

pub fn status(app: &App, _: NoArguments) -> Result<Status> {
    let listing = |(id, path): (String, std::path::PathBuf)| match Folder::label_at(&path) {
        Ok(label) => Some(VaultListing {
            id,
            label: format!("{}, site {}", label.title, label.site),
            training: label.training,
            demo_accounts: if label.training { demo::accounts_beside(&path) } else { Vec::new() },
        }),
        Err(VaultError::Missing(_)) => None,
        // It is listed, so that signing in can say what is wrong with it.
        Err(_) => Some(VaultListing { label: id.clone(), id, training: false, demo_accounts: Vec::new() }),
    };
    Ok(Status {
        vaults: app.host.vaults.list().into_iter().filter_map(listing).collect(),
        session: app.session().as_ref().map(info),
    })
}

fn info(session: &Session) -> SessionInfo {
    let Session { account, site, .. } = session;
    let allowed = COMMANDS.iter().filter(|command| command.access.is_none_or(|access| access.admits(session)));
    SessionInfo {
        vault: session.vault_id.clone(),
        user: account.user.clone(),
        name: account.name.clone(),
        roles: account.roles.iter().map(|role| accounts::role_info(&site.study, *role)).collect(),
        blinded: session.subjects.viewer().blinded,
        commands: allowed.map(|command| command.name.to_owned()).collect(),
        study: setup::listing(&site.study),
        site_code: session.vault.folder.label().site.clone(),
        site_name: site.name.clone(),
        time_zone: site.zone.name().to_owned(),
        training: site.training,
        idle_minutes: session.idle_minutes(),
        notices: session.notices.clone(),
    }
}

pub fn touch(_: &mut Session, _: NoArguments) -> Result<Done> {
    Ok(Done {})
}

pub fn lock(app: &App, _: NoArguments) -> Result<Status> {
    close(&mut app.session(), false);
    status(app, NoArguments {})
}

pub fn close(session: &mut Option<Session>, idle: bool) {
    if let Some(mut session) = session.take() {
        timers::keep(&mut session);
        // A full disk must not keep the vault open.
        let _ = session.record(session.main_role(), [session.entry(Action::Locked { idle })]);
    }
}

pub fn wrong_password() -> ApiError {
    ErrorCode::WrongPassword.because(
        "The user name or the password is wrong. If the password is forgotten or the account was deactivated, a site \
         administrator or the recovery key can set a new one.",
    )
}

/// Tries a password. A failure is spooled for the ledger, and slows the next attempt.
pub fn unlock(host: &Host, folder: &Folder, user: &str, password: &Secret) -> Result<Vec<Credentials>> {
    let now = host.clock.now();
    if let Some(wait) = folder.wait_for(user, now)? {
        let message = format!("There have been several failed attempts. Try again in {} seconds.", wait.num_seconds());
        return Err(ErrorCode::TooManyAttempts.because(message));
    }
    let unlocked = folder.unlock(user, &password.0);
    if unlocked.is_empty() {
        folder.spool_failure(user, now)?;
        return Err(wrong_password());
    }
    Ok(unlocked)
}

pub fn sign_in(app: &App, SignIn { vault, user, password }: SignIn) -> Result<Status> {
    open(app, vault, |folder| {
        let mut unlocked = unlock(&app.host, &folder, &accounts::user_name(&user), &password)?;
        let Credentials { vault_key, root, .. } = unlocked.first().ok_or_else(wrong_password)?;
        let vault = Vault::open(folder, vault_key.clone(), *root)?;
        let admits = |entry: &Entry, held: &Credentials| matches!(entry.body().action, Action::KeyAdmitted { key, .. } if key == held.key.public());
        unlocked.retain(|held| accounts::admitted_keys(&vault, held.account).any(|entry| admits(entry, held)));
        match unlocked.pop() {
            Some(credentials) => Ok((vault, credentials)),
            None => Err(vault.intact().map_or_else(ApiError::from, |()| wrong_password())),
        }
    })
}

pub fn recover(app: &App, Recover { vault, recovery_key, user, new_password }: Recover) -> Result<Status> {
    let wrong = |message| ErrorCode::WrongRecoveryKey.because(message);
    let recovery = RecoveryKey::read(&recovery_key.0)
        .ok_or_else(|| wrong("The recovery key is mistyped. It has nine groups of four letters and digits."))?;
    open(app, vault, |folder| {
        let vault_key =
            folder.recover(&recovery).ok_or_else(|| wrong("That recovery key belongs to another site or study."))?;
        let (host, root) = (&app.host, recovery.root());
        let mut vault = Vault::open(folder, vault_key, root.public())?;
        let account = accounts::find(&vault, &user).map_err(|error| {
            let users: Vec<String> = vault.site().accounts().into_iter().map(|account| account.user).collect();
            error.code.because(format!("{error} The accounts are: {}.", users.join(", ")))
        })?;
        accounts::active(&account)?;
        let site = SiteFacts::of(&vault)?;
        let credentials = accounts::new_key(host, &mut vault, account.id, &account.user, &new_password)?;
        let admission = accounts::key_admission(&vault, &credentials);
        let at = site.local(host.clock.now());
        let signer = Signer { key: &root, account: None, version: site.version, at, random: &*host.random };
        vault.transact(&signer, |to| to.append(admission))?;
        vault.folder.keep_only(&account.user, Some(credentials.key.public()))?;
        Ok((vault, credentials))
    })
}

fn open(
    app: &App,
    vault: Option<String>,
    unlock: impl FnOnce(Folder) -> Result<(Vault, Credentials)>,
) -> Result<Status> {
    let (id, path) = app.host.vaults.find(vault.as_deref())?;
    let mut current = app.session();
    close(&mut current, false);
    let (vault, credentials) = unlock(Folder::open(&path)?)?;
    let account = vault.site().account(credentials.account).filter(|account| !account.roles.is_empty());
    let account = account.ok_or_else(|| crate::session::lacking(&vault, "the record of this account"))?;
    accounts::active(&account)?;
    let mut session = Session::new(app, id, vault, account, credentials.key)?;
    // What is stored can still be read and verified when nothing more can be written.
    if let Err(error) = arrive(&mut session) {
        session.notices.push(error.message);
    }
    *current = Some(session);
    drop(current);
    status(app, NoArguments {})
}

/// Moves spooled failures into the ledger, works out what this person should be told, and logs the sign-in.
fn arrive(session: &mut Session) -> Result<()> {
    let (folder, accounts) = (&session.vault.folder, session.vault.site().accounts());
    let failures: Vec<_> = (folder.failed_attempts()?.iter())
        .map(|attempt| {
            let account =
                accounts.iter().find(|account| folder.was_by(attempt, &account.user)).map(|account| account.id);
            let at = Part::site_only(&Value::Time { at: session.site.local(attempt.at) });
            session.entry(Action::SignInFailed { account }).with(PartName::Value, at)
        })
        .collect();
    if !failures.is_empty() {
        session.record(session.main_role(), failures)?;
        session.vault.folder.clear_failed_attempts()?;
    }
    session.notices = notices(session)?;
    session.record(session.main_role(), [session.entry(Action::SignedIn {})])
}

fn notices(session: &Session) -> Result<Vec<String>> {
    let (vault, me) = (&session.vault, session.account.id);
    let (mut failures, mut last_key) = (Vec::new(), None);
    vault.look_back(&own_stream(vault, ACCESS_CLASS), |entry| {
        let body = entry.body();
        match body.action {
            Action::SignInFailed { account } if account == Some(me) => failures.extend(entry.time(PartName::Value)),
            Action::SignedIn {} if body.author.account() == Some(me) => last_key = Some(*body.author.key()),
            _ => {}
        }
        if last_key.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    let mut notices = Vec::new();
    let resets = accounts::admitted_keys(vault, me).filter(|admission| !admission.body().supersedes.is_empty());
    for reset in resets.filter(|_| last_key != Some(session.key.public())) {
        let by = match reset.body().author {
            Author::Account { account, .. } => {
                format!("by {}", vault.site().account(account).map(|it| it.name).unwrap_or_default())
            }
            Author::Root { .. } => "with the recovery key".to_owned(),
        };
        let when = reset.time(PartName::At).map(format_time).unwrap_or_default();
        notices.push(format!(
            "Your password was reset {by} on {when}. If you did not ask for that, tell the investigator."
        ));
    }
    match failures.as_slice() {
        [] => {}
        [only] => notices.push(format!("A sign-in to your account failed on {}.", format_time(*only))),
        [last, ..] => notices.push(format!(
            "{} sign-ins to your account failed, the last on {}.",
            failures.len(),
            format_time(*last)
        )),
    }
    Ok(notices)
}
