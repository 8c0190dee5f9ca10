"""Multibeam: accuracy on the mission and on seeded dives, registration against Open3D, and speed."""

import json
import os
import statistics
import sys

import open3d_peer
from nav_cases import mission_logs, read_track
from product import SHARED, SUBSEA, score, subsea
from product import run as run_program
from programs import build_program
from recordings import simulate

MOUND = SHARED / "missions/mound"

# The kinds that tests/submaps/dives.c knows.
DIVES = [("mound", "logs"), ("flat", "logs"), ("ridges", "logs")]
MORE_DIVES = [
    *((kind, "file") for kind in ["mound", "flat", "ridges"]),
    *((f"mound-{kind}", "logs") for kind in ["gentle", "steep", "noisy", "dropout", "apart"]),
    *((kind, "logs") for kind in ["flat-sloping", "flat-noisy", "ridges-gentle"]),
]


def score_mound(bench):
    out = bench.scratch / "bathy"
    for title, logs in [("bathy mound", mission_logs(MOUND)), ("bathy mound, the sonar file alone", [])]:
        subsea("bathy", MOUND / "survey.all", *logs, "--resolution", 0.5, "-o", out)
        depth = score("depth", MOUND, out / "depth.tif", out / "track.csv")
        bench.row(
            f"{title}: aligned rms, m", score("track", MOUND, out / "track.csv")["aligned_rms_m"], at_most=0.5
        )
        bench.row(f"{title}: rms of the depths, m", depth["rms_m"], at_most=0.1)
        bench.row(f"{title}: covered, m²", depth["covered_m2"], at_least=33000)
        bench.row(f"{title}: off by 1 m, %", depth["off_by_1_m_percent"], at_most=0.1)

    times = read_track(MOUND / "onboard.csv")["time"]
    (seconds,) = bench.seconds([SUBSEA, "bathy", MOUND / "survey.all", *mission_logs(MOUND), "-o", out], rounds=2)
    bench.row("bathy mound: the mission's time / the command's", (times[-1] - times[0]) / seconds, at_least=200)


def score_gridding(bench):
    out = bench.scratch / "grid"
    subsea("bathy", MOUND / "survey.all", "--track", MOUND / "truth/track.csv", "--resolution", 0.5, "-o", out)
    error = score("depth", MOUND, out / "depth.tif")["rms_m"]
    bench.row("bathy mound, true track: rms of the depths, m", error, at_most=0.037)


def score_dives(bench):
    dives = build_program(bench.scratch, "submaps/dives.c", "submaps/dive.c", "slam/track-error.c")
    for kind, source in DIVES + (MORE_DIVES if bench.full else []):
        results = dives(kind, source, 1, 10 if bench.full else 2)
        before, after = (statistics.median(result[key] for result in results) for key in ["before", "after"])
        worst = max(result["after"] / result["before"] for result in results)
        title = f"bathy {kind}, {source}"
        bench.row(f"{title} (median {before:.2f} to {after:.2f} m): worst after / before", worst, at_most=1.1)
        bench.row(f"{title}: worst error of the head's roll, degrees", max(abs(r["roll"]) for r in results), 0.05)
        sigmas = max(abs(r[angle]) / r[f"{angle}_sigma"] for r in results for angle in ["roll", "pitch"])
        bench.row(f"{title}: worst error of the head's roll or pitch / its sigma", sigmas, at_most=3)
        if not kind.startswith("mound"):
            unseen = sum(sum(result["directions"][1 if "flat" in kind else 2 :]) for result in results)
            bench.row(f"{title}: links that claim a direction which cannot be seen", unseen, at_most=0)


def race_open3d(bench):
    """Ours, on one thread, is held against Open3D's quickest set-up for time and against its best for error."""
    pairs = build_program(bench.scratch, "submaps/pairs.c")(bench.scratch)
    (bench.scratch / "pairs.json").write_text(json.dumps(pairs))
    theirs = [
        json.loads(line)
        for threads in {1, os.cpu_count() if bench.full else 1}
        for line in run_program(
            sys.executable, open3d_peer.__file__, bench.scratch, env={"OMP_NUM_THREADS": str(threads)}
        ).stdout.splitlines()
    ]

    def total(key):
        return sum(pair[key] for pair in pairs)

    def error(pair):
        later = open3d_peer.load_overlap(bench.scratch, pair)[1]
        return open3d_peer.level_error(later, open3d_peer.matrix_of(pair["icp"]), pair)

    title = f"bathy, {len(pairs)} pairs"
    for one in theirs:
        name = (
            f"{title}: Open3D at voxels of {one['voxel']} m ({statistics.median(one['errors']):.3f} m), ms a pair"
        )
        bench.row(name, 1000 * one["seconds"] / len(pairs))
    quickest = min(one["seconds"] for one in theirs)
    best = min(statistics.median(one["errors"]) for one in theirs)
    ours = statistics.median(map(error, pairs))
    bench.row(
        f"{title}: Open3D's quickest / our gridding and ICP",
        quickest / (total("gridding_s") + total("icp_s")),
        at_least=2,
    )
    bench.row(
        f"{title}: the same for the two ICPs alone",
        min(one["icp_seconds"] for one in theirs) / total("icp_s"),
        at_least=2,
    )
    bench.row(
        f"{title}: the same with our FFT search, which Open3D lacks",
        quickest / (total("gridding_s") + total("searched_s")),
    )
    bench.row(f"{title}: our median error ({ours:.3f} m) / that of Open3D's best", ours / best, at_most=1)


def time_tenfold(bench):
    files, commands, durations = [bench.scratch / "short.mcap", bench.scratch / "long.mcap"], [], []
    for file, size in zip(files, ["lines=3 line-length=100", "lines=13 line-length=330"], strict=True):
        simulate(file, f"payload=multibeam imu-rate=25 {size}")
        commands.append([SUBSEA, "bathy", file, "-o", file.with_suffix("")])
    short, long = bench.seconds(*commands, rounds=2 if bench.full else 1)

    for file in files:
        times = read_track(file.with_suffix("") / "track.csv")["time"]
        durations.append(times[-1] - times[0])
    bench.row(
        "bathy, ten times the survey: time / the short one", long / short * 10 * durations[0] / durations[1], 15
    )
    if bench.full:
        bench.row("bathy, ten times the survey: peak MB", bench.megabytes(commands[1]))


def run(bench):
    score_mound(bench)
    if bench.full:
        score_gridding(bench)
    score_dives(bench)
    race_open3d(bench)
    time_tenfold(bench)
