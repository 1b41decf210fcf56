"""Times a history of a million runs against one of ten thousand."""
import contextlib
import csv
import hashlib
import io
import pathlib
import sqlite3
import struct
import subprocess
import time
from collections.abc import Callable, Iterable
from functools import partial

from measuring import Bench, cost, further_unit, medians, opener, row

Cell = int | float | str | bytes | None

# The columns that a run's hashes cover. A copy without its own would read as altered.
RUN = (
    "id, kind, serial, part, lot, operator, station, verdict, simulated, parent, "
    "started, finished, sequence_name, revision, directivity_definition, "
    "decision_rule, error, warnings, error_ranges, analyzer, files"
)
CHECK = (
    "position, quantity, port, side, limit_value, from_hz, to_hz, "
    "worst, at_hz, low, high, margin, verdict"
)


def encoded(cell: Cell) -> bytes:
    if isinstance(cell, str):
        return struct.pack("<cq", b"t", len(cell.encode())) + cell.encode()
    if isinstance(cell, bytes):
        return struct.pack("<cq", b"b", len(cell)) + cell
    if isinstance(cell, float):
        return struct.pack("<cd", b"f", cell + 0.0)
    return struct.pack("<cq", b"n" if cell is None else b"i", cell or 0)


def cells_of(rows: Iterable[Iterable[Cell]]) -> bytes:
    return b"".join(encoded(cell) for cells in rows for cell in cells)


def digest(cells: Iterable[Cell], rest: bytes) -> str:
    return hashlib.sha256(cells_of([cells]) + rest).hexdigest()


def fill(bench: Bench, vna: str, runs: int) -> pathlib.Path:
    """Copies one real run, under new ids and serials, in lots of 500."""
    path = bench.fresh(f"history{runs}.db")
    cost(bench.run(vna, 3, path), 1)
    new = {
        "seq": "n",
        "run_seq": "n",
        "id": "printf('%08x-0000', n * 2654435761 % 4294967296)",
        "serial": "'S' || n",
        "lot": "'L' || (n / 500)",
        "started": "strftime('%Y-%m-%dT%H:%M:%fZ', 1.6e9 + n, 'unixepoch')",
    }
    with contextlib.closing(sqlite3.connect(path)) as db:
        checks = cells_of(db.execute(f"SELECT {CHECK} FROM checks"))
        data = cells_of(db.execute("SELECT detail, traces FROM run_data"))
        listed = checks + cells_of(db.execute("SELECT detail FROM run_data"))
        db.create_function("seal", -1, lambda *run: digest(run, listed)[:32])
        db.create_function("whole", -1, lambda *run: digest(run, checks + data))
        db.create_function("link", -1, lambda *entry: digest(entry, b""))
        assert db.execute(f"SELECT seal = seal({RUN}) FROM runs").fetchone() == (1,)
        new["seal"] = f"seal({', '.join(new.get(c, c) for c in RUN.split(', '))})"
        for table in ("runs", "checks", "run_data"):
            names = [c[1] for c in db.execute(f"PRAGMA table_info({table})")]
            cells = ", ".join(new.get(name, name) for name in names)
            db.execute(f"CREATE TEMP TABLE one AS SELECT * FROM {table}")
            db.execute(
                f"""WITH RECURSIVE numbers (n) AS (SELECT 2 UNION ALL
                SELECT n + 1 FROM numbers WHERE n < {runs})
                INSERT INTO {table} SELECT {cells} FROM numbers, one"""
            )
            db.execute("DROP TABLE one")
        db.execute(
            f"""INSERT INTO ledger SELECT seq, link('', '', 'run', id, whole({RUN})),
            '', '', 'run', id, whole({RUN}) FROM runs WHERE seq > 1"""
        )
        db.commit()
    return path


def fetch(url: str) -> float:
    begin = time.perf_counter()
    assert len(opener.open(url).read()) > 1000
    return 1e3 * (time.perf_counter() - begin)


