"""The graph solver: batch solving against Ceres, false loop closures, and incremental updates."""

import json
import os
import statistics
import time
from pathlib import Path

import g2o_files
from product import SHARED, run as run_program, summary
from programs import build_program

GRAPHS = SHARED / "data/graphs"
ROUNDS = 3
SEEDS = 10


def build_peer(scratch):
    flags = ["-std=c++17", "-O3", "-DNDEBUG", "-I/usr/include/eigen3"]
    run_program(
        "g++", *flags, Path(__file__).with_name("ceres-peer.cc"), "-o", scratch / "peer", "-lceres", "-lglog"
    )
    return scratch / "peer"


def best_blas():
    """OpenBLAS, told the processor's kind because it takes one that is newer than itself for the oldest."""
    flags = Path("/proc/cpuinfo").read_text().split()
    core = "SkylakeX" if "avx512vl" in flags else "Haswell" if "avx2" in flags else None
    folder = next(Path("/usr/lib").glob("*/openblas-serial"))
    return {"LD_LIBRARY_PATH": str(folder)} | ({"OPENBLAS_CORETYPE": core} if core else {})


def race(peer, graph, output):
    """Our summary and that of Ceres in its fastest set-up, each with its median times."""
    set_ups = [(1, {"OMP_THREAD_LIMIT": "1"}), (os.cpu_count(), {"OMP_THREAD_LIMIT": "1"}), (os.cpu_count(), {})]
    ours, theirs = [], [[] for _ in set_ups]
    for _ in range(ROUNDS):
        start = time.perf_counter()
        ours.append(summary("optimize", graph, "-o", output) | {"command_seconds": time.perf_counter() - start})
        for (threads, env), runs in zip(set_ups, theirs, strict=True):
            runs.append(json.loads(run_program(peer, graph, threads, env=best_blas() | env).stdout))

    def median(runs):
        return {key: statistics.median(one[key] for one in runs) for key in runs[0] if key != "warnings"}

    return median(ours), min(map(median, theirs), key=lambda figures: figures["seconds"])


def against_ceres(bench):
    peer = build_peer(bench.scratch)
    solving = command = ceres = 0
    for graph in sorted(GRAPHS.glob("*.g2o")):
        output = bench.scratch / graph.name
        ours, theirs = race(peer, graph, output)
        assert abs(ours["initial_chi2"] / theirs["initial_chi2"] - 1) < 1e-6, "not the same start and cost function"

        excess = 100 * (g2o_files.chi2(output) / theirs["final_chi2"] - 1)
        bench.row(f"optimize {graph.stem}: chi2 above that of Ceres, %", excess, at_most=0.1)
        bench.row(f"optimize {graph.stem}: time to solve / Ceres", ours["seconds"] / theirs["seconds"])
        solving += ours["seconds"]
        command += ours["command_seconds"]
        ceres += theirs["seconds"]

    bench.row("optimize, all graphs: time to solve / Ceres with CHOLMOD and OpenBLAS", solving / ceres, at_most=0.5)
    bench.row("optimize, all graphs: our whole command / the solving alone of Ceres", command / ceres)


def false_loops(bench):
    spoilt, output = bench.scratch / "spoilt.g2o", bench.scratch / "robust.g2o"
    for name in ["intel", "manhattan"]:
        clean = bench.scratch / f"{name}.g2o"
        for kind in g2o_files.FALSE_LOOP_KINDS:
            errors = []
            for seed in range(SEEDS):
                spoilt.write_text((GRAPHS / clean.name).read_text() + g2o_files.false_loops(clean, kind, seed))
                summary("optimize", spoilt, "-o", output, "--robust")
                errors.append(g2o_files.rms_between(output, clean))

            # A false edge that is right to within a few sigmas passes, and among near misses there are always some.
            title, goal = f"--robust, {name}, 10 % {kind}", None if kind == "near-miss" else 0.1
            bench.row(f"{title}: m rms, worst of {SEEDS} seeds", max(errors), at_most=goal)
            bench.row(f"{title}: seeds within 0.1 m", sum(error <= 0.1 for error in errors))


def updates(bench):
    survey = build_program(bench.scratch, "graph/update-timing.c", "graph/survey.c")
    mown = survey(5000, 300)[0]
    bench.row("lawn-mower survey of 5,000 nodes: slowest update, ms", mown["slowest_ms"], at_most=100)
    bench.row("the same: slowest joint covariance of the newest and an old node, ms", mown["slowest_covariance_ms"])
    bench.row("the same: chi2 above that of the batch solution", mown["excess_chi2"], at_most=1)
    for title, line_length in [("lawn-mower survey", 300), ("straight line", 10**6)]:
        growth = survey(10000, line_length)[0]["total_ms"] / survey(1000, line_length)[0]["total_ms"]
        bench.row(f"{title}: time of all updates, 10,000 nodes / 1,000", growth, 15 if line_length > 300 else None)


def run(bench):
    against_ceres(bench)
    updates(bench)
    if bench.full:
        false_loops(bench)
