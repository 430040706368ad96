//! Pasting a block from a spreadsheet into an hourly grid: first a preview, then one commit.

use casebook_ledger::Origin;
use casebook_study::Input;
use casebook_study::view::{PasteOutcome, PastePreview};

use crate::Result;
use crate::api::*;
use crate::error::refused_input;
use crate::gate::readable_field;
use crate::remarks::{COMPLETED, discreet, reason, updated};
use crate::session::Session;

pub fn preview(session: &mut Session, PreviewPaste { subject, key, text }: PreviewPaste) -> Result<PastePreview> {
    let study = session.study_for(&subject);
    let (form, _) = readable_field(&study, session.subjects.viewer(), &key)?;
    session.subjects.role_writing(&[&form.class])?;
    let now = session.now();
    let case = &session.subjects.get(&session.vault, &subject)?.case;
    case.paste(&key, &text, &session.dictionary, now).map_err(|error| refused_input(error, Some(&key)))
}

pub fn paste(session: &mut Session, Paste { subject, key, text, reason: given }: Paste) -> Result<Pasted> {
    let preview = preview(session, PreviewPaste { subject: subject.clone(), key: key.clone(), text })?;
    let (study, now, dictionary) = (session.study_for(&subject), session.now(), session.dictionary.clone());
    let (form, corner) = readable_field(&study, session.subjects.viewer(), &key)?;
    let role = session.subjects.role_writing(&[&form.class])?;
    let cells = |wanted: &'static [PasteOutcome]| {
        let cells = preview.lines.iter().flat_map(|line| &line.cells).filter(|cell| wanted.contains(&cell.outcome));
        cells.filter_map(|cell| Some((cell.key.as_ref()?, cell.text.as_str()))).collect::<Vec<_>>()
    };
    let (good, bad) = (cells(&[PasteOutcome::New, PasteOutcome::Replaces]), cells(&[PasteOutcome::Unreadable]));
    let completed = session.subjects.get(&session.vault, &subject)?.case.is_completed(&key.record);
    let reason = reason(&given, (completed && !good.is_empty()).then_some(COMPLETED))?;
    discreet(session, &form.class, reason)?;
    session.write(&subject, role, |writer| {
        for (key, text) in &good {
            let value = writer.case().read_input(key, &Input::Typed((*text).to_owned()), &dictionary, now);
            let value = value.map_err(|error| refused_input(error, Some(key)))?;
            writer.set_value(
                form.field(&key.field).unwrap_or(corner),
                (*key).clone(),
                &value,
                Origin::Pasted,
                reason,
            )?;
        }
        Ok(())
    })?;
    let id = session.subjects.get(&session.vault, &subject)?.key().id;
    for (key, text) in &bad {
        session.vault.set_draft(session.account.id, id, key, Some(text))?;
    }
    let form = updated(session, &subject, &key.record, (&form.class, corner.privacy), reason)?;
    Ok(Pasted { stored: good.len() as u32, preview, form })
}
