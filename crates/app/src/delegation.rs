//! The delegation log: which duties the investigator has given to whom, from when to when, after what training.

use casebook_ledger::{Account, AccountId, Action, Entry, Part, PartName};
use casebook_study::{Duty, Role, format_day};
use chrono::NaiveDate;

use crate::api::*;
use crate::gate::Access;
use crate::session::Session;
use crate::{ApiError, ErrorCode, Result, accounts};

struct Term {
    trained: NaiveDate,
    from: NaiveDate,
    until: Option<NaiveDate>,
}

impl Term {
    /// Nothing for one that was withdrawn.
    fn of(entry: &Entry) -> Option<Term> {
        let text = entry.text(PartName::Value)?;
        let mut days = text.split('/').map(|day| day.parse().ok());
        Some(Term { trained: days.next()??, from: days.next()??, until: days.next()? })
    }

    fn covers(&self, day: NaiveDate) -> bool {
        self.from <= day && self.until.is_none_or(|until| day <= until)
    }
}

/// Where two devices disagree, it is the one that allows less today.
fn term<'a>(session: &'a Session, person: AccountId, id: &str) -> Option<(Term, &'a Entry)> {
    let is_it =
        |action: &Action| matches!(action, Action::DutyDelegated { account, duty } if *account == person && duty == id);
    let terms = session.vault.site().current(is_it).map(|entry| Term::of(entry).map(|term| (term, entry)));
    terms.min_by_key(|term| term.as_ref().map(|(term, _)| term.covers(session.now().date_naive())))?
}

fn is_enforced(session: &Session) -> bool {
    session.vault.site().ever(|action| matches!(action, Action::DelegationEnforced {})).next().is_some()
}

/// The duties that a person does not have today, each with what to tell them.
pub(crate) struct Undelegated(Vec<(String, String)>);

impl Undelegated {
    pub fn of(session: &Session) -> Self {
        let today = session.now().date_naive();
        let lacking = |duty: &Duty| {
            let why = match term(session, session.account.id, &duty.id).map(|(term, _)| term) {
                Some(term) if term.covers(today) => return None,
                Some(Term { from, .. }) if today < from => {
                    format!("is delegated to you only from {}", format_day(from))
                }
                Some(Term { until: Some(until), .. }) => {
                    format!("was delegated to you only until {}", format_day(until))
                }
                _ => "has not been delegated to you".to_owned(),
            };
            Some((
                duty.id.clone(),
                format!("“{}” {why}. Ask the investigator, who keeps the delegation log.", duty.label),
            ))
        };
        let duties = if is_enforced(session) { session.site.study.duties.as_slice() } else { &[] };
        Undelegated(duties.iter().filter_map(lacking).collect())
    }

    pub fn refusal(&self, duty: &str) -> Option<ApiError> {
        self.0.iter().find(|(id, _)| id == duty).map(|(_, why)| ErrorCode::NotDelegated.because(why))
    }
}

pub fn log(session: &mut Session, _: NoArguments) -> Result<DelegationLog> {
    let (study, onlooker, today) = (&session.site.study, session.onlooker(), session.now().date_naive());
    let all = session.vault.site().accounts();
    let person = |account: &Account| {
        let delegated = |duty: &Duty| {
            let (term, entry) = term(session, account.id, &duty.id)?;
            let (trained, from, until) = (format_day(term.trained), format_day(term.from), term.until.map(format_day));
            let (current, by) = (account.active && term.covers(today), onlooker.stamp_entry(entry).who);
            Some(Delegated { duty: duty.id.clone(), trained, from, until, current, by })
        };
        let duties: Vec<Delegated> = study.duties.iter().filter_map(delegated).collect();
        let roles: Vec<&str> = account.roles.iter().map(|role| role.label()).collect();
        let is_listed = !duties.is_empty() || account.active && study.viewer(&account.roles).writes_any();
        is_listed.then(|| Delegee {
            user: accounts::handle(account, &all),
            name: account.name.clone(),
            roles: roles.join(", "),
            duties,
        })
    };
    let duty = |it: &Duty| DutyInfo { id: it.id.clone(), label: it.label.clone(), protocol: it.protocol.clone() };
    Ok(DelegationLog {
        enforced: is_enforced(session),
        duties: study.duties.iter().map(duty).collect(),
        people: all.iter().filter_map(person).collect(),
        history: history(session),
    })
}

