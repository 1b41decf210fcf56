"""Measures CouplerBench side by side with its peers, as a Markdown table."""
import argparse
import contextlib
import json
import math
import os
import pathlib
import shutil
import sqlite3
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial

from bandwidth import bandwidth
from connections import connections
from history import history, plant_history
from measuring import HERE, Bench, cost, further_unit, medians, row
from trimming import trimming

SCIKIT_RF = os.environ.get("SKRF_PYTHON", HERE / "../../artifacts/scikit-rf/bin/python")


def contenders(bench: Bench, vna: str) -> list[Callable[[int], float]]:
    def ours(units: int) -> float:
        return cost(bench.run(vna, 1601, bench.fresh("a.db")), units).seconds

    def peer(mode: str, units: int) -> float:
        script = [sys.executable, HERE / "peer_station.py", mode]
        port = vna.split("::")[2]
        return cost([*script, port, bench.fresh("a.db"), units]).seconds

    return [ours, *(partial(peer, mode) for mode in ("pyvisa", "joined", "bare"))]


def time_split(bench: Bench, vna: str) -> None:
    """What our runs record of themselves. Saving and showing are the rest."""
    path = bench.fresh("a.db")
    cost(bench.run(vna, 1601, path), 3000)
    with contextlib.closing(sqlite3.connect(path)) as db:
        rows = db.execute("SELECT detail FROM run_data WHERE run_seq > 1000")
        timings = [json.loads(detail)["timing"] for (detail,) in rows]
    for part in ("analyzer", "operator", "software"):
        mean = statistics.mean(timing[f"{part}_s"] for timing in timings)
        print(f"| Of a unit: {part} | {1e3 * mean:.2f} ms | | |")
    print(f"| Of a unit: round trips | {timings[-1]['round_trips']} | | |")


def units(bench: Bench) -> None:
    with bench.simulator() as vna:
        runs = contenders(bench, vna)
        works = [partial(further_unit, run, 1000, 3000) for run in runs]
        ours, visa, joined, bare = medians(*works, rounds=3)
        row("One further unit", ours, "PyVISA", visa, "ms")
        row("One further unit", ours, "PyVISA, joined messages", joined, "ms")
        row("One further unit", ours, "bare socket and commit", bare, "ms")
        time_split(bench, vna)
    with bench.simulator("--sim", "delay=2ms") as vna:
        runs = contenders(bench, vna)[:2]
        works = [partial(further_unit, run, 20, 120) for run in runs]
        ours, visa = medians(*works, rounds=3)
        row("The same, with 2 ms of link delay", ours, "PyVISA", visa, "ms")


def start(bench: Bench) -> None:
    with bench.simulator() as vna:
        runs = contenders(bench, vna)[:2]
        # A simulator that is still compiling itself would take the second core.
        runs[1](1000)
        works = [partial(run, 1) for run in runs]
        ours, visa = medians(*works, rounds=15)
        row("Start, first verdict and exit", ours, "PyVISA", visa, "s")


def write_coupler(path: pathlib.Path, points: int) -> None:
    """A four-port file with nine digits to a number, as analyzers save it."""
    with path.open("w") as file:
        file.write("# Hz S RI R 50\n")
        for point in range(points):
            file.write(f"{1e8 + point * 1e3:.9e}")
            for to in range(4):
                for source in range(4):
                    size = [0.03, 0.98, 0.1, 0.004][to ^ source]
                    phase = point / 100 + to + source
                    re, im = size * math.cos(phase), size * math.sin(phase)
                    file.write(f" {re:.8e} {im:.8e}")
                file.write("\n")


def files(bench: Bench) -> None:
    folder = bench.folder / "files"
    folder.mkdir()
    write_coupler(folder / "0.s4p", 1001)
    for copy in range(1, 300):
        shutil.copy(folder / "0.s4p", folder / f"{copy}.s4p")
    peer = [SCIKIT_RF, HERE / "peer_files.py", folder]
    ours, single, parallel = medians(
        lambda: cost([bench.program, "analyze", folder]).seconds,
        lambda: cost([*peer, 1]).seconds,
        lambda: cost([*peer, os.cpu_count()]).seconds,
    )
    row("`analyze`, 300 files", ours, "scikit-rf", single, "s")
    row("`analyze`, 300 files", ours, "scikit-rf on all cores", parallel, "s")


def large(bench: Bench) -> None:
    path = bench.folder / "large.s4p"
    costs = []
    for points in (100_001, 1_000_010):
        write_coupler(path, points)
        costs.append(cost([bench.program, "analyze", path]))
    path.unlink()
    small, big = costs
    work, against = "`analyze`, 1,000,010 points", "100,001 points"
    row(work, big.seconds, against, small.seconds, "s")
    row(work, big.megabytes / 1024, against, small.megabytes / 1024, "GB")


def memory(bench: Bench) -> None:
    peaks: dict[str, list[float]] = {}
    with bench.simulator() as vna:
        for count in (20_000, 2_000):
            db = bench.fresh("a.db")
            peak = cost(bench.run(vna, 201, db), count).megabytes
            peaks.setdefault("in one process", []).append(peak)
            for kind in ("csv", "xlsx", "json"):
                export = ["--format", kind, "--out", bench.fresh("export")]
                command = [bench.program, "export", "--db", db, *export]
                peak = cost(command).megabytes
                peaks.setdefault(f"exported as {kind}", []).append(peak)
    for work, (many, few) in peaks.items():
        row(f"20,000 units {work}", many, "2,000", few, "MB")


def server_bytes(url: str) -> int:
    query = "SELECT pg_database_size(current_database())"
    return int(subprocess.check_output(["psql", url, "-XAtc", query]))


def plant(bench: Bench, url: str) -> None:
    """The rate of `sync` into a scratch database, and the room that a run takes."""
    count = 2000
    print("| Points | Runs/s | kB on the station | kB on the server |")
    print("|---|---|---|---|")
    for points in (201, 1601):
        db = bench.fresh("a.db")
        with bench.simulator() as vna:
            cost(bench.run(vna, points, db), count)
        before = server_bytes(url)
        sync = cost([bench.program, "sync", "--db", db, "--to", url])
        station = db.stat().st_size / count / 1e3
        server = (server_bytes(url) - before) / count / 1e3
        rate = count / sync.seconds
        print(f"| {points} | {rate:.0f} | {station:.0f} | {server:.0f} |")


def main() -> None:
    parts = [connections, bandwidth, units, start, trimming, files, large]
    parts += [history, memory]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--only", choices=[part.__name__ for part in parts])
    parser.add_argument("--plant", metavar="URL", help="time sync, or a history")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.program, pathlib.Path(folder))
        if options.plant and options.only != "history":
            return plant(bench, options.plant)
        print("| Work | CouplerBench | Against | Ratio |\n|---|---|---|---|")
        if options.plant:
            return plant_history(bench, options.plant)
        for part in parts:
            if options.only in (None, part.__name__):
                part(bench)


if __name__ == "__main__":
    main()
