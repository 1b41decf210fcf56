-- Version 3, for both engines. It adds indexes and views, and changes no row.
-- The views state the rules of RunDoubt and UnitRule for those who query with SQL. A test holds them to the program.

CREATE INDEX runs_of_each_bench ON runs (station, kind, seq) WHERE kind IN ('check', 'calibration');
CREATE INDEX runs_imported ON runs (seq) WHERE kind = 'imported';
CREATE INDEX certificates_by_original ON certificates (amends) WHERE amends IS NOT NULL;

-- What each run says of itself.
CREATE VIEW internal_basis AS
SELECT seq, id, kind, serial, part, lot, operator, station, verdict, simulated, parent, started, finished,
       sequence_name, revision, directivity_definition, decision_rule, analyzer, error,
       COALESCE({member purpose}, 'production') AS purpose,
       {member sequence_hash} AS sequence_hash,
       CASE WHEN CAST({member released} AS TEXT) IN ('1', 'true') THEN 1 ELSE 0 END AS released,
       {member stage} AS stage,
       {member stages} AS stages,
       CASE kind WHEN 'reevaluated' THEN parent WHEN 'imported' THEN {member export_of.run_id} END AS source,
       {member export_of.measured} AS measured_elsewhere,
       CASE WHEN kind IN ('measured', 'check') THEN {member calibration.run_id} END AS calibration,
       CASE WHEN kind = 'measured' THEN {member check.run_id} END AS bench_check,
       COALESCE({member swept_after}, {member check.run_id}) AS swept_after,
       COALESCE({member findings} LIKE '%"bench-changed"%', false) AS bench_changed,
       {member compared_with} AS compared_with,
       COALESCE({member evidence} LIKE '%"refuted"%', false) AS refuted,
       verdict = 'error' AND COALESCE({member findings} LIKE '%"record-altered"%', false) AS damaged,
       EXISTS (SELECT 1 FROM remarks m WHERE m.run_id = r.id AND m.kind || '' = 'void') AS has_void,
       EXISTS (SELECT 1 FROM remarks m WHERE m.run_id = r.id AND m.kind || '' = 'reference') AS is_reference
FROM (SELECT runs.*, {json detail} AS document FROM runs LEFT JOIN run_data ON run_seq = seq) r;

-- The checks that say something of their bench.
CREATE VIEW internal_checks AS
SELECT seq, id, station, simulated, verdict <> 'pass' OR bench_changed AS finds_fault
FROM internal_basis
WHERE kind IN ('check', 'calibration') AND kind = 'check' AND NOT has_void
  AND (verdict IN ('pass', 'fail', 'measured') OR damaged);

-- The records that each run rests on. A void check counts as never made, so the one before it covers the run.
CREATE VIEW internal_links AS
SELECT id, kind, verdict, has_void, damaged, source, calibration, compared_with,
       CASE WHEN kind = 'check' AND NOT is_reference THEN parent
            WHEN EXISTS (SELECT 1 FROM internal_basis c WHERE c.id = r.bench_check AND c.has_void AND NOT c.is_reference)
            THEN COALESCE(
                (SELECT c.id FROM internal_checks c
                 WHERE c.station = r.station AND c.simulated = r.simulated AND c.seq <= r.swept
                 ORDER BY c.seq DESC LIMIT 1),
                bench_check)
            ELSE bench_check END AS covering,
       CASE WHEN kind = 'measured' AND (bench_check IS NOT NULL OR EXISTS (
                SELECT 1 FROM internal_checks c
                WHERE c.station = r.station AND c.simulated = r.simulated AND c.seq <= r.swept))
            THEN (SELECT CASE WHEN c.finds_fault THEN c.id END FROM internal_checks c
                  WHERE c.station = r.station AND c.simulated = r.simulated AND c.seq > r.swept
                  ORDER BY c.seq LIMIT 1) END AS failed_check,
       CASE WHEN kind = 'measured' AND calibration IS NOT NULL THEN (
           SELECT CASE WHEN n.bench_changed AND NOT EXISTS (
                           SELECT 1 FROM internal_checks c
                           WHERE c.station = r.station AND c.simulated = r.simulated AND c.seq > r.swept AND c.seq < n.seq)
                       THEN n.id END
           FROM internal_basis n
           WHERE n.kind IN ('check', 'calibration') AND n.kind = 'calibration' AND n.station = r.station
             AND n.simulated = r.simulated AND n.seq > r.swept AND n.verdict || '' = 'pass' AND NOT n.has_void
             AND (SELECT e.seq FROM runs e WHERE e.id = n.parent) < r.swept
           ORDER BY n.seq LIMIT 1) END AS changed_calibration
FROM (SELECT b.*, COALESCE((SELECT c.seq FROM runs c WHERE c.id = b.swept_after AND c.seq > b.seq), b.seq) AS swept
      FROM internal_basis b) r;

