//! The way to the server: its address and this network's settings, and what its refusals mean.

use casebook_ledger::batch::{Refusal, RefusalCode};
use casebook_ledger::join::{DEFAULT_PORT, IDENTITY_ROUTE, JoinCode, ServerIdentity};
use casebook_ledger::{FormatError, Hash, Signed, to_json};
use casebook_vault::Local;
use reqwest::Url;
use serde::{Deserialize, Serialize};

use super::https::authorities;
use crate::api::NetworkSettings;
use crate::files::read_at_most;
use crate::{ApiError, ErrorCode, Host, Result};

/// What a training vault has in place of an address, because its server takes a new port each time.
pub const TRAINING_ADDRESS: &str = "training";
pub const NO_PROXY: &str = "none";
const LARGEST_AUTHORITY_FILE: u64 = 1 << 20;

/// What the server said: its answer, or why it stored nothing.
pub type Reply = std::result::Result<Vec<u8>, Refusal>;

pub trait Network: Send + Sync {
    /// A GET, when there is no body. `certificate` is the hash of the server's own.
    fn call(&self, to: &Connection, certificate: Option<Hash>, route: &str, body: Option<Vec<u8>>) -> Result<Reply>;
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Connection {
    /// `host:port`, and any path. Empty where all goes by file.
    pub address: String,
    /// A URL, or `none`. Without it, the system's.
    pub proxy: Option<String>,
    /// Further certificate authorities, as PEM.
    pub authority: Option<String>,
}

impl Local for Connection {
    const NAME: &'static str = "connection";
}

impl Connection {
    /// What is left out stays as it is, and what is empty is cleared.
    pub(crate) fn changed(self, typed_address: Option<&str>, settings: Option<&NetworkSettings>) -> Result<Self> {
        let changed = |typed: Option<&str>, held, read: fn(&str) -> Result<String>| match typed.map(str::trim) {
            Some("") => Ok(None),
            Some(typed) => read(typed).map(Some),
            None => Ok(held),
        };
        Ok(Connection {
            address: changed(typed_address, Some(self.address), address)?.unwrap_or_default(),
            proxy: changed(settings.and_then(|it| it.proxy.as_deref()), self.proxy, proxy)?,
            authority: changed(settings.and_then(|it| it.authority_file.as_deref()), self.authority, authority)?,
        })
    }

    /// With no password in it.
    pub(crate) fn proxy_shown(&self) -> Option<String> {
        let mut url = Url::parse(self.proxy.as_deref()?).ok();
        url.iter_mut().for_each(|url| _ = url.set_password(None));
        url.map(|url| url.as_str().trim_end_matches('/').to_owned()).or(self.proxy.clone())
    }

    pub fn unreachable(&self, cause: &str) -> ApiError {
        ErrorCode::ServerUnreachable.because(format!(
            "The server at {} cannot be reached: {cause}. Everything is safe on this device. Check the network, and if \
             this goes on, tell the coordinating centre.",
            self.address
        ))
    }

    pub(crate) fn not_trusted(&self, cause: &str) -> ApiError {
        ErrorCode::ServerNotTrusted.because(format!(
            "What answers at {} is not trusted: {cause}. Everything stays on this device. Check the address with the \
             coordinating centre, who can give you a new join code if the server has been replaced.",
            self.address
        ))
    }
}

/// Reads an address as people type it.
fn address(typed: &str) -> Result<String> {
    let bad = || {
        ErrorCode::Invalid
            .because(format!("“{typed}” is not a server's address. It looks like casebook.example.org:{DEFAULT_PORT}."))
    };
    let (is_url, rest) = typed.strip_prefix("https://").map_or((false, typed), |rest| (true, rest));
    // Under a scheme with no default port, a typed :443 is not lost.
    let url = Url::parse(&format!("casebook://{}", rest.trim_end_matches('/'))).map_err(|_| bad())?;
    let is_bare =
        !rest.contains("://") && url.username().is_empty() && url.query().is_none() && url.fragment().is_none();
    let host = url.host_str().filter(|host| is_bare && !host.is_empty()).ok_or_else(bad)?;
    Ok(format!("{host}:{}{}", url.port().unwrap_or(if is_url { 443 } else { DEFAULT_PORT }), url.path()))
}

fn proxy(typed: &str) -> Result<String> {
    let whole = if typed.contains("://") { typed.to_owned() } else { format!("http://{typed}") };
    match Url::parse(&whole) {
        _ if typed.eq_ignore_ascii_case(NO_PROXY) => Ok(NO_PROXY.to_owned()),
        Ok(url) if ["http", "https"].contains(&url.scheme()) => Ok(whole),
        _ => Err(ErrorCode::Invalid.because("That is not a proxy's address. It looks like proxy.example.org:8080.")),
    }
}

/// Certificates as PEM, or one as DER, which is what Windows exports by default.
fn authority(path: &str) -> Result<String> {
    use base64::Engine;
    let bytes = read_at_most(path.as_ref(), LARGEST_AUTHORITY_FILE)?;
    let mut found = authorities(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}'));
    found.extend(found.is_empty().then(|| bytes.into()));
    found.retain(|certificate| rustls::RootCertStore::empty().add(certificate.clone()).is_ok());
    let pem = |der| {
        let text = base64::engine::general_purpose::STANDARD.encode(der);
        format!("-----BEGIN CERTIFICATE-----\n{text}\n-----END CERTIFICATE-----\n")
    };
    match found.is_empty() {
        true => Err(ErrorCode::BadFile.because(format!("{path} holds no certificate, as PEM or as DER."))),
        false => Ok(found.iter().map(pem).collect()),
    }
}

/// A server that is known, and the way to it.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Link {
    pub connection: Connection,
    pub server: ServerIdentity,
}

