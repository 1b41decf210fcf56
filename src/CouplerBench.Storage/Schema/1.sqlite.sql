-- What is finished cannot change. INSERT OR REPLACE gets past a delete trigger, so inserts are guarded too.

CREATE TRIGGER runs_no_update BEFORE UPDATE ON runs WHEN OLD.finished IS NOT NULL
BEGIN SELECT RAISE(ABORT, 'a finished run cannot be changed'); END;
CREATE TRIGGER runs_no_delete BEFORE DELETE ON runs
BEGIN SELECT RAISE(ABORT, 'a run cannot be deleted'); END;
CREATE TRIGGER runs_no_replace BEFORE INSERT ON runs WHEN EXISTS (SELECT 1 FROM runs WHERE id = NEW.id OR seq = NEW.seq)
BEGIN SELECT RAISE(ABORT, 'a run cannot be replaced'); END;

CREATE TRIGGER checks_no_update BEFORE UPDATE ON checks
BEGIN SELECT RAISE(ABORT, 'a check cannot be changed'); END;
CREATE TRIGGER checks_no_delete BEFORE DELETE ON checks
BEGIN SELECT RAISE(ABORT, 'a check cannot be deleted'); END;
CREATE TRIGGER checks_no_addition BEFORE INSERT ON checks WHEN EXISTS (SELECT 1 FROM run_data WHERE run_seq = NEW.run_seq)
BEGIN SELECT RAISE(ABORT, 'a finished run cannot be changed'); END;

CREATE TRIGGER run_data_no_update BEFORE UPDATE ON run_data
BEGIN SELECT RAISE(ABORT, 'traces cannot be changed'); END;
CREATE TRIGGER run_data_no_delete BEFORE DELETE ON run_data
BEGIN SELECT RAISE(ABORT, 'traces cannot be deleted'); END;

CREATE TRIGGER documents_no_update BEFORE UPDATE ON documents
BEGIN SELECT RAISE(ABORT, 'a stored file cannot be changed'); END;
CREATE TRIGGER documents_no_delete BEFORE DELETE ON documents
BEGIN SELECT RAISE(ABORT, 'a stored file cannot be deleted'); END;
CREATE TRIGGER documents_no_replace BEFORE INSERT ON documents WHEN EXISTS (SELECT 1 FROM documents WHERE hash = NEW.hash)
BEGIN SELECT RAISE(IGNORE); END;

CREATE TRIGGER remarks_no_update BEFORE UPDATE ON remarks
BEGIN SELECT RAISE(ABORT, 'a remark cannot be changed'); END;
CREATE TRIGGER remarks_no_delete BEFORE DELETE ON remarks
BEGIN SELECT RAISE(ABORT, 'a remark cannot be deleted'); END;
CREATE TRIGGER remarks_no_replace BEFORE INSERT ON remarks WHEN EXISTS (SELECT 1 FROM remarks WHERE id = NEW.id)
BEGIN SELECT RAISE(ABORT, 'a remark cannot be replaced'); END;

CREATE TRIGGER certificates_no_update BEFORE UPDATE ON certificates
BEGIN SELECT RAISE(ABORT, 'a certificate cannot be changed'); END;
CREATE TRIGGER certificates_no_delete BEFORE DELETE ON certificates
BEGIN SELECT RAISE(ABORT, 'a certificate cannot be deleted'); END;
CREATE TRIGGER certificates_no_replace BEFORE INSERT ON certificates WHEN EXISTS (SELECT 1 FROM certificates WHERE number = NEW.number)
BEGIN SELECT RAISE(ABORT, 'a certificate cannot be replaced'); END;

CREATE TRIGGER ledger_no_update BEFORE UPDATE ON ledger
BEGIN SELECT RAISE(ABORT, 'the ledger cannot be changed'); END;
CREATE TRIGGER ledger_no_delete BEFORE DELETE ON ledger
BEGIN SELECT RAISE(ABORT, 'the ledger cannot be shortened'); END;
CREATE TRIGGER ledger_no_replace BEFORE INSERT ON ledger WHEN EXISTS (SELECT 1 FROM ledger WHERE seq = NEW.seq)
BEGIN SELECT RAISE(ABORT, 'the ledger cannot be changed'); END;
CREATE TRIGGER run_data_no_replace BEFORE INSERT ON run_data WHEN EXISTS (SELECT 1 FROM run_data WHERE run_seq = NEW.run_seq)
BEGIN SELECT RAISE(ABORT, 'traces cannot be replaced'); END;
