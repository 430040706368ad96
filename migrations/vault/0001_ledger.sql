-- A site's vault. docs/formats.md describes each table.

CREATE TABLE streams (
    id      INTEGER PRIMARY KEY,
    path    TEXT NOT NULL UNIQUE,
    -- The stream's head, signed by whoever last wrote to it.
    head    TEXT NOT NULL,
    -- How many of its entries the server has given a receipt for.
    sent    INTEGER NOT NULL DEFAULT 0 CHECK (sent >= 0)
) STRICT;

CREATE TABLE entries (
    id          INTEGER PRIMARY KEY,
    stream      INTEGER NOT NULL REFERENCES streams (id),
    seq         INTEGER NOT NULL CHECK (seq >= 1),
    -- These two are derived from the rest, for look-ups.
    slot        TEXT,
    identifying INTEGER NOT NULL CHECK (identifying IN (0, 1)),
    body        TEXT NOT NULL,
    signature   BLOB NOT NULL CHECK (length(signature) = 64),
    openings    TEXT NOT NULL,
    UNIQUE (stream, seq)
) STRICT;

CREATE INDEX entries_identifying ON entries (id) WHERE identifying = 1;

-- A cache of the entries that stand in each slot.
CREATE TABLE current (
    subject TEXT NOT NULL,
    class   TEXT NOT NULL,
    slot    TEXT NOT NULL,
    entries TEXT NOT NULL,
    PRIMARY KEY (subject, class, slot)
) STRICT, WITHOUT ROWID;

CREATE INDEX current_subjects ON current (subject) WHERE slot = 'subject';

-- Half-typed text. It is outside the ledger, and never synced.
CREATE TABLE drafts (
    account TEXT NOT NULL,
    subject TEXT NOT NULL,
    slot    TEXT NOT NULL,
    field   TEXT NOT NULL,
    text    TEXT NOT NULL,
    PRIMARY KEY (account, subject, slot)
) STRICT, WITHOUT ROWID;

CREATE TABLE receipts (
    id      INTEGER PRIMARY KEY,
    receipt TEXT NOT NULL
) STRICT;

-- This device's own: the signed digest of heads, its sealing key, its last contact with the server.
CREATE TABLE local (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT, WITHOUT ROWID;