PAGES = {
    "finding a serial": "/api/runs?serial=S5000",
    "a unit's page": "/units?serial=S5000",
    "the first page of history": "/runs",
    "a lot's statistics": "/statistics?lot=L10&simulated=on",
    "a lot's sheet": "/export?lot=L10&format=csv&by=unit",
}


def compare(work: str, works: list[Callable[[], float]], rounds: int) -> None:
    big, small = medians(*works, rounds=rounds)
    row(f"A million runs: {work}", big, "ten thousand", small, "ms")


def pages(bench: Bench, databases: Iterable[object]) -> None:
    with contextlib.ExitStack() as stack:
        sites = [bench.serving("serve", "--db", db) for db in databases]
        urls = [stack.enter_context(site) for site in sites]
        for work, page in PAGES.items():
            compare(work, [partial(fetch, url + page) for url in urls], 51)


def scans(bench: Bench, vna: str, stations: list[tuple[pathlib.Path, str]]) -> None:
    """The sequence has a stage, so each scan asks how its unit stands."""
    sequence = bench.folder / "staged.yaml"
    stages = "stage: first\nstages: [first, last]\n"
    sequence.write_text(stages + bench.sequence(3).read_text())

    def test(db: pathlib.Path, settings: str, count: int) -> float:
        described = bench.folder / "bench.yaml"
        described.write_text(settings)
        options = ["--vna", vna, "--db", db, "--bench", described, "--yes"]
        return cost([bench.program, "run", sequence, *options], count).seconds

    tests = [partial(test, *station) for station in stations]
    works = [partial(further_unit, each, 100, 600) for each in tests]
    compare("a scan, tested and stored", [*works], 3)


def history(bench: Bench) -> None:
    with bench.simulator() as vna:
        dbs = [fill(bench, vna, 1_000_000), fill(bench, vna, 10_000)]
        pages(bench, dbs)
        scans(bench, vna, [(db, "station: s1") for db in dbs])
    bench.fresh("history")


def psql(url: str, command: str, rows: str = "") -> None:
    subprocess.run(["psql", url, "-Xqc", command], input=rows.encode(), check=True)


def fill_plant(bench: Bench, vna: str, server: str, runs: int) -> str:
    """Copies the rows in bulk, since a sync of a million would take an hour."""
    url = f"{server.rsplit('/', 1)[0]}/history{runs}"
    psql(server, f"CREATE DATABASE history{runs}")
    first = bench.fresh("first.db")
    cost(bench.run(vna, 3, first), 1)
    cost([bench.program, "sync", "--db", first, "--to", url])
    with contextlib.closing(sqlite3.connect(fill(bench, vna, runs))) as db:
        for table in ("runs", "checks", "run_data", "ledger"):
            found = db.execute(f"SELECT * FROM {table}")
            names = ", ".join(column[0] for column in found.description)
            while rows := found.fetchmany(50_000):
                text = io.StringIO()
                later = (map(as_text, cells) for cells in rows if cells[0] > 1)
                csv.writer(text).writerows(later)
                copy = f"COPY {table} ({names}) FROM STDIN (FORMAT csv, NULL '~')"
                psql(url, copy, text.getvalue())
    psql(url, "ANALYZE")
    bench.fresh("history")
    return url


def as_text(cell: Cell) -> Cell:
    if isinstance(cell, bytes):
        return f"\\x{cell.hex()}"
    return "~" if cell is None else cell


def plant_history(bench: Bench, server: str) -> None:
    """The same on PostgreSQL. A scan is made at a new station, which asks it."""
    sizes = (1_000_000, 10_000)
    with bench.simulator() as vna:
        urls = [fill_plant(bench, vna, server, runs) for runs in sizes]
        pages(bench, urls)
        stations = [bench.fresh(f"station{runs}.db") for runs in sizes]
        scans(bench, vna, [*zip(stations, (f"central: {url}" for url in urls))])
    for runs in sizes:
        psql(server, f"DROP DATABASE history{runs}")
