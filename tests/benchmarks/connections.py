"""Counts the standards that an operator puts on in a shift of ten bands."""
import subprocess

from measuring import Bench, cost, row

BANDS = 10


def connections(bench: Bench) -> None:
    line = bench.folder / "line"
    line.mkdir()
    text = bench.sequence(201).read_text()
    assert "stop: 1 GHz" in text
    for band in range(1, BANDS + 1):
        stop = f"stop: {1000 + 97 * band} MHz"
        (line / f"{band}.yaml").write_text(text.replace("stop: 1 GHz", stop))
    described = bench.folder / "calibrated.yaml"
    described.write_text("calibration: { method: solt }")
    options = ["--bench", described, "--vna", "sim", "--sim", "sweep-time=0s", "--yes"]
    options += ["--db", bench.fresh("a.db")]

    def standards(sequences: object) -> int:
        command = [bench.program, "calibrate", sequences, *options]
        done = subprocess.run(
            [str(word) for word in command], capture_output=True, text=True, check=True
        )
        return done.stderr.count("──[")

    together = standards(line)
    for sequence in line.iterdir():
        cost([bench.program, "run", sequence, *options], serials=1)
    apart = sum(standards(sequence) for sequence in line.iterdir())
    row("Standards for ten bands", together, "one band at a time", apart, "connections")
