//! The monitor's work and what goes with it, in the small study.

mod archive;
mod audit;
mod delegation;
mod documents;
mod locks;
mod queries;
mod signatures;
mod verification;

use casebook_tests::*;
use serde_json::{Value, json};

/// A site with an account for each role, a subject whose entry form is complete, and the centre.
struct Trial {
    site: Site,
    office: Site,
    subject: String,
    centre: Centre,
}

impl Trial {
    fn new() -> Self {
        Self::of(SMALL_STUDY)
    }

    fn of(study: &str) -> Self {
        let (centre, site) = (Centre::start(), Site::set_up(Kit::today(), study, "101"));
        centre.admit(&site);
        site.ok("set_sharing", json!({ "through_server": true }));
        ["investigator", "assessor", "monitor"].into_iter().for_each(|role| site.add(role));
        let subject = site.enrol("active");
        site.set(&subject, "entry.age", "41");
        site.set(&subject, "contact.name", "Alder Synthetic");
        site.ok("complete_form", json!({ "subject": subject, "record": record("entry") }));
        Trial { office: centre.office(study), site, subject, centre }
    }

    /// The site's laptop, with this person signed in.
    fn by(&self, user: &str) -> &Site {
        if self.site.ok("status", json!({}))["session"]["user"] != user {
            self.site.sign_in(user);
        }
        &self.site
    }

    /// Adds the subject to a command's arguments.
    fn about(&self, mut arguments: Value) -> Value {
        arguments["subject"] = json!(self.subject);
        arguments
    }

    fn change(&self, on: &Site, path: &str, value: &str) -> Value {
        on.call("set_value", self.about(json!({ "key": key(path), "value": value, "reason": "From the chart" })))
    }

    #[track_caller]
    fn correct(&self, path: &str, value: &str) {
        let reply = self.change(self.by("coordinator"), path, value);
        assert!(reply["ok"].is_object(), "{reply}");
    }

    fn review(&self, on: &Site, form: &str) -> Value {
        on.ok("form_state", self.about(json!({ "record": record(form) })))["review"].take()
    }

    fn verify(&self, on: &Site, path: &str) -> Value {
        let value = on.field(&self.subject, path)["value"].take();
        on.call("set_verified", self.about(json!({ "key": key(path), "value": value, "verified": true })))
    }

    /// The arguments of `sign`, for a form or with null for the casebook.
    fn signing(&self, user: &str, record: Value) -> Value {
        let prepared = self.by(user).ok("prepare_signature", self.about(json!({ "record": record })));
        let (content, meaning) = (&prepared["content"], &prepared["meanings"][0]["meaning"]);
        self.about(json!({ "record": record, "content": content, "meaning": meaning, "user": user, "password": password(user) }))
    }

    fn sign(&self, user: &str, record: Value) {
        self.site.ok("sign", self.signing(user, record));
    }

    fn meet(&self) {
        Site::level(&[&self.site, &self.office]);
    }
}

fn trail(site: &Site, filter: Value) -> Value {
    site.ok("audit_trail", json!({ "filter": filter }))["rows"].take()
}

fn tasks(site: &Site) -> String {
    list(&site.ok("today", json!({}))["items"]).map(|item| text(&item["task"]["title"])).collect::<Vec<_>>().join("\n")
}

/// A red picture with a blue top half, and a name in its metadata.
fn scan(site: &Site) -> std::path::PathBuf {
    let picture = image::RgbImage::from_fn(200, 100, |_, y| image::Rgb(if y < 50 { [0, 0, 255] } else { [255, 0, 0] }));
    let (path, mut jpeg) = (site.folder.path().join("Alder consent.jpg"), Vec::new());
    image::codecs::jpeg::JpegEncoder::new(&mut jpeg).encode_image(&picture).unwrap();
    jpeg.splice(2..2, *b"\xff\xfe\x00\x0eQuillfeather");
    std::fs::write(&path, jpeg).unwrap();
    path
}
