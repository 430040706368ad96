//! A network that drops, repeats and reorders messages, and can freeze a laptop's disk in the middle of a sync.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use casebook_app::{Clock, Connection, Network, Reply};
use casebook_ledger::Hash;
use casebook_server::Server;
use chrono::{DateTime, Utc};

use super::Tally;
use crate::{Kit, Seeded, copy_folder};

pub struct Weather {
    pub server: Server,
    dice: Arc<Seeded>,
    state: Mutex<State>,
    tally: Mutex<Tally>,
}

#[derive(Default)]
struct State {
    is_fair: bool,
    /// Requests that will arrive some time, out of turn.
    adrift: Vec<(String, Vec<u8>)>,
    earlier_answer: Option<Reply>,
    /// After so many more requests, one folder is copied to another.
    freeze: Option<(usize, PathBuf, PathBuf)>,
}

impl Weather {
    pub fn over(server: Server, dice: Arc<Seeded>) -> Arc<Self> {
        Arc::new(Weather { server, dice, state: Mutex::default(), tally: Mutex::default() })
    }

    pub fn now(&self) -> DateTime<Utc> {
        Kit::default().clock.now()
    }

    pub fn note(&self, what: &'static str) {
        *self.tally.lock().unwrap().entry(what).or_default() += 1;
    }

    pub fn tally(&self) -> Tally {
        self.tally.lock().unwrap().clone()
    }

    /// All that was adrift arrives now.
    pub fn clear_up(&self) {
        let mut state = self.state.lock().unwrap();
        state.is_fair = true;
        state.adrift.drain(..).for_each(|(route, body)| drop(self.server.answer(&route, &body, self.now())));
    }

    /// Copies the vault as it is when the server has just had one of the requests of `sync`, or else at its end.
    pub fn freeze_during(&self, vault: PathBuf, to: PathBuf, sync: impl FnOnce()) {
        self.state.lock().unwrap().freeze = Some((self.dice.below(3), vault, to));
        sync();
        self.state.lock().unwrap().freeze.take().into_iter().for_each(|(_, vault, to)| copy_folder(&vault, &to));
    }
}

impl Network for Weather {
    fn call(
        &self,
        to: &Connection,
        _: Option<Hash>,
        route: &str,
        body: Option<Vec<u8>>,
    ) -> casebook_app::Result<Reply> {
        let (mut state, body) = (self.state.lock().unwrap(), body.unwrap_or_default());
        let deliver = |route: &str, body: &[u8]| self.server.answer(route, body, self.now());
        let fail = |what| {
            self.note(what);
            Err(to.unreachable(what))
        };
        if !state.adrift.is_empty() && self.dice.below(4) == 0 {
            let place = self.dice.below(state.adrift.len());
            let (route, body) = state.adrift.swap_remove(place);
            self.note("requests delivered out of turn");
            drop(deliver(&route, &body));
        }
        let luck = if state.is_fair { usize::MAX } else { self.dice.below(30) };
        state.adrift.extend(matches!(luck, 1 | 2).then(|| (route.to_owned(), body.clone())));
        if luck <= 1 {
            return fail("requests dropped or held back");
        }
        let answer = deliver(route, &body);
        match state.freeze.take() {
            Some((0, vault, to)) => {
                copy_folder(&vault, &to);
                return fail("crashes while waiting for an answer");
            }
            freeze => state.freeze = freeze.map(|(left, vault, to)| (left - 1, vault, to)),
        }
        match (luck, state.earlier_answer.replace(answer.clone())) {
            (3 | 4, _) => fail("answers dropped"),
            (5, _) => {
                self.note("requests repeated");
                Ok(deliver(route, &body))
            }
            (6, Some(earlier)) => {
                self.note("answers delivered to another request");
                Ok(earlier)
            }
            _ => Ok(answer),
        }
    }
}