impl Link {
    /// Asks the server who it is. With a code, it is believed only if the code names its key.
    pub fn meet(host: &Host, connection: Connection, code: Option<&JoinCode>) -> Result<Link> {
        let reply = host.network.call(&connection, None, IDENTITY_ROUTE, None)?.map_err(|refusal| refused(&refusal))?;
        let signed =
            serde_json::from_slice(&reply).map_err(|_| connection.unreachable("it is not a Casebook server"))?;
        let server = identity(&signed, code)?;
        let server = server.ok_or_else(|| connection.not_trusted("it is not the server that made this code"))?;
        Ok(Link { connection, server })
    }

    /// The body is sealed to the server, so that whatever ends the TLS before it reads nothing.
    pub fn seal(&self, request: &impl Serialize) -> Vec<u8> {
        self.server.sealing.seal(to_json(request).as_bytes())
    }

    pub fn call(&self, host: &Host, route: &str, sealed: Vec<u8>) -> Result<Reply> {
        host.network.call(&self.connection, Some(self.server.certificate), route, Some(sealed))
    }

    pub fn post(&self, host: &Host, route: &str, request: &impl Serialize) -> Result<Vec<u8>> {
        self.call(host, route, self.seal(request))?.map_err(|refusal| refused(&refusal))
    }
}

pub(crate) fn identity(signed: &Signed, code: Option<&JoinCode>) -> Result<Option<ServerIdentity>> {
    match signed.open(|identity: &ServerIdentity| identity.key) {
        Err(newer @ FormatError::Newer(_)) => Err(unreadable("The server's answer", &newer)),
        opened => Ok(opened.ok().flatten().filter(|identity| code.is_none_or(|code| code.names(&identity.key)))),
    }
}

pub(crate) fn unreadable(what: &str, error: &FormatError) -> ApiError {
    match error {
        FormatError::Newer(_) => {
            ErrorCode::NewerFormat.because(format!("{what} cannot be read: {error}. Update Casebook."))
        }
        FormatError::Malformed(_) => ErrorCode::BadFile.because(format!("{what} cannot be read: {error}.")),
    }
}

/// A refusal, with what to do about it.
pub(crate) fn refused(refusal: &Refusal) -> ApiError {
    const NEW_CODE: &str = "Ask for a new join code.";
    let (code, advice) = match refusal.code {
        RefusalCode::Unavailable | RefusalCode::TooManyRequests => {
            (ErrorCode::ServerUnreachable, "Everything is safe on this device, and it will try again.")
        }
        RefusalCode::CodeUsed => (ErrorCode::JoinCodeUsed, NEW_CODE),
        RefusalCode::CodeInvalid | RefusalCode::WrongSite => (ErrorCode::JoinCodeInvalid, NEW_CODE),
        RefusalCode::Revoked => (
            ErrorCode::DeviceRevoked,
            "Everything is still on this device. If it is in safe hands, readmit it under Sync, with the recovery key.",
        ),
        RefusalCode::NewerFormat => {
            (ErrorCode::NewerFormat, "Everything stays on this device until the server is updated.")
        }
        RefusalCode::Fork => (ErrorCode::Fork, "Both versions are kept. Tell the coordinating centre."),
        _ => (ErrorCode::BatchRefused, "Everything stays on this device. Tell the coordinating centre."),
    };
    code.because(format!("The server refused: {}. {advice}", refusal.message))
}
