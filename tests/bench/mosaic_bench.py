"""Speed, memory and accuracy of subsea mosaic and subsea bottom."""

from product import SHARED, SUBSEA, score, subsea, summary
from recordings import description
from xtf import without_altitudes

MISSIONS = SHARED / "missions"


def accuracy(bench, name, correlation, area):
    mission, mosaic, altitudes = MISSIONS / name, bench.scratch / "map.tif", bench.scratch / "altitude.csv"
    subsea("mosaic", mission / "survey.xtf", "--track", mission / "truth/track.csv", "-o", mosaic)
    figures = score("mosaic", mission, mosaic)
    bench.row(
        f"mosaic, {name}, true track: correlation with the reflectivity",
        figures["correlation"],
        at_least=correlation,
    )
    bench.row(f"mosaic, {name}, true track: offset, m", figures["offset_m"], at_most=0.25)
    bench.row(f"mosaic, {name}, true track: area covered, m²", figures["covered_m2"], at_least=area)

    subsea("bottom", without_altitudes(mission / "survey.xtf", bench.scratch / "blind.xtf"), "-o", altitudes)
    bench.row(
        f"bottom, {name}, no logged altitude: rms error, m",
        score("altitude", mission, altitudes)["rms_m"],
        at_most=0.08,
    )


def mosaic(bench, survey, *flags):
    return [SUBSEA, "mosaic", survey, "-o", bench.scratch / "map.tif", *flags]


def speed(bench):
    survey, methods = MISSIONS / "fjord/survey.xtf", ("fast", "knn", "probabilistic")
    commands = [mosaic(bench, survey, "--resolution", 0.1, "--method", method) for method in methods]
    reading = [SUBSEA, *description(bench.scratch, "sss-src location=${inputs} ! fakesink"), survey]
    copying = ["sh", "-c", 'cat "$0" >/dev/null; cp "$1" "$1.copy"', survey, bench.scratch / "map.tif"]
    gzip, default, read, started, fast, copied, *others = bench.seconds(
        ["gzip", "-1", "-c", survey],
        mosaic(bench, survey),
        reading,
        [SUBSEA, "mosaic", "--help"],
        commands[0],
        copying,
        *commands[1:],
        rounds=11,
    )

    bench.row("mosaic, fjord at 0.1 m, whole command: time / gzip -1", fast / gzip, at_most=0.5)
    bench.row("the same: start-up alone", started / gzip)
    bench.row("the same: start-up and reading the pings", read / gzip)
    bench.row("the same: only reading the input and writing the output, with cat and cp", copied / gzip)
    bench.row("mosaic, fjord at the default 0.05 m: time / gzip -1", default / gzip)
    for method, seconds in zip(methods[1:], others, strict=True):
        bench.row(f"mosaic, fjord at 0.1 m, {method}: time / the fast method", seconds / fast, at_most=5)


def scaling(bench):
    """Two simulated surveys with fjord's sonar, the second with ten times the pings over ten times the ground."""
    surveys = bench.scratch / "short.xtf", bench.scratch / "long.xtf"
    sizes = "lines=4 line-length=150", "lines=16 line-length=423"
    pings = []
    for survey, size in zip(surveys, sizes, strict=True):
        line = f"sim-src {size} crossing=false ping-pose=true ! xtf-sink location=${{output}}"
        pings.append(summary(*description(bench.scratch, line), "-o", survey)["pings"])

    short, long = bench.seconds(*(mosaic(bench, survey, "--resolution", 0.1) for survey in surveys), rounds=5)
    bench.row(
        "mosaic, ten times the survey: time / the short one", long / short * 10 * pings[0] / pings[1], at_most=11
    )
    for flags in ["--resolution", 0.1], [], ["--method", "knn"]:
        name = " ".join(map(str, flags)) or "defaults"
        bench.row(
            f"mosaic, ten times the survey, {name}: peak MB",
            bench.megabytes(mosaic(bench, surveys[1], *flags)),
            at_most=300,
        )


def run(bench):
    speed(bench)
    if bench.full:
        scaling(bench)
    accuracy(bench, "fjord", 0.94, 20000)
    accuracy(bench, "rough", 0.88, 17000)
