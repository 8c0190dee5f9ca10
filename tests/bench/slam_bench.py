"""Side-scan SLAM: accuracy on the missions, the real lines and many seeded surveys, and speed and memory."""

import statistics

from nav_cases import mission_logs, read_track
from product import SHARED, SUBSEA, score, subsea, summary
from programs import build_program
from recordings import description

MISSIONS = SHARED / "missions"

# The kinds that tests/slam/surveys.c knows. A bare seabed has no texture.
SURVEYS = [
    *((kind, "logs") for kind in ["wreck", "empty", "empty-bare", "apart", "rows", "rows-bare", "dropout", "usbl"]),
    *(
        (kind, "file")
        for kind in ["wreck", "empty", "empty-bare", "apart", "rows", "rows-bare", "sparse-bare", "parallel"]
    ),
    *((kind, "file") for kind in ["current", "true", "towed", "towed-rows", "towed-cable", "hull"]),
]


def score_missions(bench):
    out = bench.scratch / "slam"
    cases = [("fjord", True, 0.4), ("rough", True, 0.9), ("fjord", False, 1), ("rough", False, None)]
    for name, with_logs, goal in cases:
        mission, title = MISSIONS / name, f"slam {name}, {'with the logs' if with_logs else 'the sonar file alone'}"
        subsea("slam", mission / "survey.xtf", *(mission_logs(mission) if with_logs else []), "-o", out)
        result = score("track", mission, out / "track.csv")
        bench.row(f"{title}: aligned rms, m", result["aligned_rms_m"], at_most=goal)
        bench.row(f"{title}: share inside the 99 % ellipse", result["inside_99"], at_least=0.9)
        correlation = score("mosaic", mission, out / "mosaic.tif", out / "track.csv")["correlation"]
        bench.row(f"{title}: correlation of the mosaic", correlation, at_least=0.9 if name == "fjord" else None)

    lines = SHARED / "data/sidescan/pipelines"
    subsea("slam", lines / "west.xtf", lines / "east.xtf", "-o", out)
    ties = score("ties", lines, out / "track.csv")["rms_m"]
    bench.row("slam pipelines: rms between the two lines, m", ties, at_most=1)


def score_surveys(bench, surveys):
    everything = []
    for kind, source in SURVEYS:
        results = surveys(kind, source, 1, 10)
        everything += results
        before, after = (statistics.median(result[key] for result in results) for key in ["before_m", "after_m"])
        worst = max((result["after_m"] + 1e-3) / (result["before_m"] + 1e-3) for result in results)
        bench.row(f"slam {kind}, {source} (median {before:.2f} to {after:.2f} m): worst after / before", worst, 1.1)

    title = f"slam, these {len(everything)} surveys"
    bench.row(f"{title}: false closures", sum(result["false"] for result in everything), at_most=0)
    unaligned = sum(result["absolute_after_m"] > 1.1 * result["absolute_before_m"] for result in everything)
    bench.row(f"{title}: how many are 10 % worse before they are aligned", unaligned)


def command(bench, *inputs):
    return [SUBSEA, "slam", *inputs, "-o", bench.scratch / "slam"]


def time_missions(bench):
    fjord = MISSIONS / "fjord"
    times = read_track(fjord / "onboard.csv")["time"]
    (seconds,) = bench.seconds(command(bench, fjord / "survey.xtf", *mission_logs(fjord)))
    bench.row("slam fjord: the mission's time / the command's", (times[-1] - times[0]) / seconds, at_least=150)


def time_long_surveys(bench, surveys):
    files, pings = [bench.scratch / "short.xtf", bench.scratch / "long.xtf"], []
    for file, size in zip(files, ["lines=4 line-length=130", "lines=17 line-length=410"], strict=True):
        line = f"sim-src {size} ! xtf-sink location=${{output}}"
        pings.append(summary(*description(bench.scratch, line), "-o", file)["pings"])
    short, long = bench.seconds(*(command(bench, file) for file in files), rounds=2)
    bench.row("slam, ten times the survey: time / the short one", long / short * 10 * pings[0] / pings[1], 15)
    bench.row("slam, the short survey: peak MB", bench.megabytes(command(bench, files[0])))
    bench.row("slam, ten times the survey: peak MB", bench.megabytes(command(bench, files[1])))

    for source in ["logs", "file"]:
        (result,) = surveys("tenfold", source, 1, 1)
        bench.row(f"slam, ten times the survey, {source}: slowest update, ms", result["slowest_ms"], at_most=100)


def run(bench):
    score_missions(bench)
    time_missions(bench)
    if bench.full:
        surveys = build_program(bench.scratch, "slam/surveys.c", "slam/trial.c", "slam/track-error.c")
        score_surveys(bench, surveys)
        time_long_surveys(bench, surveys)
