//! A network that keeps all that passes, as it would be seen by whoever ends the TLS.

use std::sync::{Arc, Mutex};

use casebook_app::{Clock, Connection, Https, Network, Reply};
use casebook_ledger::Hash;
use casebook_server::Server;

/// The default one is HTTPS.
#[derive(Default)]
pub struct Wire {
    direct: Option<(Arc<Server>, Arc<dyn Clock>)>,
    passed: Mutex<Vec<(Vec<u8>, Reply)>>,
}

impl Wire {
    /// Calls the server itself, by a clock that the test sets.
    pub fn to(server: Arc<Server>, clock: Arc<dyn Clock>) -> Arc<Self> {
        Arc::new(Wire { direct: Some((server, clock)), passed: Mutex::default() })
    }

    /// Each request with its reply, since this was last asked.
    pub fn passed(&self) -> Vec<(Vec<u8>, Reply)> {
        std::mem::take(&mut self.passed.lock().unwrap())
    }
}

impl Network for Wire {
    fn call(
        &self,
        to: &Connection,
        pin: Option<Hash>,
        route: &str,
        body: Option<Vec<u8>>,
    ) -> casebook_app::Result<Reply> {
        let request = body.clone().unwrap_or_default();
        let reply = match &self.direct {
            Some((server, clock)) => server.answer(route, &request, clock.now()),
            None => Https.call(to, pin, route, body)?,
        };
        self.passed.lock().unwrap().push((request, reply.clone()));
        Ok(reply)
    }
}
