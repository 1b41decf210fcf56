-- Many stations' chains meet here, so entries are found by their hash.
CREATE UNIQUE INDEX ledger_by_hash ON ledger (hash);
CREATE INDEX runs_by_station ON runs (station, started, seq);

-- Traces do not compress, so trying only costs time.
ALTER TABLE run_data ALTER COLUMN traces SET STORAGE EXTERNAL;

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'rows of % can only be added', TG_TABLE_NAME;
END $$;

CREATE TRIGGER only_add BEFORE UPDATE OR DELETE OR TRUNCATE ON runs EXECUTE FUNCTION refuse_change();
CREATE TRIGGER only_add BEFORE UPDATE OR DELETE OR TRUNCATE ON checks EXECUTE FUNCTION refuse_change();
CREATE TRIGGER only_add BEFORE UPDATE OR DELETE OR TRUNCATE ON run_data EXECUTE FUNCTION refuse_change();
CREATE TRIGGER only_add BEFORE UPDATE OR DELETE OR TRUNCATE ON documents EXECUTE FUNCTION refuse_change();
CREATE TRIGGER only_add BEFORE UPDATE OR DELETE OR TRUNCATE ON remarks EXECUTE FUNCTION refuse_change();
CREATE TRIGGER only_add BEFORE UPDATE OR DELETE OR TRUNCATE ON certificates EXECUTE FUNCTION refuse_change();
CREATE TRIGGER only_add BEFORE UPDATE OR DELETE OR TRUNCATE ON ledger EXECUTE FUNCTION refuse_change();

CREATE FUNCTION refuse_late_check() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (SELECT 1 FROM run_data WHERE run_seq = NEW.run_seq) THEN
        RAISE EXCEPTION 'a finished run cannot be changed';
    END IF;
    RETURN NEW;
END $$;

CREATE TRIGGER no_late_check BEFORE INSERT ON checks FOR EACH ROW EXECUTE FUNCTION refuse_late_check();
