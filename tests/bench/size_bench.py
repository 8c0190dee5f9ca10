"""A mosaic that is larger than the memory, against fjord's speed for each ping; and two cores against one."""

import shutil
import time

import numpy as np
import product
from product import SHARED, SUBSEA, subsea, summary
from recordings import description

FJORD = SHARED / "missions/fjord/survey.xtf"
PERIOD, SPEED, SPACING = 0.07, 1.7, 40  # as fjord's, in s, m/s and m
LATITUDE, LONGITUDE, HEADING = 63.45, 10.38, 30


def simulated_packets(folder):
    """The file header and the pings of one short line."""
    line = "sim-src lines=1 line-length=300 crossing=false ping-pose=true ! xtf-sink location=${output}"
    subsea(*description(folder, line), "-o", folder / "short.xtf")
    data = np.fromfile(folder / "short.xtf", "u1")
    return data[:1024], data[1024:].reshape(-1, int(data[1034:1038].view("<u4")[0]))


def put(packets, offset, values, dtype):
    cells = np.broadcast_to(values, len(packets)).astype(dtype).reshape(-1, 1).view("u1")
    packets[:, offset : offset + cells.shape[1]] = cells


def write_survey(folder, lines, pings):
    """A file for each line. To save time, the echoes go to and fro over those of the short line."""
    header, short = simulated_packets(folder.parent)
    folder.mkdir()
    steps = np.arange(pings)
    packets = short[abs((steps + len(short) - 1) % (2 * len(short) - 2) - len(short) + 1)]

    for line in range(lines):
        along = (steps[::-1] if line % 2 else steps) * PERIOD * SPEED
        place = (along + 1j * line * SPACING) * np.exp(1j * np.radians(HEADING)) / 111_400
        put(packets, 160, LATITUDE + place.real, "<f8")
        put(packets, 168, LONGITUDE + place.imag / np.cos(np.radians(LATITUDE + place.real)), "<f8")
        put(packets, 212, HEADING + line % 2 * 180, "<f4")

        hundredths = (line * (pings + 1000) + steps) * round(100 * PERIOD)
        for offset, unit, count in (17, 8640000, 28), (18, 360000, 24), (19, 6000, 60), (20, 100, 60), (21, 1, 100):
            put(packets, offset, hundredths // unit % count + (offset == 17), "u1")
        with (folder / f"{line}.xtf").open("wb") as file:
            header.tofile(file)
            packets.tofile(file)
    return folder


def larger_than_memory(bench, name, lines, pings):
    survey, mosaic = write_survey(bench.scratch / "large", lines, pings), bench.scratch / "large.tif"
    (fjord,) = bench.seconds([SUBSEA, "mosaic", FJORD, "-o", mosaic])
    fjord_pings = summary("info", FJORD)["pings"]

    start = time.perf_counter()
    done = product.run(
        "prlimit", "--data=1000000000", "/usr/bin/time", "-f", "%M", SUBSEA, "mosaic", survey, "-o", mosaic
    )
    seconds = time.perf_counter() - start
    figures = dict(line.split(maxsplit=1) for line in done.stdout.splitlines())
    cells = float(figures["covered_m2"]) / float(figures["resolution_m"]) ** 2

    name = f"mosaic of {name}, capped at 1 GB"
    bench.row(f"{name}: input, MB", sum(path.stat().st_size for path in survey.iterdir()) / 1e6)
    bench.row(f"{name}: filled cells, millions", cells / 1e6)
    bench.row(f"{name}: peak MB", int(done.stderr.split()[-1]) * 1024 / 1e6, at_most=1000)
    bench.row(f"{name}: pings a second / fjord's", lines * pings / seconds / (fjord_pings / fjord), at_least=0.7)
    shutil.rmtree(survey)
    mosaic.unlink()


def two_cores(bench):
    survey = write_survey(bench.scratch / "middle", 8, 6000)
    command = [SUBSEA, "mosaic", survey, "-o", bench.scratch / "middle.tif"]
    one, two = bench.seconds(["taskset", "-c", "0", *command], ["taskset", "-c", "0,1", *command], rounds=5)
    bench.row("mosaic of 48,000 pings: speed on two cores / on one", one / two, at_least=1.7)


def run(bench):
    larger_than_memory(bench, "12 lines", 12, 8000)
    two_cores(bench)
    if bench.full:
        larger_than_memory(bench, "68 lines", 68, 17000)
