"""Ray insertion against OctoMap, and the harbour's map along its true track."""

import math
import random
import struct
from pathlib import Path

from product import SHARED, SUBSEA, score
from product import run as run_program
from programs import build_program

RESOLUTION = 0.1
RAYS_A_FAN = 15


def write_rays(path, beams):
    """A head that turns as it moves through a basin of 30 by 20 by 6 m, with a fan of 35 degrees for each beam."""
    noise = random.Random(1)
    box = [(-15, 15), (-10, 10), (-6, 0)]
    with path.open("wb") as file:
        for beam in range(beams):
            head = (9 * math.cos(beam / 700), 5 * math.sin(beam / 700), -2.5)
            for ray in range(RAYS_A_FAN):
                bearing, tilt = math.radians(1.8 * beam), math.radians(35 * (ray / (RAYS_A_FAN - 1) - 0.5) + 0.1)
                way = (math.sin(bearing) * math.cos(tilt), math.cos(bearing) * math.cos(tilt), math.sin(tilt))
                walls = (
                    (sides[step > 0] - at) / step for sides, at, step in zip(box, head, way, strict=True) if step
                )
                reach = min(20, *walls) + noise.gauss(0, 0.03)
                file.write(
                    struct.pack("6f", *head, *(at + reach * step for at, step in zip(head, way, strict=True)))
                )


def measure(*command):
    """The seconds that a program says its insertion took, and its peak memory."""
    done = run_program("/usr/bin/time", "-f", "%M", *command)
    return float(done.stdout.split()[0]), int(done.stderr.split()[-1])


def race(bench):
    peer, rays = bench.scratch / "octomap-peer", bench.scratch / "rays"
    source = Path(__file__).with_name("octomap-peer.cc")
    run_program("g++", "-O3", "-DNDEBUG", source, "-o", peer, "-loctomap", "-loctomath")
    write_rays(rays, 30000 if bench.full else 3000)

    build_program(bench.scratch, "bench/octree-rays.c")
    ours, ways = [bench.scratch / "octree-rays", rays, RESOLUTION], ["pruning", "lazy", "cloud"]
    seconds, memory = measure(*ours, bench.scratch / "ours.bt")
    fan_seconds, _ = measure(*ours, bench.scratch / "fans.bt", RAYS_A_FAN)
    theirs = [measure(peer, rays, RESOLUTION, bench.scratch / f"{way}.bt", way) for way in ways]
    different = float(
        run_program(peer, "compare", bench.scratch / "ours.bt", bench.scratch / "lazy.bt").stdout.split()[-1]
    )

    bench.row(
        "octree: times as fast as OctoMap's fastest way, on the same rays",
        min(t for t, _ in theirs) / seconds,
        at_least=5,
    )
    bench.row(
        f"octree: the mapper's whole fans, times as fast as OctoMap's {RAYS_A_FAN} rays of each",
        min(t for t, _ in theirs) / fan_seconds,
        at_least=1,
    )
    bench.row(
        "octree: peak memory, as a share of OctoMap's leanest way", memory / min(m for _, m in theirs), at_most=1
    )
    bench.row("octree: cells that differ from OctoMap's, in percent", 100 * different, at_most=0.1)


def run(bench):
    race(bench)

    harbour, description = SHARED / "missions/harbour", bench.scratch / "map.pipeline"
    description.write_text(
        "scan-src locations=${inputs} vehicle=${vehicle} ! georeference track=${track} "
        "! octree-mapper location=${output}"
    )
    options = ["--vehicle", harbour / "vehicle.ini", "--track", harbour / "truth/track.csv"]
    run_program(SUBSEA, "run", description, harbour / "scan.csv", *options, "-o", bench.scratch / "harbour.bt")
    walls = score("walls", harbour, bench.scratch / "harbour.bt")
    for name in ("precision", "recall"):
        bench.row(f"octree: {name} of the harbour's walls, along the true track", walls[name], at_least=0.95)
