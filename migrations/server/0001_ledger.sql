-- The central store. The server keeps nothing outside it. docs/formats.md describes each table.

CREATE TABLE identity (
    id           INTEGER PRIMARY KEY CHECK (id = 1),
    signing_seed BLOB NOT NULL,
    sealing_seed BLOB NOT NULL,
    certificate  BLOB NOT NULL,
    tls_key      BLOB NOT NULL
) STRICT;

CREATE TABLE sites (
    study    TEXT NOT NULL,
    site     TEXT NOT NULL,
    root     BLOB NOT NULL,
    training INTEGER NOT NULL,
    PRIMARY KEY (study, site)
) STRICT;

CREATE TABLE devices (
    id           TEXT PRIMARY KEY,
    study        TEXT NOT NULL,
    site         TEXT NOT NULL,
    key          BLOB NOT NULL,
    scope        TEXT NOT NULL,
    joined       TEXT NOT NULL,
    last_contact TEXT NOT NULL,
    FOREIGN KEY (study, site) REFERENCES sites (study, site)
) STRICT;

CREATE TABLE invitations (
    secret_hash BLOB PRIMARY KEY,
    study       TEXT NOT NULL,
    site        TEXT NOT NULL,
    training    INTEGER NOT NULL,
    scope       TEXT NOT NULL,
    expires     TEXT NOT NULL,
    used_by     TEXT REFERENCES devices (id)
) STRICT;

CREATE TABLE batches (
    digest    BLOB PRIMARY KEY,
    device    TEXT NOT NULL REFERENCES devices (id),
    -- The hashes of its entries, one after another, so that its signature can be checked again.
    hashes    BLOB NOT NULL,
    signature BLOB NOT NULL,
    received  TEXT NOT NULL,
    receipt   TEXT NOT NULL
) STRICT;

CREATE TABLE streams (
    id      INTEGER PRIMARY KEY,
    path    TEXT NOT NULL UNIQUE,
    study   TEXT NOT NULL,
    site    TEXT NOT NULL,
    subject TEXT,
    class   TEXT NOT NULL,
    FOREIGN KEY (study, site) REFERENCES sites (study, site)
) STRICT;

CREATE INDEX streams_by_subject ON streams (study, site, subject);

CREATE TABLE entries (
    id        INTEGER PRIMARY KEY,
    stream    INTEGER NOT NULL REFERENCES streams (id),
    seq       INTEGER NOT NULL CHECK (seq >= 1),
    hash      BLOB NOT NULL,
    batch     BLOB NOT NULL REFERENCES batches (digest) DEFERRABLE INITIALLY DEFERRED,
    body      TEXT NOT NULL,
    signature BLOB NOT NULL,
    central   TEXT NOT NULL,
    UNIQUE (stream, seq)
) STRICT;

CREATE TRIGGER entries_stay BEFORE DELETE ON entries
BEGIN SELECT RAISE(ABORT, 'entries are never removed'); END;

CREATE TRIGGER entries_stay_as_signed BEFORE UPDATE OF stream, seq, hash, body, signature ON entries
BEGIN SELECT RAISE(ABORT, 'entries are never changed'); END;
