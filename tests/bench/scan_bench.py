"""The scanning sonar: SLAM and localisation on the mission harbour and on many seeded dives, and speed."""

import statistics

from nav_cases import mission_logs, read_track
from product import SHARED, SUBSEA, score, subsea
from programs import build_program

HARBOUR = SHARED / "missions/harbour"
SEEDS = 20


def score_harbour(bench):
    out, logs = bench.scratch / "scan", mission_logs(HARBOUR)
    cases = [
        ("with the logs", logs, True),
        ("the sonar and the depth alone", [HARBOUR / "depth.csv", "--vehicle", HARBOUR / "vehicle.ini"], False),
        ("by particles", [*logs, "--method", "particles"], False),
    ]
    for name, arguments, has_goals in cases:
        subsea("scan", HARBOUR / "scan.csv", *arguments, "-o", out)
        error = score("track", HARBOUR, out / "track.csv")["aligned_rms_m"]
        walls = score("walls", HARBOUR, out / "map.bt", out / "track.csv")
        bench.row(f"scan harbour, {name}: aligned rms, m", error, at_most=0.1 if has_goals else None)
        for key in ["precision", "recall"]:
            bench.row(f"scan harbour, {name}: {key} of the walls", walls[key], at_least=0.95 if has_goals else None)

    times = read_track(HARBOUR / "onboard.csv")["time"]
    (seconds,) = bench.seconds([SUBSEA, "scan", HARBOUR / "scan.csv", *logs, "-o", out], rounds=2)
    bench.row("scan harbour: the mission's time / the command's", (times[-1] - times[0]) / seconds, at_least=100)


def worst(results, key):
    return max(result[key] for result in results)


def score_slam(bench, dives):
    unwarned = 0
    for aid, goal in [("logs", 0.1), ("compass", None), ("none", None)]:
        results = dives("harbour", aid)
        errors = [result["aligned_m"] for result in results]
        unwarned += sum(result["aligned_m"] > 0.2 and not result["warnings"] for result in results)
        bench.row(
            f"scan harbours, {aid} (median {statistics.median(errors):.2f} m): worst aligned rms, m",
            max(errors),
            goal,
        )
    bench.row("scan harbours: more than 0.2 m out without a warning", unwarned, 0)

    # As in the thesis, the first pose is given and nothing is aligned. With logs, the DVL's noise before the head
    # has seen two walls shifts the whole track against that start, so its shape is judged too.
    for aid in ["logs", "none"]:
        at_rest, under_way = dives("tank", aid, "heading", "rest", "buoy"), dives("tank", aid, "heading", "buoy")
        for motion, results, goal in [("at rest", at_rest, 0.05), ("under way", under_way, 0.1)]:
            name, errors = f"scan tank with a buoy, {aid}, {motion}", [result["rms_m"] for result in results]
            bench.row(f"{name}: median rms, m", statistics.median(errors), goal)
            bench.row(f"{name}: worst rms, m", max(errors), goal if aid == "none" else None)
            bench.row(f"{name}: worst aligned rms, m", worst(results, "aligned_m"), goal)
        if aid == "none":
            heading = worst(at_rest + under_way, "heading_deg")
            bench.row("scan tank with a buoy, none: worst rms of the heading, degrees", heading, at_most=2)

    along_a_wall = dives("wall", "none") + dives("wall", "logs", "known")
    overreach = max(result["end_m"] / result["end_sigma_m"] for result in along_a_wall)
    bench.row("scan along one wall: worst error at the end / its sigma", overreach, 3.5)
    bench.row("scan canals, reckoning: worst aligned rms, m", worst(dives("canal", "reckoning"), "aligned_m"))


def score_localisation(bench, dives):
    known, unknown = dives("harbour", "logs", "known"), dives("harbour", "logs", "unknown")
    bench.row("scan in a map, known start: worst rms, m", worst(known, "rms_m"), 0.15)
    bench.row("scan in a map, known start: worst rms while under way, m", worst(known, "live_m"), 0.15)
    found = statistics.mean(result["turns"] <= 10 and result["rms_m"] < 0.15 for result in unknown)
    bench.row(f"scan in a map, unknown start: share of {len(unknown)} found within ten turns", found, at_least=0.9)

    kidnapped = dives("harbour", "reckoning", "kidnapped")
    recovered = statistics.mean(result["end_m"] < 0.5 for result in kidnapped)
    bench.row("scan in a map, kidnapped: share that recover", recovered, at_least=0.9)

    traps = dives("basin", "none", "unknown") + dives("harbour", "reckoning", "unknown", "elsewhere")
    everything = known + unknown + kidnapped + traps + dives("harbour", "none", "known")
    wrong = sum(result["wrong"] for result in everything)
    bench.row(f"scan in a map, {len(everything)} dives, some symmetric or elsewhere: confident and wrong", wrong, 0)


def run(bench):
    score_harbour(bench)

    program = build_program(bench.scratch, "scan-slam/dives.c", "scan-slam/trial.c", "slam/track-error.c")

    def dives(site, aid, *words):
        return program(site, aid, 1, SEEDS if bench.full else 1, bench.scratch, *words)

    score_slam(bench, dives)
    score_localisation(bench, dives)
