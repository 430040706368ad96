CREATE FUNCTION entries_stay() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN RAISE EXCEPTION 'entries are never changed or removed'; END $$;

CREATE TRIGGER entries_stay BEFORE DELETE OR TRUNCATE OR UPDATE OF stream, seq, hash, body, signature ON entries
FOR EACH STATEMENT EXECUTE FUNCTION entries_stay();