-- Where each run stands among those of its unit. It is no earlier than what its station stored before it.
CREATE VIEW internal_places AS
SELECT id, serial, part, simulated, source, measured_elsewhere,
       (SELECT MAX(e.started) FROM runs e
        WHERE e.serial = r.serial AND COALESCE(e.part, '') = COALESCE(r.part, '') AND e.simulated = r.simulated
          AND e.station || '' = r.station AND e.seq + 0 <= r.seq AND e.finished IS NOT NULL) || {padded seq} AS place
FROM internal_basis r;

-- Each run with the doubt that reaches it, and the place of the run that measured its data.
CREATE VIEW internal_runs AS
SELECT r.*,
       r.verdict IN ('pass', 'fail', 'inconclusive') OR r.damaged AS judged,
       r.has_void OR r.source IS NOT NULL AND EXISTS (
           WITH RECURSIVE chain (source, has_void) AS (
               SELECT b.source, b.has_void FROM internal_basis b WHERE b.id = r.source
               UNION SELECT b.source, b.has_void FROM chain JOIN internal_basis b ON b.id = chain.source)
           SELECT 1 FROM chain WHERE has_void) AS voided,
       EXISTS (
           WITH RECURSIVE walk (id, path, must_exist) AS (
               SELECT {plain r.id}, {plain ''}, true
               UNION ALL
               SELECT {plain link.value}, {plain walk.path || l.id}, link.value IN (COALESCE(l.calibration, ''), COALESCE(l.covering, ''))
               FROM walk JOIN internal_links l ON l.id = walk.id,
                    {each '["' || COALESCE(l.source, '') || '","' || COALESCE(l.calibration, '') || '","'
                          || COALESCE(l.covering, '') || '"' || COALESCE(',' || substr(l.compared_with, 2), ']')} link
               WHERE link.value <> '' AND NOT l.has_void AND NOT l.damaged AND {position}(walk.path, l.id) = 0)
           SELECT 1 FROM (
               SELECT walk.id, walk.path, COALESCE(
                   (SELECT COALESCE(
                        CASE WHEN walk.path <> '' AND (l.has_void OR l.damaged OR l.kind = 'check' AND l.verdict = 'fail')
                             THEN l.id
                             WHEN witness.value = 'check' THEN l.failed_check
                             ELSE l.changed_calibration END,
                        '')
                    FROM internal_links l WHERE l.id = walk.id),
                   CASE WHEN must_exist THEN walk.id ELSE '' END) AS cause
               FROM walk, {each '["check", "calibration"]'} witness) doubt
           WHERE cause <> '' AND NOT EXISTS (
               SELECT 1 FROM remarks m
               WHERE m.kind = 'clear' AND substr(m.text, 1, 36) = cause
                 AND ({position}(doubt.path, m.run_id) > 0 OR m.run_id = doubt.id AND cause <> doubt.id))) AS suspect,
       (WITH RECURSIVE chain (source, measured_elsewhere, place, depth) AS (
               SELECT p.source, p.measured_elsewhere, p.place, 0 FROM internal_places p WHERE p.id = r.id
               UNION ALL
               SELECT p.source, p.measured_elsewhere, p.place, depth + 1
               FROM chain JOIN internal_places p ON p.id = chain.source
               WHERE p.serial || '' = r.serial AND COALESCE(p.part, '') = COALESCE(r.part, '') AND depth < 100)
        SELECT COALESCE(measured_elsewhere, place) FROM chain ORDER BY depth DESC LIMIT 1) AS data_place,
       (SELECT p.place FROM internal_places p WHERE p.id = r.id) AS own_place
FROM internal_basis r;

-- The runs that count for a unit.
CREATE VIEW internal_counting AS
SELECT id, serial, COALESCE(part, '') AS part, simulated, purpose, COALESCE(stage, '') AS stage, stages, verdict, judged,
       refuted, damaged, damaged OR suspect AS in_doubt, data_place, data_place || ' ' || own_place AS place
FROM internal_runs
WHERE kind NOT IN ('check', 'calibration') AND NOT voided AND purpose <> 'study' AND (judged OR verdict = 'measured');

-- Those that may decide. A run with refuted evidence clears no suspicion.
CREATE VIEW internal_contenders AS
SELECT * FROM internal_counting r
WHERE NOT refuted OR NOT COALESCE(
    (SELECT e.in_doubt FROM internal_counting e
     WHERE e.serial = r.serial AND e.part = r.part AND e.simulated = r.simulated AND e.stage = r.stage
       AND NOT e.refuted AND e.place < r.place
     ORDER BY e.place DESC LIMIT 1),
    false);

