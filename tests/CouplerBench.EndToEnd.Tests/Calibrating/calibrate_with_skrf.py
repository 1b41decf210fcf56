"""Writes made-up raw sweeps into a folder, and what scikit-rf corrects them to."""

import os
import sys

import numpy as np
import skrf
from skrf.calibration import SOLT, OnePort, TwoPortOnePath, UnknownThru, terminate

os.chdir(sys.argv[1])
random = np.random.default_rng(2026)
medium = skrf.media.DefinedGammaZ0(skrf.Frequency(0.1, 1, 19, "GHz"))


def scatter(size, ports=2):
    shape = (len(medium.frequency), ports, ports)
    values = size * (random.normal(size=shape) + 1j * random.normal(size=shape))
    return skrf.Network(frequency=medium.frequency, s=values)


def measure(part):
    # The noise leaves no exact answer, so only the same arithmetic agrees.
    return terminate(left**part**right, forward, reverse) + scatter(1e-3)


left, right = (medium.thru() + scatter(0.1) for _ in range(2))
forward, reverse = scatter(0.1, 1), scatter(0.1, 1)
ideals = [medium.short(2), medium.open(2), medium.match(2), medium.thru()]
raws = [measure(ideal) for ideal in ideals]
for reflect in raws[:3]:
    reflect.s[:, 0, 1] = reflect.s[:, 1, 0] = 0
part = scatter(0.3)
there, back = measure(part), measure(part.flipped())

names = ["short", "open", "load", "thru", "there", "back", "forward", "reverse"]
files = dict(zip(names, [*raws, there, back, forward, reverse]))
one_port = OnePort([raw.s11 for raw in raws[:3]], [ideal.s11 for ideal in ideals[:3]])
unknown = UnknownThru(raws, ideals, switch_terms=(forward, reverse))
files["sol"] = one_port.apply_cal(there.s11)
files["solt"] = SOLT(raws, ideals).apply_cal(there)
files["one-path"] = TwoPortOnePath(raws, ideals, n_thrus=1).apply_cal((there, back))
files["unknown-thru"] = unknown.apply_cal(there)
for name, network in files.items():
    network.write_touchstone(name)
