//! The server's three routes, over TLS.

use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::rejection::BytesRejection;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use axum_server::Handle;
use axum_server::tls_rustls::RustlsConfig;
use casebook_ledger::batch::{MAX_BATCH_BYTES, Refusal, RefusalCode, Signed, Statement};
use casebook_ledger::join::{BATCH_ROUTE, IDENTITY_ROUTE, JOIN_ROUTE};
use chrono::{DateTime, SubsecRound, Utc};
use tokio::runtime::Runtime;
use tokio::task::JoinHandle;

use crate::{Result, Server, ServerError};

/// A server that is listening. It stops when dropped.
pub struct Running {
    pub server: Arc<Server>,
    pub address: SocketAddr,
    handle: Handle<SocketAddr>,
    task: JoinHandle<std::io::Result<()>>,
    runtime: Option<Runtime>,
}

impl Running {
    pub fn start(server: Server, address: SocketAddr) -> Result<Self> {
        let listener =
            TcpListener::bind(address).map_err(|cause| ServerError::Listen { address: address.to_string(), cause })?;
        listener.set_nonblocking(true)?;
        let (address, server, handle) = (listener.local_addr()?, Arc::new(server), Handle::new());
        let tls = RustlsConfig::from_config(Arc::new(server.identity.tls()?));
        let routes =
            Router::new()
                .route(
                    IDENTITY_ROUTE,
                    get(|State(server): State<Arc<Server>>| async move {
                        Json(server.identity().sign(&server.identity.key))
                    }),
                )
                .route(JOIN_ROUTE, post(|State(server), body| answer(server, body, Server::join)))
                .route(BATCH_ROUTE, post(|State(server), body| answer(server, body, Server::receive)))
                .layer(DefaultBodyLimit::max(MAX_BATCH_BYTES))
                .with_state(server.clone());
        let runtime = tokio::runtime::Builder::new_multi_thread().enable_all().build()?;
        let serving = runtime.block_on(async { axum_server::from_tcp_rustls(listener, tls) })?;
        let task = runtime.spawn(serving.handle(handle.clone()).serve(routes.into_make_service()));
        Ok(Running { server, address, handle, task, runtime: Some(runtime) })
    }

    /// Serves until Ctrl+C, and then lets the requests under way finish.
    pub fn until_interrupted(mut self) -> Result<()> {
        let Some(runtime) = self.runtime.take() else { return Ok(()) };
        let served = runtime.block_on(async {
            tokio::select! {
                served = &mut self.task => return served,
                _ = tokio::signal::ctrl_c() => self.handle.graceful_shutdown(Some(Duration::from_secs(10))),
            }
            (&mut self.task).await
        });
        Ok(served.map_err(std::io::Error::other)??)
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

type Job = fn(&Server, &[u8], DateTime<Utc>) -> Result<Signed>;

async fn answer(server: Arc<Server>, body: std::result::Result<Bytes, BytesRejection>, job: Job) -> Response {
    let outcome = match body {
        Ok(body) => tokio::task::spawn_blocking(move || job(&server, &body, Utc::now().trunc_subsecs(0)))
            .await
            .unwrap_or_else(|panic| Err(std::io::Error::other(panic).into()))
            .map_err(ServerError::into_refusal),
        Err(rejection) if rejection.status() == StatusCode::PAYLOAD_TOO_LARGE => {
            Err(RefusalCode::TooLarge.because(format!("the request is over the limit of {MAX_BATCH_BYTES} bytes")))
        }
        Err(_) => Err(RefusalCode::Malformed.because("the request was cut short")),
    };
    match outcome {
        Ok(signed) => Json(signed).into_response(),
        Err(refusal) => {
            tracing::warn!(code = ?refusal.code, cause = refusal.message, "a request was refused");
            (status_of(&refusal), Json(refusal)).into_response()
        }
    }
}

fn status_of(refusal: &Refusal) -> StatusCode {
    use RefusalCode::*;
    match refusal.code {
        Malformed | NewerFormat | BadEntry | Other => StatusCode::BAD_REQUEST,
        TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
        UnknownDevice | WrongSignature | OutOfScope | CodeInvalid | CodeUsed | WrongSite => StatusCode::FORBIDDEN,
        Gap | Fork => StatusCode::CONFLICT,
        Unavailable => StatusCode::SERVICE_UNAVAILABLE,
    }
}