CREATE VIEW internal_standings AS
SELECT r.*,
       CASE WHEN damaged THEN 'altered'
            WHEN voided THEN 'void'
            WHEN suspect THEN 'suspect'
            WHEN kind NOT IN ('check', 'calibration') AND purpose <> 'study' AND (judged OR verdict = 'measured') AND (
                WITH own AS MATERIALIZED (
                    SELECT id, purpose, stage, judged, place FROM internal_contenders c
                    WHERE c.serial = r.serial AND c.part = COALESCE(r.part, '') AND c.simulated = r.simulated)
                SELECT own.place FROM own
                WHERE own.purpose = 'production' AND own.stage = COALESCE(r.stage, '')
                   OR own.purpose = 'service' AND own.id = (SELECT id FROM own ORDER BY judged DESC, place DESC LIMIT 1)
                ORDER BY own.purpose DESC, own.judged DESC, own.place DESC LIMIT 1) > data_place || ' ' || own_place
            THEN 'superseded'
            ELSE 'valid' END AS standing
FROM internal_runs r;

{replace view} run_results AS
SELECT id, kind, serial, part, lot, operator, station, verdict, simulated, parent, started, finished,
       sequence_name, revision, directivity_definition, decision_rule, analyzer, error,
       CASE WHEN voided THEN 1 ELSE 0 END AS voided, stage, purpose, standing, sequence_hash, released
FROM internal_standings;

{replace view} check_results AS
SELECT r.id AS run_id, r.kind, r.serial, r.part, r.lot, r.operator, r.station, r.simulated, r.started,
       r.verdict AS run_verdict,
       CASE WHEN {position}(c.quantity, '/') = 0 THEN c.quantity
            ELSE substr(c.quantity, 1, {position}(c.quantity, '/') - 1) END AS quantity,
       c.port, c.side, c.limit_value, c.from_hz, c.to_hz, c.worst, c.at_hz, c.low, c.high, c.margin, c.verdict,
       CASE WHEN voided THEN 1 ELSE 0 END AS voided,
       CASE WHEN c.quantity LIKE '%/change %' AND c.quantity NOT LIKE 'answer/%' THEN 'change'
            WHEN {position}(c.quantity, '/') > 0 THEN substr(c.quantity, {position}(c.quantity, '/') + 1)
            WHEN c.from_hz = c.to_hz THEN 'spot' END AS qualifier,
       stage, purpose, standing, sequence_name, revision, sequence_hash, released
FROM internal_standings r JOIN checks c ON c.run_seq = r.seq;

-- A row for each unit. Its lot is the one that its last production run names.
CREATE VIEW unit_results AS
SELECT part, serial, lot,
       (WITH own AS MATERIALIZED (
            SELECT purpose, stage, stages, judged, damaged, data_place, place,
                   CASE WHEN verdict = 'fail' THEN '1 fail'
                        WHEN in_doubt THEN '2 suspect'
                        WHEN verdict = 'inconclusive' THEN '3 inconclusive'
                        WHEN verdict = 'pass' THEN '5 pass'
                        ELSE '6 measured' END AS status
            FROM internal_contenders c
            WHERE c.serial = r.serial AND c.part = COALESCE(r.part, '') AND c.simulated = r.simulated),
        plan AS (
            SELECT COALESCE(
                (SELECT stages FROM own WHERE purpose = 'production'
                 ORDER BY judged AND NOT damaged OR stages IS NOT NULL DESC, place DESC LIMIT 1),
                '[""]') AS stages),
        leaders AS MATERIALIZED (
            SELECT s.{ordinal} AS number,
                   (SELECT place FROM own
                    WHERE purpose = 'production'
                      AND (own.stage = s.value OR own.damaged AND s.value = (SELECT f.value FROM {each plan.stages} f ORDER BY f.{ordinal} LIMIT 1))
                    ORDER BY judged DESC, place DESC LIMIT 1) AS place
            FROM plan, {each plan.stages} s),
        deciding AS MATERIALIZED (
            SELECT number, status, data_place FROM leaders LEFT JOIN own ON own.place = leaders.place)
        SELECT substr(COALESCE(
            (SELECT CASE WHEN purpose = 'service' THEN status END FROM own ORDER BY judged DESC, place DESC LIMIT 1),
            -- A stage that is repeated must be followed by the later ones again, and a failed service test by all.
            (SELECT MIN(CASE WHEN status IS NULL OR EXISTS (
                                 SELECT 1 FROM deciding e WHERE e.number < d.number AND e.data_place >= d.data_place)
                               OR EXISTS (
                                 SELECT 1 FROM own e
                                 WHERE e.purpose = 'service' AND e.status = '1 fail' AND e.data_place > d.data_place)
                             THEN '4 incomplete' ELSE status END)
             FROM deciding d)), 3)) AS status,
       simulated
FROM runs r
WHERE kind NOT IN ('check', 'calibration') AND seq = (
    SELECT l.seq FROM internal_runs l
    WHERE l.serial = r.serial AND COALESCE(l.part, '') = COALESCE(r.part, '') AND l.simulated = r.simulated
      AND l.kind NOT IN ('check', 'calibration')
    ORDER BY l.purpose = 'production' DESC, l.voided, l.kind = 'measured' DESC, l.own_place IS NULL, l.own_place DESC, l.seq
    LIMIT 1);
