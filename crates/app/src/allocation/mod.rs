//! Randomisation. The server draws and keeps the lists, and a site writes what it was given on an ordinary form.

pub mod bedside;
pub mod keeper;
pub mod order;
mod overview;
pub mod paper;
pub mod unblinding;
mod upload;

use casebook_allocation::wire::{ALLOCATION_ROUTE, Answer, Reply, Request, Wish};
use casebook_ledger::{FORMAT, Origin, PublicKey, Signed, Statement};
use casebook_study::{FieldKey, Scheme, Study, Value};

use crate::gate::{field_at, no_such_field};
use crate::sync::link::unreadable;
use crate::sync::{Courier, as_caller};
use crate::writer::Writer;
use crate::{ApiError, App, ErrorCode, Result};

fn scheme(study: &Study) -> Result<&Scheme> {
    study.scheme.as_ref().ok_or_else(|| ErrorCode::NotFound.because("This version of the study has no randomisation."))
}

/// Puts one question to the server, in the caller's name.
fn ask(app: &App, courier: &mut Courier, caller: PublicKey, wish: Wish) -> Result<Reply> {
    let (link, id) = (courier.link(app, caller)?, app.host.random.bytes());
    let (request, opening) = as_caller(app, caller, |session| {
        let (label, device, account) = (session.vault.folder.label(), session.vault.device(), session.account.id);
        let (study, site) = (label.study.clone(), label.site.clone());
        let request = Request { format: FORMAT, id, study, site, device, account, key: caller, wish };
        Ok((request.sign(&session.key), session.vault.identity().opening()))
    })?;
    let signed = Signed::unseal(&link.post(&app.host, ALLOCATION_ROUTE, &request)?, &opening);
    let answer = signed.map(|signed| signed.open(|_: &Answer| link.server.key)).transpose();
    let answer = answer.map_err(|error| unreadable("The server's answer", &error))?.flatten();
    match answer.filter(|answer| answer.request == id).map(|answer| answer.reply) {
        Some(Reply::Refused { message }) => Err(ErrorCode::NotAllocated.because(message)),
        Some(reply) => Ok(reply),
        None => Err(link.connection.not_trusted("its answer is not signed for what was sent")),
    }
}

fn beside_the_point() -> ApiError {
    ErrorCode::ServerNotTrusted.because("The server answered another question than was asked.")
}

fn whole(number: u32) -> Value {
    Value::Number { amount: number.into(), unit: None, standard: number.into() }
}

fn choice(code: &str) -> Value {
    Value::Choice { code: code.to_owned() }
}

fn fill(writer: &mut Writer, key: &FieldKey, value: &Value, origin: Origin) -> Result<()> {
    let study = writer.case().study().clone();
    let field = field_at(&study, key).ok_or_else(|| no_such_field(key))?;
    writer.set_value(field, key.clone(), value, origin, None)
}
