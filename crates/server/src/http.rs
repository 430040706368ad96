//! The server's routes, over its own TLS or behind a reverse proxy.

use std::net::{IpAddr, SocketAddr, TcpListener};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, to_bytes};
use axum::extract::{ConnectInfo, Request, State};
use axum::http::{Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::{Json, Router};
use axum_server::Handle;
use axum_server::accept::NoDelayAcceptor;
use axum_server::tls_rustls::{RustlsAcceptor, RustlsConfig};
use casebook_allocation::wire::ALLOCATION_ROUTE;
use casebook_ledger::batch::{MAX_BATCH_BYTES, Refusal, RefusalCode};
use casebook_ledger::join::*;
use chrono::{SubsecRound, Utc};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio::runtime::Runtime;
use tokio::sync::Semaphore;
use tokio::task::JoinHandle;

use crate::limit::Limit;
use crate::{Result, Server, ServerError};

const HEALTH_ROUTE: &str = "/health";
const OPENAPI_ROUTE: &str = "/v1/openapi.json";

pub const ROUTES: [(Method, &str); 9] = [
    (Method::GET, HEALTH_ROUTE),
    (Method::GET, OPENAPI_ROUTE),
    (Method::GET, IDENTITY_ROUTE),
    (Method::POST, JOIN_ROUTE),
    (Method::POST, INVITATION_ROUTE),
    (Method::POST, PAIRING_ROUTE),
    (Method::POST, RECOVERY_ROUTE),
    (Method::POST, BATCH_ROUTE),
    (Method::POST, ALLOCATION_ROUTE),
];

/// It bounds the connections to the database too.
const REQUESTS_AT_ONCE: usize = 16;
const UPLOADS_AT_ONCE: usize = 128;
const TIME_TO_UPLOAD: Duration = Duration::from_secs(120);
const TIME_TO_FINISH: Duration = Duration::from_secs(30);

pub struct Listening {
    pub address: SocketAddr,
    pub transport: Transport,
    pub requests_a_minute: u32,
}

pub enum Transport {
    OwnCertificate,
    /// PEM files.
    Certificate {
        chain: PathBuf,
        key: PathBuf,
    },
    /// Plain HTTP. The proxy ends TLS, and puts the device's address last in `X-Forwarded-For`.
    BehindProxy,
}

impl Listening {
    pub const REQUESTS_A_MINUTE: u32 = 1200;

    pub fn on(address: SocketAddr) -> Self {
        Listening { address, transport: Transport::OwnCertificate, requests_a_minute: Self::REQUESTS_A_MINUTE }
    }
}

struct Door {
    server: Arc<Server>,
    limit: Limit,
    uploads: Semaphore,
    is_behind_proxy: bool,
}

/// A server that is listening. It stops when dropped.
pub struct Running {
    pub server: Arc<Server>,
    pub address: SocketAddr,
    handle: Handle<SocketAddr>,
    task: JoinHandle<std::io::Result<()>>,
    runtime: Option<Runtime>,
}

impl Running {
    pub fn start(server: Server, Listening { address, transport, requests_a_minute }: Listening) -> Result<Self> {
        let listener =
            TcpListener::bind(address).map_err(|cause| ServerError::Listen { address: address.to_string(), cause })?;
        listener.set_nonblocking(true)?;
        let (address, server, handle) = (listener.local_addr()?, Arc::new(server), Handle::new());
        let tls = tls(&server, &transport)?;
        let (limit, uploads) = (Limit::per_minute(requests_a_minute), Semaphore::new(UPLOADS_AT_ONCE));
        let door = Door { server: server.clone(), limit, uploads, is_behind_proxy: tls.is_none() };
        let routes = Router::new().fallback(serve).with_state(Arc::new(door));
        let routes = routes.into_make_service_with_connect_info::<SocketAddr>();
        let runtime =
            tokio::runtime::Builder::new_multi_thread().max_blocking_threads(REQUESTS_AT_ONCE).enable_all().build()?;
        let within = runtime.enter();
        // Otherwise the end of each answer waits 40 ms for the device's delayed acknowledgement.
        let plain = axum_server::from_tcp(listener)?.acceptor(NoDelayAcceptor).handle(handle.clone());
        let task = match tls {
            Some(tls) => runtime.spawn(plain.map(|inner| RustlsAcceptor::new(tls).acceptor(inner)).serve(routes)),
            None => runtime.spawn(plain.serve(routes)),
        };
        drop(within);
        Ok(Running { server, address, handle, task, runtime: Some(runtime) })
    }

    /// Calls `ready`, serves until it is told to stop, and then lets the requests under way finish.
    pub fn until_interrupted(mut self, ready: impl FnOnce()) -> Result<()> {
        let Some(runtime) = self.runtime.take() else { return Ok(()) };
        let served = runtime.block_on(async {
            #[cfg(unix)]
            let mut terminated = tokio::signal::unix::signal(tokio::signal::unix::SignalKind::terminate())?;
            #[cfg(windows)]
            let mut terminated = tokio::signal::windows::ctrl_shutdown()?;
            ready();
            tokio::select! {
                served = &mut self.task => return served?,
                _ = tokio::signal::ctrl_c() => {}
                _ = terminated.recv() => {}
            }
            tracing::info!("stopping");
            self.handle.graceful_shutdown(Some(TIME_TO_FINISH));
            (&mut self.task).await?
        });
        Ok(served?)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.handle.shutdown();
        // The window may drop this on a thread of its own runtime, where waiting for another is not allowed.
        if let Some(runtime) = self.runtime.take() {
            let _ = std::thread::spawn(move || drop(runtime)).join();
        }
    }
}

fn tls(server: &Server, transport: &Transport) -> Result<Option<RustlsConfig>> {
    let unreadable = |path: &PathBuf, error| ServerError::Tls(format!("{} cannot be read ({error})", path.display()));
    let (chain, key) = match transport {
        Transport::BehindProxy => return Ok(None),
        Transport::OwnCertificate => server.identity.own_certificate(),
        Transport::Certificate { chain, key } => (
            CertificateDer::pem_file_iter(chain)
                .and_then(Iterator::collect)
                .map_err(|error| unreadable(chain, error))?,
            PrivateKeyDer::from_pem_file(key).map_err(|error| unreadable(key, error))?,
        ),
    };
    let config = rustls::ServerConfig::builder_with_provider(casebook_app::tls_provider())
        .with_safe_default_protocol_versions()
        .and_then(|config| config.with_no_client_auth().with_single_cert(chain, key));
    Ok(Some(RustlsConfig::from_config(Arc::new(config.map_err(|error| ServerError::Tls(error.to_string()))?))))
}

async fn serve(
    State(door): State<Arc<Door>>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    request: Request,
) -> Response {
    let asked = |(method, route): &(Method, &str)| method == request.method() && *route == request.uri().path();
    let Some((_, route)) = ROUTES.into_iter().find(asked) else {
        return (StatusCode::NOT_FOUND, Json(RefusalCode::Malformed.because("there is no such route"))).into_response();
    };
    let forwarded = request.headers().get_all("x-forwarded-for").iter().next_back().filter(|_| door.is_behind_proxy);
    let forwarded = forwarded.and_then(|list| list.to_str().ok()?.rsplit(',').next()?.trim().parse::<IpAddr>().ok());
    let outcome = match door.limit.allows(forwarded.unwrap_or(peer.ip())) {
        true => answer(&door, route, request.into_body()).await,
        false => Err(RefusalCode::TooManyRequests.because("too many requests have come from this address")),
    };
    let is_sealed = [BATCH_ROUTE, RECOVERY_ROUTE, ALLOCATION_ROUTE].contains(&route);
    match outcome {
        Ok(body) if is_sealed => body.into_response(),
        Ok(body) => ([(header::CONTENT_TYPE, "application/json")], body).into_response(),
        Err(refusal) => (status_of(&refusal), Json(refusal)).into_response(),
    }
}

async fn answer(door: &Door, route: &'static str, body: Body) -> std::result::Result<Vec<u8>, Refusal> {
    let unavailable = |cause: &str| RefusalCode::Unavailable.because(cause);
    let _turn = door.uploads.try_acquire().map_err(|_| unavailable("it is too busy just now"))?;
    let is_too_large = axum::body::HttpBody::size_hint(&body).lower() > MAX_BATCH_BYTES as u64;
    let body = match tokio::time::timeout(TIME_TO_UPLOAD, to_bytes(body, MAX_BATCH_BYTES)).await {
        Ok(Ok(body)) => body,
        _ if is_too_large => {
            return Err(
                RefusalCode::TooLarge.because(format!("the request is over the limit of {MAX_BATCH_BYTES} bytes"))
            );
        }
        _ => return Err(RefusalCode::Malformed.because("the request was cut short, too slow or too long")),
    };
    let server = door.server.clone();
    let work = move || match route {
        OPENAPI_ROUTE => Ok(include_bytes!("../../../docs/openapi.json").to_vec()),
        HEALTH_ROUTE => match server.sites() {
            Ok(_) => Ok(br#"{"status":"ok"}"#.to_vec()),
            Err(_) => Err(unavailable("it cannot use its database just now")),
        },
        _ => server.answer(route, &body, Utc::now().trunc_subsecs(0)),
    };
    tokio::task::spawn_blocking(work).await.unwrap_or_else(|_| Err(unavailable("it met an unexpected fault")))
}

fn status_of(refusal: &Refusal) -> StatusCode {
    use RefusalCode::*;
    match refusal.code {
        Malformed | NewerFormat | BadEntry | Other => StatusCode::BAD_REQUEST,
        TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
        UnknownDevice | Revoked | WrongSignature | OutOfScope | CodeInvalid | CodeUsed | WrongSite => {
            StatusCode::FORBIDDEN
        }
        Gap | Fork => StatusCode::CONFLICT,
        TooManyRequests => StatusCode::TOO_MANY_REQUESTS,
        Unavailable => StatusCode::SERVICE_UNAVAILABLE,
    }
}
