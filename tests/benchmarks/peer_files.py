"""The same quantities as `analyze` gives, with scikit-rf on every core."""
import multiprocessing
import pathlib
import sys

import numpy
import skrf


def analyse(path: pathlib.Path) -> str:
    size = numpy.abs(skrf.Network(str(path)).s)
    loss = -20 * numpy.log10(size)
    coupling = loss[:, [2, 3], [0, 1]]
    isolation = loss[:, [2, 3], [1, 0]]
    rho = size.diagonal(axis1=1, axis2=2)
    quantities = [
        coupling,
        isolation,
        isolation - coupling,
        loss[:, 1, 0],
        numpy.abs(coupling[:, 0] - coupling[:, 1]),
        loss.diagonal(axis1=1, axis2=2),
        (1 + rho) / (1 - rho),
    ]
    ends = [(q.min(axis=0).tolist(), q.max(axis=0).tolist()) for q in quantities]
    return f"{path.name} {ends}"


if __name__ == "__main__":
    paths = sorted(pathlib.Path(sys.argv[1]).iterdir())
    with multiprocessing.Pool(int(sys.argv[2])) as pool:
        print("\n".join(pool.map(analyse, paths)))
