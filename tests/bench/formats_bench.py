"""Speed and memory of subsea mosaic on each of the makers' own side-scan formats."""

import numpy as np
import sonar_files as files
from product import SUBSEA
from xtf import PORT, STARBOARD, Ping, Survey

SAMPLES = 1540  # a side: 30 m of a Humminbird, and about what a Lowrance records
PINGS_IN_20_MB = {"jsf": 3300, "svlog": 3300}
EIGHT_BIT_PINGS = 6600


def survey(count):
    """One line at 2 m/s and 15 pings a second, with the speckle that makes real files hard to compress."""
    line, random = Survey(), np.random.default_rng(1)
    slant = (np.arange(SAMPLES) + 0.5) * files.HUMMINBIRD_SPACING
    seabed = np.where(slant > 5, 90 / (1 + slant / 20), 6)
    speckles = [1 + seabed * random.rayleigh(0.8, SAMPLES) for _ in range(257)]
    for i in range(count):
        echoes = {side: speckles[(2 * i + side) % len(speckles)] for side in (PORT, STARBOARD)}
        yield Ping(i, i / 15, *line.place(2 * i / 15, 0), 40, echoes, SAMPLES * files.HUMMINBIRD_SPACING, 5)


def run(bench):
    pings = list(survey(EIGHT_BIT_PINGS * (10 if bench.full else 1)))
    for name in files.NAMES:
        count = PINGS_IN_20_MB.get(name, EIGHT_BIT_PINGS)
        path = files.write(name, bench.scratch, pings[:count], name)
        data = sorted(path.with_suffix("").glob("B00[23].SON")) or [path]
        assert sum(part.stat().st_size for part in data) >= 20e6

        command = [SUBSEA, "mosaic", path, "-o", bench.scratch / "map.tif"]
        gzip, default, coarse = bench.seconds(
            ["gzip", "-1", "-c", *data], command, [*command, "--resolution", 0.1], rounds=3 if bench.full else 1
        )
        bench.row(f"mosaic, {name}, 20 MB, default cells: time / gzip -1", default / gzip, at_most=1)
        bench.row(f"mosaic, {name}, 20 MB, at 0.1 m: time / gzip -1", coarse / gzip, at_most=1)
        if bench.full:
            command[2] = files.write(name, bench.scratch, pings[: 10 * count], f"long-{name}")
        bench.row(f"mosaic, {name}, {200 if bench.full else 20} MB: peak MB", bench.megabytes(command), at_most=300)
