//! The training that a study asks of those who fill in certain forms, and how long each person's is good for.

use casebook_ledger::{Account, Action, Part, PartName};
use casebook_study::{Certification, Role, format_day};
use chrono::{NaiveDate, TimeDelta};

use crate::api::*;
use crate::gate::Access;
use crate::session::Session;
use crate::{ErrorCode, Result, accounts};

const WARNING: TimeDelta = TimeDelta::days(30);

struct Period {
    from: NaiveDate,
    until: NaiveDate,
}

pub fn set(session: &mut Session, request: SetCertification) -> Result<AccountList> {
    let SetCertification { user, certification, from, until } = request;
    let account = accounts::find(&session.vault, &user)?.id;
    if session.site.study.certifications.iter().all(|known| known.id != certification) {
        return Err(ErrorCode::NotFound.because(format!("The study has no certification `{certification}`.")));
    }
    let period =
        Period { from: session.read_day("Certified on", &from)?, until: session.read_day("Valid until", &until)? };
    if period.until < period.from {
        return Err(ErrorCode::Invalid.because("The certification ends before it begins. Check both dates."));
    }
    let action = Action::CertificationSet { account, certification };
    let days = Part::public_name(&format!("{}/{}", period.from, period.until));
    let entry = session.replacing(action.clone(), |other| *other == action).with(PartName::Value, days);
    session.record(Role::Administrator, [entry])?;
    accounts::list(session, NoArguments {})
}

/// Those that apply to the forms that the account fills in.
pub fn of(session: &Session, account: &Account) -> Vec<CertificationInfo> {
    let study = &session.site.study;
    let viewer = study.viewer(&account.roles);
    let fills = |id: &String| study.form(id).is_some_and(|form| viewer.writes(&form.class));
    study.certifications.iter().filter(|it| it.forms.iter().any(fills)).map(|it| info(session, account, it)).collect()
}

fn info(session: &Session, account: &Account, certification: &Certification) -> CertificationInfo {
    let action = Action::CertificationSet { account: account.id, certification: certification.id.clone() };
    let periods = session.vault.site().current(|other| *other == action).filter_map(|entry| {
        let days = entry.text(PartName::Value)?;
        let (from, until) = days.split_once('/')?;
        Some(Period { from: from.parse().ok()?, until: until.parse().ok()? })
    });
    let period: Option<Period> = periods.min_by_key(|period: &Period| period.until);
    let today = session.now().date_naive();
    let problem = match &period {
        None => Some("is not on record".to_owned()),
        Some(Period { from, .. }) if today < *from => Some(format!("begins on {}", format_day(*from))),
        Some(Period { until, .. }) if *until < today => Some(format!("ended on {}", format_day(*until))),
        Some(Period { until, .. }) if *until - today <= WARNING => Some(format!("ends on {}", format_day(*until))),
        Some(_) => None,
    };
    CertificationInfo {
        id: certification.id.clone(),
        label: certification.label.clone(),
        from: period.as_ref().map(|period| format_day(period.from)),
        until: period.as_ref().map(|period| format_day(period.until)),
        current: period.is_some_and(|period| (period.from..=period.until).contains(&today)),
        problem,
    }
}

/// What the person should know on opening a form that they are not certified for.
pub fn notices(session: &Session, form: &str) -> Vec<String> {
    let needed = session.site.study.certifications.iter().filter(|it| it.forms.iter().any(|id| id == form));
    let notice = |certification: &Certification| {
        let CertificationInfo { label, problem, .. } =
            Some(info(session, &session.account, certification)).filter(|it| !it.current)?;
        let sign = |section: &str| if section.starts_with(char::is_numeric) { "§" } else { "" };
        let section = certification.protocol.as_ref().map(|it| format!(" ({}{it})", sign(it))).unwrap_or_default();
        Some(format!(
            "This form is for certified staff{section}, and your {label} {}. Tell the site administrator.",
            problem?
        ))
    };
    needed.filter_map(notice).collect()
}

/// One's own, and for an administrator everyone's. Only an assessor is chased for one that was never recorded.
pub fn chores(session: &Session) -> Vec<Chore> {
    let (administers, me) = (Access::Administrator.admits(session), session.account.id);
    let accounts = session.vault.site().accounts().into_iter().filter(|it| it.active && (administers || it.id == me));
    let mut chores = Vec::new();
    for account in accounts {
        let whose = if account.id == me { "Your".to_owned() } else { format!("{}’s", account.name) };
        let chased = of(session, &account)
            .into_iter()
            .filter(|it| it.until.is_some() || account.roles.contains(&Role::Assessor));
        chores.extend(chased.filter_map(|CertificationInfo { label, problem, .. }| {
            Some(Chore {
                text: format!("{whose} {label} {}.", problem?),
                screen: administers.then_some(Screen::Administration),
            })
        }));
    }
    chores
}
