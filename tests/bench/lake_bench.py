"""Charts from a single beam: accuracy on lakes with false soundings, against a triangulation, and growth."""

import numpy as np
from lakes import SHAPES, Lake, grid_error, read_grid, sound, write_shoreline
from product import SUBSEA, summary
from scipy.interpolate import griddata


def score_charts(bench, seeds):
    errors, out = {"without": [], "with": []}, bench.scratch / "lake"
    for seed in seeds:
        lake = Lake(SHAPES[seed % 3], seed)
        log = sound(lake, seed, rate=(5, 1)[seed % 2])
        path = (
            log.write_nmea(bench.scratch / "boat.nmea") if seed % 2 else log.write_csv(bench.scratch / "boat.csv")
        )
        shoreline = write_shoreline(bench.scratch / "shore.geojson", lake.rings())
        for name, flags in ("without", []), ("with", ["--shoreline", shoreline]):
            volume = summary("bathy", path, *flags, "-o", out)["volume_m3"]
            errors[name].append((grid_error(lake, out), 100 * abs(volume / lake.volume() - 1)))

    for name, pairs in errors.items():
        grid, volume = np.max(pairs, axis=0)
        bench.row(f"lake {name} a shoreline, worst of {len(seeds)}: rms of the grid, m", grid, at_most=0.15)
        bench.row(f"lake {name} a shoreline, worst of {len(seeds)}: error of the volume, %", volume, at_most=3)


def compare_with_triangles(bench):
    lake, out = Lake("lobes", 1), bench.scratch / "lake"
    log = sound(lake, 1, spacing=40, has_faults=False)
    summary("bathy", log.write_csv(bench.scratch / "boat.csv"), "-o", out)
    x, y, ours, _, _ = read_grid(out)
    theirs, true = griddata((log.x, log.y), log.depth, (x, y)), lake.depth(x, y)
    both = np.isfinite(theirs) & (true > 0)
    ratio = np.linalg.norm((ours - true)[both]) / np.linalg.norm((theirs - true)[both])
    bench.row("lake, clean lines 40 m apart: times the error of SciPy's triangulation", ratio, at_most=0.8)


def measure_growth(bench):
    logs = [sound(Lake("lobes", 1, radius), 1).write_csv(bench.scratch / f"{radius}.csv") for radius in (316, 1000)]
    commands = [[SUBSEA, "bathy", log, "-o", bench.scratch / "lake"] for log in logs]
    small, large = bench.seconds(*commands, rounds=1)
    bench.row("lake, ten times the area: times the time", large / small, at_most=15)
    bench.row("lake of 3 km²: MB", bench.megabytes(commands[1]), at_most=400)


def run(bench):
    score_charts(bench, range(10, 40 if bench.full else 16))
    compare_with_triangles(bench)
    if bench.full:
        measure_growth(bench)
