//! HTTPS to the server, by way of whatever a hospital puts between. Requests are sealed and answers signed, so nothing
//! rests on TLS but the hiding of their size and route.

use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use casebook_ledger::Hash;
use casebook_ledger::crypto::fingerprint;
use reqwest::blocking::Client;
use reqwest::{Proxy, Url};
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{CryptoProvider, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::{ClientConfig, DigitallySignedStruct, SignatureScheme};
use rustls_platform_verifier::Verifier;

use super::link::{Connection, NO_PROXY, Network, Reply};
use crate::Result;

const LARGEST_ANSWER: u64 = 512 << 20;

pub struct Https;

/// What TLS runs on, at both ends.
#[allow(deprecated, reason = "it has no post-quantum key exchange, but each request is sealed with one inside TLS")]
pub fn tls_provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

/// A client that trusts the system's authorities.
pub fn system_tls() -> std::result::Result<ClientConfig, String> {
    Verifier::new(tls_provider()).and_then(|verifier| tls(Arc::new(verifier))).map_err(|error| error.to_string())
}

fn tls(verifier: Arc<dyn ServerCertVerifier>) -> Verdict<ClientConfig> {
    let config = ClientConfig::builder_with_provider(tls_provider()).with_safe_default_protocol_versions()?;
    Ok(config.dangerous().with_custom_certificate_verifier(verifier).with_no_client_auth())
}

pub fn authorities(pem: &str) -> Vec<CertificateDer<'static>> {
    CertificateDer::pem_slice_iter(pem.as_bytes()).flatten().collect()
}

impl Network for Https {
    fn call(&self, to: &Connection, certificate: Option<Hash>, route: &str, body: Option<Vec<u8>>) -> Result<Reply> {
        let authorities = authorities(to.authority.as_deref().unwrap_or_default());
        let pin = Arc::new(Pin { certificate, authorities, provider: tls_provider(), broken: AtomicBool::new(false) });
        let url =
            Url::parse(&format!("https://{}{route}", to.address)).map_err(|_| to.unreachable("it has no address"))?;
        let client = client(to, &url, pin.clone()).map_err(|cause| to.unreachable(&cause))?;
        let request = match body {
            Some(body) => client.post(url).body(body),
            None => client.get(url),
        };
        let response = request.send().map_err(|error| match pin.broken.load(Ordering::Relaxed) {
            true => to.not_trusted(
                "its certificate is neither the one that this device pinned nor from an authority that it knows. If the \
                 hospital inspects connections, add its authority under Sync, Network",
            ),
            false => to.unreachable(&cause(&error)),
        })?;
        let (status, mut body) = (response.status(), Vec::new());
        response.take(LARGEST_ANSWER).read_to_end(&mut body).map_err(|_| to.unreachable("the connection was cut"))?;
        if status.is_success() {
            return Ok(Ok(body));
        }
        serde_json::from_slice(&body).map(Err).map_err(|_| {
            to.unreachable(&format!("what answered, with HTTP status {}, is not a Casebook server", status.as_u16()))
        })
    }
}

fn client(to: &Connection, url: &Url, pin: Arc<Pin>) -> std::result::Result<Client, String> {
    let builder = Client::builder()
        .tls_backend_preconfigured(tls(pin).map_err(|error| error.to_string())?)
        .redirect(reqwest::redirect::Policy::none())
        .connect_timeout(Duration::from_secs(10))
        .timeout(Duration::from_secs(120));
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
    let is_local = host == "localhost" || host.parse::<std::net::IpAddr>().is_ok_and(|address| address.is_loopback());
    let builder = match to.proxy.as_deref() {
        Some(NO_PROXY) => builder.no_proxy(),
        Some(proxy) => builder.proxy(Proxy::all(proxy).map_err(|_| "the proxy's address cannot be read")?),
        None if is_local => builder.no_proxy(),
        None => builder,
    };
    builder.build().map_err(|error| cause(&error))
}

fn cause(error: &reqwest::Error) -> String {
    let chain = std::iter::successors(Some(error as &dyn std::error::Error), |error| error.source());
    let causes: Vec<String> = chain.map(ToString::to_string).collect();
    let root = causes.last().and_then(|root| root.split(" (os error").next()).unwrap_or_default().to_lowercase();
    if causes.iter().any(|cause| cause.contains("tunnel")) {
        format!("the proxy did not connect ({root})")
    } else {
        root
    }
}

/// Accepts the server's own certificate, whatever its names and dates, or one that an authority issued for its name.
#[derive(Debug)]
struct Pin {
    /// With none it accepts any, which serves only to ask for a statement that is checked by its signature.
    certificate: Option<Hash>,
    authorities: Vec<CertificateDer<'static>>,
    provider: Arc<CryptoProvider>,
    broken: AtomicBool,
}

type Verdict<T> = std::result::Result<T, rustls::Error>;

impl ServerCertVerifier for Pin {
    fn verify_server_cert(
        &self,
        shown: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        status: &[u8],
        now: UnixTime,
    ) -> Verdict<ServerCertVerified> {
        if self.certificate.is_none_or(|pinned| pinned == fingerprint(shown)) {
            return Ok(ServerCertVerified::assertion());
        }
        Verifier::new_with_extra_roots(self.authorities.clone(), self.provider.clone())
            .and_then(|verifier| verifier.verify_server_cert(shown, chain, name, status, now))
            .inspect_err(|_| self.broken.store(true, Ordering::Relaxed))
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
