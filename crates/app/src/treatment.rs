//! Handing over a treatment that is under way.

use casebook_ledger::Origin;
use casebook_study::view::Panel;
use casebook_study::{FieldKey, Presence, RowKey, Value};

use crate::api::*;
use crate::gate::readable_form;
use crate::session::Session;
use crate::{ErrorCode, Result, forms};

pub fn take_over(session: &mut Session, OfRecord { subject, record }: OfRecord) -> Result<FormUpdate> {
    let study = session.study_for(&subject);
    let form = readable_form(&study, session.subjects.viewer(), &record.form)?;
    let role = session.subjects.role_writing(&[&form.class])?;
    let before = forms::update(session, &subject, &record)?;
    let attendance = match &before.state.panel {
        Some(Panel::Dive(panel)) if panel.running => panel.attendance.as_ref(),
        _ => None,
    };
    let attendance = attendance.ok_or_else(|| ErrorCode::Invalid.because("No treatment is under way in this form."))?;
    if attendance.attendant.as_ref() == Some(&session.account.name) {
        return Ok(before);
    }
    let row = RowKey { group: attendance.group.clone(), id: session.new_id(&form.class) };
    let values = [
        (&attendance.time, Value::Time { at: session.now() }),
        (&attendance.name, Value::Text { text: session.account.name.clone() }),
    ];
    session.write(&subject, role, |writer| {
        let position = writer.case().next_position(&record, Some(&row.group));
        writer.set_presence(&form.class, (&record, Some(&row)), Presence { position, struck: false }, None)?;
        for (field, value) in values.iter().filter_map(|(id, value)| Some((form.field(id)?, value))) {
            let key = FieldKey { record: record.clone(), row: Some(row.clone()), field: field.id.clone() };
            writer.set_value(field, key, value, Origin::Filled, None)?;
        }
        Ok(())
    })?;
    forms::update(session, &subject, &record)
}