/// Every term that was ever given or withdrawn, the earliest first.
pub fn history(session: &Session) -> Vec<DutyChange> {
    let (onlooker, duties) = (session.onlooker(), &session.site.study.duties);
    let mut entries: Vec<_> = session.vault.site().ever(|it| matches!(it, Action::DutyDelegated { .. })).collect();
    entries.sort_by_key(|entry| entry.instant());
    let change = |entry: &Entry| {
        let Action::DutyDelegated { account, duty } = &entry.body().action else { return None };
        let term = Term::of(entry).map_or("Withdrawn".to_owned(), |Term { trained, from, until }| {
            let until = until.map(|day| format!(" until {}", format_day(day))).unwrap_or_default();
            format!("From {}{until}, trained {}", format_day(from), format_day(trained))
        });
        let duty = duties.iter().find(|it| it.id == *duty).map_or(duty, |it| &it.label).clone();
        Some(DutyChange { person: onlooker.name(*account), duty, term, stamp: onlooker.stamp_entry(entry) })
    };
    entries.into_iter().filter_map(change).collect()
}

pub fn delegate(
    session: &mut Session,
    Delegate { user, duties, trained, from, until }: Delegate,
) -> Result<DelegationLog> {
    let until =
        until.filter(|until| !until.trim().is_empty()).map(|until| session.read_day("Until", &until)).transpose()?;
    let (trained, from) = (session.read_day("Trained on", &trained)?, session.read_day("From", &from)?);
    let fault = match () {
        _ if duties.is_empty() => "Choose at least one duty.",
        _ if from < trained => "A duty cannot begin before the training for it. Check both dates.",
        _ if until.is_some_and(|until| until < from) => "The duty ends before it begins. Check both dates.",
        _ => {
            return record(
                session,
                &user,
                duties,
                &format!("{trained}/{from}/{}", until.map(|it| it.to_string()).unwrap_or_default()),
            );
        }
    };
    Err(ErrorCode::Invalid.because(fault))
}

pub fn withdraw(session: &mut Session, WithdrawDuty { user, duty }: WithdrawDuty) -> Result<DelegationLog> {
    record(session, &user, vec![duty], "withdrawn")
}

fn record(session: &mut Session, user: &str, duties: Vec<String>, days: &str) -> Result<DelegationLog> {
    let account = accounts::find(&session.vault, user)?.id;
    let entry = |duty: String| {
        if session.site.study.duties.iter().all(|known| known.id != duty) {
            return Err(ErrorCode::NotFound.because(format!("The study has no duty `{duty}`.")));
        }
        let action = Action::DutyDelegated { account, duty };
        Ok(session.replacing(action.clone(), |other| *other == action).with(PartName::Value, Part::public_name(days)))
    };
    let entries = duties.into_iter().map(entry).collect::<Result<Vec<_>>>()?;
    session.record(Role::Investigator, entries)?;
    log(session, NoArguments {})
}

pub fn enforce(session: &mut Session, _: NoArguments) -> Result<DelegationLog> {
    if !is_enforced(session) {
        session.record(Role::Investigator, [session.entry(Action::DelegationEnforced {})])?;
    }
    log(session, NoArguments {})
}

pub fn chores(session: &Session) -> Option<Chore> {
    let text = "Fill in the delegation log, and put it in force. Until then roles alone say who may do what.";
    (Access::Investigator.admits(session) && !is_enforced(session))
        .then(|| Chore { text: text.to_owned(), screen: Some(Screen::Delegation) })
}
