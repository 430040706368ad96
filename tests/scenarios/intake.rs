//! What the server does with a batch that is wrong: it names the cause, and stores none of it.

use std::ops::ControlFlow;

use casebook_ledger::batch::{MAX_BATCH_BYTES, Sender};
use casebook_ledger::crypto::{Random, SigningKey, SystemRandom};
use casebook_ledger::{Action, Entry, Identifiers, NewEntry, Signer, Stream};
use casebook_study::Role;
use casebook_tests::{Centre, Site, password};
use casebook_vault::{Credentials, Folder, Vault};
use serde_json::{Value, json};

/// A joined device with entries waiting, taken apart so that the test can send what the app never would.
struct Device {
    centre: Centre,
    vault: Vault,
    credentials: Credentials,
    entries: Vec<Entry>,
    _site: Site,
}

impl Device {
    fn new() -> Self {
        let (site, centre) = (Site::new(), Centre::start());
        centre.admit(&site);
        site.set(&site.enrol("active"), "entry.age", "41");
        site.lock();
        let folder = Folder::open(&site.vault()).unwrap();
        let credentials = folder.unlock("coordinator", &password("coordinator")).remove(0);
        let vault = Vault::open(folder, credentials.vault_key.clone(), credentials.root).unwrap();
        let mut entries = Vec::new();
        for waiting in vault.waiting() {
            vault
                .each_waiting(&waiting, |entry| {
                    entries.push(entry);
                    ControlFlow::Continue(())
                })
                .unwrap();
        }
        Device { centre, vault, credentials, entries, _site: site }
    }

    fn batch(&self, entries: &[Entry], key: &SigningKey) -> Value {
        json!(Sender { study: "small", site: "101", device: self.vault.folder.device() }.batch(
            entries,
            &Identifiers::default(),
            key
        ))
    }

    fn good(&self) -> Value {
        self.batch(&self.entries, &self.vault.folder.device_key())
    }

    /// The good batch, with one more entry that follows the last.
    fn with_one_more(&self, key: &SigningKey, role: Role, change: impl FnOnce(&mut Stream)) -> Value {
        let last = self.entries.last().unwrap();
        let mut stream = last.body().stream.clone();
        change(&mut stream);
        let new = NewEntry {
            stream,
            anchor: None,
            action: Action::SubjectCreated { number: "X".to_owned() },
            supersedes: vec![],
            parts: vec![],
        };
        let account = Some((self.credentials.account, role));
        let signer =
            Signer { key, account, version: last.body().version, at: Default::default(), random: &SystemRandom };
        let entries = [&self.entries[..], &[new.sign(Some(&last.head()), &signer)]].concat();
        self.batch(&entries, &self.vault.folder.device_key())
    }

    fn post_raw(&self, body: Vec<u8>) -> (u16, Value) {
        let _ = (*casebook_app::tls_provider()).clone().install_default();
        let client =
            reqwest::blocking::Client::builder().no_proxy().tls_danger_accept_invalid_certs(true).build().unwrap();
        let response = client.post(format!("https://{}/v1/batches", self.centre.address)).body(body).send().unwrap();
        (response.status().as_u16(), serde_json::from_slice(&response.bytes().unwrap()).unwrap())
    }

    fn post(&self, json: impl ToString) -> (u16, Value) {
        self.post_raw(self.centre.server().identity().sealing.seal(json.to_string().as_bytes()))
    }

    #[track_caller]
    fn is_refused(&self, (status, refusal): (u16, Value), expected: (u16, &str, &str)) {
        assert_eq!((status, refusal["code"].as_str().unwrap()), (expected.0, expected.1), "{refusal}");
        assert!(refusal["message"].as_str().unwrap().contains(expected.2), "{refusal}");
        assert_eq!(["entries", "streams", "batches"].map(|table| self.centre.count(table)), [0; 3]);
    }
}

fn stranger() -> SigningKey {
    SigningKey::from_seed((&SystemRandom as &dyn Random).secret())
}

#[test]
fn a_batch_that_is_malformed_newer_or_too_large_is_refused_by_name() {
    let device = Device::new();
    device.is_refused(device.post_raw(b"not sealed".to_vec()), (400, "malformed", "not sealed"));
    device.is_refused(device.post(&device.good().to_string()[..500]), (400, "malformed", "cut short"));
    device.is_refused(device.post(json!({ "format": 2, "unheard_of": true })), (400, "newer_format", "format 2"));
    device.is_refused(device.post_raw(vec![0; MAX_BATCH_BYTES + 1]), (413, "too_large", "8388608 bytes"));
    let mut smuggling = device.good();
    smuggling["entries"][0]["site"] = "Quillfeather".into();
    device.is_refused(device.post(smuggling), (400, "malformed", "unexpected"));
    assert_eq!(device.post(device.good()).0, 200);
    assert_eq!(device.centre.count("entries") as usize, device.entries.len());
}

#[test]
fn a_batch_or_an_entry_that_is_wrongly_signed_is_refused_whole() {
    let device = Device::new();
    let last = device.entries.len() - 1;
    device.is_refused(device.post(device.batch(&device.entries, &stranger())), (403, "wrong_signature", "not signed"));
    let changed = |change: &dyn Fn(&mut Value)| {
        let mut batch = device.good();
        change(&mut batch);
        device.post(batch)
    };
    device.is_refused(changed(&|batch| batch["site"] = "102".into()), (403, "unknown_device", "has not joined"));
    device.is_refused(
        changed(&|batch| batch["entries"][last]["signature"] = batch["signature"].clone()),
        (400, "bad_entry", "signature"),
    );
    let other_value = |batch: &mut Value| {
        let json = &mut batch["entries"][last]["central"]["value"]["json"];
        *json = json.as_str().unwrap().replace("41", "14").into();
    };
    device.is_refused(changed(&other_value), (400, "bad_entry", "is not the one that was signed"));
    let own = &device.credentials.key;
    device.is_refused(
        device.post(device.with_one_more(&stranger(), Role::Coordinator, |_| {})),
        (400, "bad_entry", "never admitted"),
    );
    device.is_refused(
        device.post(device.with_one_more(own, Role::Investigator, |_| {})),
        (400, "bad_entry", "never held the role"),
    );
    let other_site = |stream: &mut Stream| stream.site = "102".to_owned();
    device.is_refused(
        device.post(device.with_one_more(own, Role::Coordinator, other_site)),
        (403, "out_of_scope", "outside"),
    );
    assert_eq!(device.post(device.with_one_more(own, Role::Coordinator, |_| {})).0, 200);
}

#[test]
fn a_batch_with_a_gap_in_a_chain_is_refused_whole() {
    let device = Device::new();
    let mut entries = device.entries.clone();
    entries.remove(entries.len() - 2);
    device.is_refused(
        device.post(device.batch(&entries, &device.vault.folder.device_key())),
        (409, "gap", "holds only 0"),
    );
}
