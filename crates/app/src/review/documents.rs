//! Source documents: attached inside the vault, seen a page at a time, and released only as a blacked-out picture.

use std::io::Read;
use std::path::Path;

use base64::Engine;
use casebook_exchange::picture::{Area, LARGEST_FILE, Page, PictureError};
use casebook_ledger::mark::content_slot;
use casebook_ledger::state::Current;
use casebook_ledger::{Action, Blob, CentralValue, Mark, Part, PartName, PublicKey};
use casebook_study::{Identifier, Privacy, RecordKey};
use casebook_vault::Vault;
use uuid::Uuid;

use super::{Marking, class_for, form_class};
use crate::api::*;
use crate::error::bounded;
use crate::gate::Subject;
use crate::onlooker::Onlooker;
use crate::remarks::{self, LONGEST_REMARK};
use crate::session::Session;
use crate::sync::as_caller;
use crate::{ApiError, App, ErrorCode, Result, forms, history};

const LONGEST_NAME: usize = 200;
/// A batch must have room for it, in base64.
const LARGEST_RELEASE: usize = 3 << 20;

pub(crate) struct Attached<'a> {
    pub id: Uuid,
    pub record: &'a RecordKey,
    pub class: &'a str,
    pub current: &'a Current,
    pages: u32,
    pub released: bool,
}

/// The earliest first.
pub(crate) fn all(subject: &Subject) -> Vec<Attached<'_>> {
    let attached = subject.reading.marks.under("attachment:").filter_map(|(class, current, mark)| match *mark {
        Mark::Attached { id, ref record, pages, released, removed: false } if subject.case.record_exists(record) => {
            Some(Attached { id, record, class, current, pages, released })
        }
        _ => None,
    });
    let mut attached: Vec<_> = attached.collect();
    attached.sort_by_key(|it| (it.current.at, it.current.by.seq));
    attached
}

impl Attached<'_> {
    pub fn shown(&self, onlooker: &Onlooker, subject: &Subject) -> Attachment {
        let (name, stamp) = (self.current.text().unwrap_or_default().to_owned(), onlooker.stamp(subject, self.current));
        Attachment { id: self.id.to_string(), name, pages: self.pages, released: self.released, stamp }
    }

    /// Nothing on a computer that has only heard of it.
    pub fn content(&self, vault: &Vault, subject: &Subject) -> Result<Option<Vec<u8>>> {
        let held = |(_, entry): &history::Traced| match entry.central(PartName::Document) {
            Some(CentralValue::Image { jpeg }) => Some(jpeg),
            _ => entry.site::<Blob>(PartName::Document),
        };
        Ok(history::trail(vault, subject, self.class, Some(&content_slot(self.id)))?
            .iter()
            .find_map(held)
            .map(|blob| blob.0))
    }
}

pub(super) fn on(onlooker: &Onlooker, subject: &Subject, record: &RecordKey) -> Vec<Attachment> {
    all(subject).iter().filter(|it| it.record == record).map(|it| it.shown(onlooker, subject)).collect()
}

fn find<'a>(subject: &'a Subject, id: &str) -> Result<Attached<'a>> {
    let found = all(subject).into_iter().find(|it| it.id.to_string() == id);
    found.ok_or_else(|| ErrorCode::NotFound.because("This subject has no such document."))
}

fn unfit(name: &str, cause: impl std::fmt::Display) -> ApiError {
    ErrorCode::BadFile.because(format!("{name} cannot be used, because {cause}."))
}

pub fn attach(
    app: &App,
    caller: PublicKey,
    AttachDocument { subject, record, path }: AttachDocument,
) -> Result<FormUpdate> {
    as_caller(app, caller, |session| class_to_add_in(session, &subject, &record))?;
    let (path, mut content) = (Path::new(path.trim()), Vec::new());
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if !path.is_file() {
        return Err(unfit(&path.display().to_string(), "there is no such file"));
    }
    let read = std::fs::File::open(path).and_then(|file| file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut content));
    read.map_err(|error| unfit(&name, error))?;
    let ends = |first: Page| if first.of > 1 { Page::read(&content, first.of) } else { Ok(first) };
    let pages = Page::read(&content, 1).and_then(ends).map_err(|error| unfit(&name, error))?.of;
    as_caller(app, caller, |session| {
        // A file's name is as likely to hold the patient's as its content is.
        let name = remarks::part(&name, Privacy::Identifying(Identifier::Remark), &session.identifiers);
        add(session, (&subject, &record), (pages, false), name, Part::site_only(&Blob(content)))
    })
}

