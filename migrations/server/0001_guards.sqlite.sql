CREATE TRIGGER entries_stay BEFORE DELETE ON entries
BEGIN SELECT RAISE(ABORT, 'entries are never removed'); END;

CREATE TRIGGER entries_stay_as_signed BEFORE UPDATE OF stream, seq, hash, body, signature ON entries
BEGIN SELECT RAISE(ABORT, 'entries are never changed'); END;
