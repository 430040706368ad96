//! HTTPS to one server, whose certificate is pinned.

use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use casebook_ledger::Hash;
use casebook_ledger::batch::{MAX_BATCH_BYTES, Refusal, Signed};
use casebook_ledger::crypto::fingerprint;
use casebook_ledger::join::{DEFAULT_PORT, ServerIdentity};
use reqwest::Url;
use reqwest::blocking::{Client, RequestBuilder};
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{CryptoProvider, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::{DigitallySignedStruct, SignatureScheme};

use crate::{ApiError, ErrorCode, Result};

pub struct Link {
    address: String,
    client: Client,
    pin: Arc<Pin>,
}

/// What TLS runs on, at both ends.
#[allow(deprecated, reason = "it has no post-quantum key exchange, but each request is sealed with one inside TLS")]
pub fn tls_provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

/// Reads an address as people type it, and gives it as `host:port`.
pub fn address(typed: &str) -> Result<String> {
    let typed = typed.trim();
    let bad = || {
        ErrorCode::Invalid
            .because(format!("“{typed}” is not a server's address. It looks like casebook.example.org:{DEFAULT_PORT}."))
    };
    let (is_url, rest) = typed.strip_prefix("https://").map_or((false, typed), |rest| (true, rest));
    // Under a scheme with no default port, a typed :443 is not lost.
    let url = Url::parse(&format!("casebook://{}", rest.trim_end_matches('/'))).map_err(|_| bad())?;
    let is_bare =
        url.path().is_empty() && url.username().is_empty() && url.query().is_none() && url.fragment().is_none();
    let host = url.host_str().filter(|host| is_bare && !host.is_empty()).ok_or_else(bad)?;
    Ok(format!("{host}:{}", url.port().unwrap_or(if is_url { 443 } else { DEFAULT_PORT })))
}

impl Link {
    /// With no certificate it trusts anyone, which serves only to ask for a statement that is checked by its signature.
    pub fn new(address: &str, certificate: Option<Hash>) -> Result<Self> {
        let provider = tls_provider();
        let pin = Arc::new(Pin { certificate, provider: provider.clone(), broken: AtomicBool::new(false) });
        let failed = |cause: &dyn std::fmt::Display| {
            ErrorCode::ServerUnreachable.because(format!("TLS could not be set up: {cause}."))
        };
        let tls = rustls::ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .map_err(|error| failed(&error))?
            .dangerous()
            .with_custom_certificate_verifier(pin.clone())
            .with_no_client_auth();
        let client = Client::builder()
            .tls_backend_preconfigured(tls)
            .no_proxy()
            .redirect(reqwest::redirect::Policy::none())
            .connect_timeout(Duration::from_secs(10))
            .timeout(Duration::from_secs(120))
            .build()
            .map_err(|error| failed(&error))?;
        Ok(Link { address: address.to_owned(), client, pin })
    }

    pub fn get(&self, route: &str) -> Result<std::result::Result<Signed, Refusal>> {
        self.send(self.client.get(format!("https://{}{route}", self.address)))
    }

    /// The body is sealed to the server, so that whatever ends the TLS before it reads nothing.
    pub fn post(
        &self,
        server: &ServerIdentity,
        route: &str,
        json: &str,
    ) -> Result<std::result::Result<Signed, Refusal>> {
        self.send(
            self.client.post(format!("https://{}{route}", self.address)).body(server.sealing.seal(json.as_bytes())),
        )
    }

    fn send(&self, request: RequestBuilder) -> Result<std::result::Result<Signed, Refusal>> {
        let response = request.send().map_err(|error| self.failure(&error))?;
        let (status, mut body) = (response.status(), Vec::new());
        response
            .take(MAX_BATCH_BYTES as u64)
            .read_to_end(&mut body)
            .map_err(|_| self.unreachable("the connection was cut"))?;
        let answer = if status.is_success() {
            serde_json::from_slice(&body).map(Ok)
        } else {
            serde_json::from_slice(&body).map(Err)
        };
        answer.map_err(|_| {
            self.unreachable(&format!("what answered, with HTTP status {}, is not a Casebook server", status.as_u16()))
        })
    }

    fn failure(&self, error: &reqwest::Error) -> ApiError {
        if self.pin.broken.load(Ordering::Relaxed) {
            return self.not_trusted("its certificate is not the one that this device pinned");
        }
        let mut root: &dyn std::error::Error = error;
        while let Some(source) = root.source() {
            root = source;
        }
        let cause = root.to_string();
        self.unreachable(&cause.split(" (os error").next().unwrap_or_default().to_lowercase())
    }

    pub fn unreachable(&self, cause: &str) -> ApiError {
        ErrorCode::ServerUnreachable.because(format!(
            "The server at {} cannot be reached: {cause}. Everything is safe on this device. Check the network, and if \
             this goes on, tell the coordinating centre.",
            self.address
        ))
    }

    pub fn not_trusted(&self, cause: &str) -> ApiError {
        ErrorCode::ServerNotTrusted.because(format!(
            "What answers at {} is not trusted: {cause}. Everything stays on this device. Check the address with the \
             coordinating centre, who can give you a new join code if the server has been replaced.",
            self.address
        ))
    }
}

/// Accepts one certificate, whatever its names and dates, from a peer that proves that it holds the key.
#[derive(Debug)]
struct Pin {
    certificate: Option<Hash>,
    provider: Arc<CryptoProvider>,
    broken: AtomicBool,
}

type Verdict<T> = std::result::Result<T, rustls::Error>;

impl ServerCertVerifier for Pin {
    fn verify_server_cert(
        &self,
        shown: &CertificateDer<'_>,
        _: &[CertificateDer<'_>],
        _: &ServerName<'_>,
        _: &[u8],
        _: UnixTime,
    ) -> Verdict<ServerCertVerified> {
        if self.certificate.is_some_and(|pinned| pinned != fingerprint(shown)) {
            self.broken.store(true, Ordering::Relaxed);
            return Err(rustls::CertificateError::ApplicationVerificationFailure.into());
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        cert: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Verdict<HandshakeSignatureValid> {
        verify_tls12_signature(message, cert, signed, &self.provider.signature_verification_algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        cert: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Verdict<HandshakeSignatureValid> {
        verify_tls13_signature(message, cert, signed, &self.provider.signature_verification_algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.provider.signature_verification_algorithms.supported_schemes()
    }
}