fn class_to_add_in(session: &mut Session, number: &str, record: &RecordKey) -> Result<String> {
    if session.is_centre() {
        return Err(ErrorCode::Forbidden.because("Source documents are kept at their site."));
    }
    let subject = &*session.subjects.get(&session.vault, number)?;
    form_class(subject, record).map(|class| class_for(subject, &class))
}

fn add(
    session: &mut Session,
    (number, record): (&str, &RecordKey),
    (pages, released): (u32, bool),
    name: Part,
    content: Part,
) -> Result<FormUpdate> {
    let class = class_to_add_in(session, number, record)?;
    let id = session.host.random.about(&format!("documents {class}")).uuid();
    let attached = Mark::Attached { id, record: record.clone(), pages, released, removed: false };
    let marks = vec![
        Marking::of(&class, attached).with(PartName::Name, name),
        Marking::of(&class, Mark::Content { id }).with(PartName::Document, content),
    ];
    session.mark(number, marks)?;
    forms::update(session, number, record)
}

/// The vault is not held while the page is drawn.
fn draw(app: &App, caller: PublicKey, OfPage { subject, document, page }: &OfPage) -> Result<(Page, RecordKey)> {
    let (content, record) = as_caller(app, caller, |session| {
        let subject = &*session.subjects.get(&session.vault, subject)?;
        find(subject, document).and_then(|it| Ok((it.content(&session.vault, subject)?, it.record.clone())))
    })?;
    let elsewhere = "This document stays at its site, on the computer that attached it. A hand-over file brings it to another there.";
    let content = content.ok_or_else(|| ErrorCode::NotFound.because(elsewhere))?;
    Ok((Page::read(&content, *page).map_err(|error| unfit("The document", error))?, record))
}

fn jpeg(page: &Page) -> Result<Vec<u8>> {
    page.jpeg().map_err(|error: PictureError| unfit("The page", error))
}

pub fn page(app: &App, caller: PublicKey, request: OfPage) -> Result<DocumentPage> {
    Ok(DocumentPage { image: base64::engine::general_purpose::STANDARD.encode(jpeg(&draw(app, caller, &request)?.0)?) })
}

pub fn release(
    app: &App,
    caller: PublicKey,
    ReleaseImage { subject, document, page, boxes, title }: ReleaseImage,
) -> Result<FormUpdate> {
    let (title, request) = (bounded(&title, "The title", LONGEST_NAME)?, OfPage { subject, document, page });
    let (mut page, record) = draw(app, caller, &request)?;
    for BlackBox { left, top, width, height } in boxes {
        if ![left, top, width, height].iter().all(|it| (0.0..=1.0).contains(it)) || width * height == 0.0 {
            return Err(ErrorCode::Invalid
                .because("A box is given in fractions of the page, from 0 to 1, and cannot be empty."));
        }
        page.black_out(&Area { left, top, width, height });
    }
    let jpeg = Blob(jpeg(&page)?);
    if jpeg.0.len() > LARGEST_RELEASE {
        return Err(unfit("The page", format!("even as a picture it is over {} MB", LARGEST_RELEASE >> 20)));
    }
    as_caller(app, caller, |session| {
        let (name, content) =
            (Part::free_text(title, &session.identifiers), Part::new(&(), CentralValue::Image { jpeg }));
        add(session, (&request.subject, &record), (1, true), name, content)
    })
}

pub fn remove(
    session: &mut Session,
    RemoveDocument { subject: number, document, reason }: RemoveDocument,
) -> Result<FormUpdate> {
    let reason = bounded(&reason, "The reason", LONGEST_REMARK)?;
    session.subjects.get(&session.vault, &number)?;
    let subject = session.subjects.opened(&number)?;
    let Attached { id, record, class, pages, released, .. } = find(subject, &document)?;
    let (record, why) = (record.clone(), || remarks::part(reason, Privacy::Plain, &session.identifiers));
    let removed = Mark::Attached { id, record: record.clone(), pages, released, removed: true };
    let mut marks = Vec::new();
    for (slot, part) in [(removed.slot(), PartName::Name), (content_slot(id), PartName::Document)] {
        for (member, entry) in history::trail(&session.vault, subject, class, Some(&slot))? {
            let action = Action::Redacted { of: entry.head(), slot: slot.clone(), parts: vec![part] };
            marks.push(Marking { member, action, ..Marking::of(class, removed.clone()) }.with(PartName::Reason, why()));
        }
    }
    marks.push(Marking::of(class, removed).with(PartName::Reason, why()).replacing());
    session.mark(&number, marks)?;
    forms::update(session, &number, &record)
}
