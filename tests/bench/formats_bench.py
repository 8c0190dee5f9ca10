"""Speed and memory of subsea mosaic on each side-scan format but XTF, and the speed of reading a bag."""

import itertools

import imc_logs
import numpy as np
import sonar_files as files
from product import SUBSEA
from ros_bags import Mission, write_ros1
from xtf import PORT, STARBOARD, Ping, Survey

SAMPLES = 1540  # a side: 30 m of a Humminbird, and about what a Lowrance records
PINGS_IN_20_MB = {"jsf": 3300, "svlog": 3300, "imc": 4800}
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


def imc_packets(pings):
    """Each ping comes with an estimate and ten IMU samples, as on a light AUV."""
    random = np.random.default_rng(1)
    for ping in pings:
        row = np.concatenate([ping.echoes[PORT][::-1], ping.echoes[STARBOARD]])
        yield imc_logs.state(ping.seconds, 11.5, 63.4, north=2 * ping.seconds)
        yield imc_logs.sonar_data(ping.seconds, np.minimum(row, 255), dtype="u1")
        for tick, kind in itertools.product(range(10), (256, 257)):
            yield imc_logs.message(kind, ping.seconds + tick / 150, "4d", 0, *random.normal(size=3).astype("f4"))


def write(name, folder, pings, stem):
    if name != "imc":
        return files.write(name, folder, pings, stem)
    path = folder / f"{stem}.lsf"
    path.write_bytes(b"".join(imc_packets(pings)))
    return path


def run(bench):
    pings = list(survey(EIGHT_BIT_PINGS * (10 if bench.full else 1)))
    for name in [*files.NAMES, "imc"]:
        count = PINGS_IN_20_MB.get(name, EIGHT_BIT_PINGS)
        path = write(name, bench.scratch, pings[:count], name)
        data = sorted(path.with_suffix("").glob("B00[23].SON")) or [path]
        assert sum(part.stat().st_size for part in data) >= 20e6

        command = [SUBSEA, "mosaic", path, "-o", bench.scratch / "map.tif"]
        gzip, default, coarse = bench.seconds(
            ["gzip", "-1", "-c", *data], command, [*command, "--resolution", 0.1], rounds=3 if bench.full else 1
        )
        bench.row(f"mosaic, {name}, 20 MB, default cells: time / gzip -1", default / gzip, at_most=1)
        bench.row(f"mosaic, {name}, 20 MB, at 0.1 m: time / gzip -1", coarse / gzip, at_most=1)
        if bench.full:
            command[2] = write(name, bench.scratch, pings[: 10 * count], f"long-{name}")
        bench.row(f"mosaic, {name}, {200 if bench.full else 20} MB: peak MB", bench.megabytes(command), at_most=300)

    if bench.full:
        bag = write_ros1(bench.scratch / "long.bag", list(Mission(20000).messages()))
        reading, peer = bench.seconds([SUBSEA, "info", bag], ["gzip", "-1", "-c", bag], rounds=3)
        bench.row("info, ROS 1 bag: time / gzip -1", reading / peer)
