"""How fast IMC logs are mapped and bags are read, and in how much memory."""

import gzip
import itertools

import imc_logs
import numpy as np
from product import SUBSEA
from ros_bags import Mission, write_ros1
from xtf import Survey

PINGS = 6200
SAMPLES = 1000  # a side, of one byte each, as from a light AUV's sonar


def imc_packets():
    """Each ping comes with two estimates and ten IMU samples, as on such a vehicle."""
    random = np.random.default_rng(1)
    seabed = imc_logs.row(next(Survey().pings(SAMPLES)))
    for i in range(PINGS):
        yield imc_logs.sonar_data(i / 10, np.minimum(seabed * random.rayleigh(1, seabed.size), 255), dtype="u1")
        for seconds in (i / 10 + 0.01, i / 10 + 0.06):
            yield imc_logs.state(seconds, 11.5, 63.4, north=1.5 * seconds)
        for tick, kind in itertools.product(range(10), (256, 257)):
            yield imc_logs.message(kind, i / 10 + tick / 100, "4d", 0, *random.normal(size=3).astype("f4"))


def run(bench):
    packets = list(imc_packets())
    log, short, packed = (bench.scratch / name for name in ("Data.lsf", "short.lsf", "Data.lsf.gz"))
    log.write_bytes(b"".join(packets))
    short.write_bytes(b"".join(packets[: len(packets) // 4]))
    packed.write_bytes(gzip.compress(log.read_bytes(), 1))

    def mosaic(path, *flags):
        return [SUBSEA, "mosaic", path, "-o", bench.scratch / "map.tif", *flags]

    commands = {
        "mosaic, IMC, 20 MB, default cells": mosaic(log),
        "mosaic, IMC, 20 MB, at 0.1 m": mosaic(log, "--resolution", 0.1),
        "the same from .lsf.gz": mosaic(packed, "--resolution", 0.1),
        "info, IMC, 20 MB": [SUBSEA, "info", log],
    }
    peer, *times = bench.seconds(["gzip", "-1", "-c", log], *commands.values(), rounds=3 if bench.full else 1)
    for name, seconds in zip(commands, times, strict=True):
        bench.row(f"{name}: time / gzip -1", seconds / peer, at_most=1)
    bench.row("mosaic, IMC, 20 MB: peak MB", bench.megabytes(mosaic(log)), at_most=300)
    growth = bench.megabytes([SUBSEA, "info", log]) / bench.megabytes([SUBSEA, "info", short])
    bench.row("info, IMC: peak memory / that for a quarter of the log", growth, at_most=1.2)

    if bench.full:
        bag = write_ros1(bench.scratch / "long.bag", list(Mission(20000).messages()))
        reading, peer = bench.seconds([SUBSEA, "info", bag], ["gzip", "-1", "-c", bag], rounds=3)
        bench.row("info, ROS 1 bag: time / gzip -1", reading / peer)
