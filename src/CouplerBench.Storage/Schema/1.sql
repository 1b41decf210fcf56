-- Version 1, for SQLite and PostgreSQL alike. A released migration never changes: add the next file.
-- {serial}, {text} and {blob} stand for each engine's own types.

CREATE TABLE meta (
    key {text} PRIMARY KEY,
    value {text} NOT NULL
);

-- Sequence, bench and load files, each kept once.
CREATE TABLE documents (
    hash {text} PRIMARY KEY,
    text {text} NOT NULL
);

-- `finished` is null while a run goes on, and stays so if its process dies.
CREATE TABLE runs (
    seq {serial},
    id {text} NOT NULL UNIQUE,
    kind {text} NOT NULL,
    serial {text} NOT NULL,
    part {text},
    lot {text},
    operator {text},
    station {text} NOT NULL,
    verdict {text} NOT NULL,
    simulated BIGINT NOT NULL,
    parent {text},
    started {text} NOT NULL,
    finished {text},
    sequence_name {text},
    revision {text},
    directivity_definition {text} NOT NULL,
    decision_rule {text} NOT NULL,
    error {text},
    warnings {text} NOT NULL,
    error_ranges {text},
    analyzer {text},
    files {text} NOT NULL,
    owner {text}
);

CREATE INDEX runs_by_time ON runs (started, seq);
CREATE INDEX runs_by_serial ON runs (serial, started, seq);
CREATE INDEX runs_by_lot ON runs (lot, started, seq) WHERE lot IS NOT NULL;
CREATE INDEX runs_by_part ON runs (part, started, seq) WHERE part IS NOT NULL;
CREATE INDEX runs_not_passed ON runs (verdict, started, seq) WHERE verdict <> 'pass';

CREATE TABLE checks (
    run_seq BIGINT NOT NULL,
    position BIGINT NOT NULL,
    quantity {text} NOT NULL,
    port {text},
    side {text} NOT NULL,
    limit_value DOUBLE PRECISION NOT NULL,
    from_hz DOUBLE PRECISION NOT NULL,
    to_hz DOUBLE PRECISION NOT NULL,
    worst DOUBLE PRECISION NOT NULL,
    at_hz DOUBLE PRECISION NOT NULL,
    low DOUBLE PRECISION,
    high DOUBLE PRECISION,
    margin DOUBLE PRECISION NOT NULL,
    verdict {text} NOT NULL,
    PRIMARY KEY (run_seq, position)
) {clustered};

CREATE TABLE run_data (
    run_seq {key},
    detail {text} NOT NULL,
    traces {blob} NOT NULL
);

CREATE TABLE remarks (
    id {text} PRIMARY KEY,
    run_id {text} NOT NULL,
    kind {text} NOT NULL,
    text {text} NOT NULL,
    author {text} NOT NULL,
    time {text} NOT NULL
);

CREATE INDEX remarks_by_run ON remarks (run_id);

CREATE TABLE certificates (
    number {text} PRIMARY KEY,
    series {text} NOT NULL,
    ordinal BIGINT NOT NULL,
    run_id {text} NOT NULL,
    request_hash {text} NOT NULL,
    amends {text},
    issued {text} NOT NULL,
    pdf_hash {text} NOT NULL,
    xml_hash {text} NOT NULL,
    pdf {blob} NOT NULL,
    xml {blob} NOT NULL
);

CREATE INDEX certificates_by_series ON certificates (series, ordinal);
CREATE INDEX certificates_by_run ON certificates (run_id);

-- The hash chain over finished runs, remarks and certificates.
CREATE TABLE ledger (
    seq {serial},
    hash {text} NOT NULL,
    previous {text} NOT NULL,
    chain {text} NOT NULL,
    kind {text} NOT NULL,
    key {text} NOT NULL,
    digest {text} NOT NULL
);

-- Ledger entries whose content the plant's database did not take.
CREATE TABLE conflicts (
    hash {text} PRIMARY KEY,
    kind {text} NOT NULL,
    key {text} NOT NULL,
    reason {text} NOT NULL
);

CREATE VIEW run_results AS
SELECT id, kind, serial, part, lot, operator, station, verdict, simulated, parent, started, finished,
       sequence_name, revision, directivity_definition, decision_rule, analyzer, error,
       CASE WHEN EXISTS (SELECT 1 FROM remarks m WHERE m.run_id = runs.id AND m.kind = 'void') THEN 1 ELSE 0 END AS voided
FROM runs;

CREATE VIEW check_results AS
SELECT r.id AS run_id, r.kind, r.serial, r.part, r.lot, r.operator, r.station, r.simulated, r.started, r.verdict AS run_verdict,
       c.quantity, c.port, c.side, c.limit_value, c.from_hz, c.to_hz, c.worst, c.at_hz, c.low, c.high, c.margin, c.verdict,
       CASE WHEN EXISTS (SELECT 1 FROM remarks m WHERE m.run_id = r.id AND m.kind = 'void') THEN 1 ELSE 0 END AS voided
FROM runs r JOIN checks c ON c.run_seq = r.seq;
