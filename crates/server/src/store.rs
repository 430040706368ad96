//! The server's database, and reading entries back from it.

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use casebook_ledger::batch::SentEntry;
use casebook_ledger::{Bytes, Entry};
use rusqlite::{Connection, Params};
use rusqlite_migration::{M, Migrations};
use serde::de::DeserializeOwned;

use crate::identity::Identity;
use crate::{Result, ServerError};

pub const DATABASE_FILE: &str = "server.db";

const MIGRATIONS: &[M<'static>] = &[M::up(include_str!("../../../migrations/server/0001_ledger.sql"))];

pub struct Server {
    db: Mutex<Connection>,
    pub(crate) identity: Identity,
}

impl Server {
    /// Makes the folder, the database and the server's keys if they are not there.
    pub fn create_or_open(folder: &Path) -> Result<Self> {
        let mut builder = std::fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        let mut file = std::fs::File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut file, 0o600);
        let path = folder.join(DATABASE_FILE);
        // Closing a file drops this process's locks on it, so one that is there is left to SQLite.
        if !path.exists() {
            (builder.recursive(true).create(folder))
                .and_then(|()| file.create(true).append(true).open(path))
                .map_err(|error| ServerError::Store(format!("{}: {error}", folder.display())))?;
        }
        Self::open(folder)
    }

    pub fn open(folder: &Path) -> Result<Self> {
        let path = folder.join(DATABASE_FILE);
        if !path.is_file() {
            return Err(ServerError::Missing(folder.display().to_string()));
        }
        let mut db = Connection::open(path)?;
        db.busy_timeout(Duration::from_secs(30))?;
        let version: u32 = db.pragma_query_value(None, "user_version", |row| row.get(0))?;
        if version as usize > MIGRATIONS.len() {
            return Err(ServerError::Newer(version));
        }
        db.execute_batch(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON;",
        )?;
        Migrations::from_slice(MIGRATIONS).to_latest(&mut db).map_err(|error| ServerError::Store(error.to_string()))?;
        Ok(Server { identity: Identity::load_or_make(&mut db)?, db: Mutex::new(db) })
    }

    /// A panic rolls its transaction back, so the connection is still good.
    pub(crate) fn db(&self) -> MutexGuard<'_, Connection> {
        self.db.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(crate) fn stored<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(|_| ServerError::Store("a stored row cannot be read".to_owned()))
}

/// Runs a query for `body, signature, central`.
pub(crate) fn entries(db: &Connection, sql: &str, params: impl Params) -> Result<Vec<Entry>> {
    let mut select = db.prepare_cached(sql)?;
    let mut rows = select.query(params)?;
    let mut entries = Vec::new();
    while let Some(row) = rows.next()? {
        let sent =
            SentEntry { body: row.get(0)?, signature: Bytes(row.get(1)?), central: stored(&row.get::<_, String>(2)?)? };
        entries
            .push(sent.read().map_err(|error| ServerError::Store(format!("a stored entry cannot be read: {error}")))?);
    }
    Ok(entries)
}
