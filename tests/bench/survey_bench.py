"""`subsea survey`: its time beside `subsea slam`, how well ids last, and how fast a crowded report opens."""

import json
import random
import statistics
import time

from browser import Browser
from nav_cases import mission_logs
from processes import cpu_seconds_of
from product import SHARED, subsea, summary

FJORD = SHARED / "missions/fjord"
CROWD = 2000


def read_ids(folder):
    return {
        feature["properties"]["id"] for feature in json.loads((folder / "contacts.geojson").read_text())["features"]
    }


def time_commands(bench, inputs):
    def measure(command):
        start = time.perf_counter()
        processor = cpu_seconds_of(subsea, command, *inputs, "-o", bench.scratch / command)
        return time.perf_counter() - start, processor

    measure("survey")  # warms the caches
    rounds = [[measure(command) for command in ("survey", "slam")] for _ in range(3 if bench.full else 1)]
    for index, kind in enumerate(["wall", "processor"]):
        ratio = statistics.median(survey[index] / slam[index] for survey, slam in rounds)
        bench.row(f"survey fjord: {kind} time / that of subsea slam", ratio, at_most=2)


def compare_ids(bench):
    """The sonar file's own track is metres off the one from the logs."""
    first = read_ids(bench.scratch / "survey")
    for title, flags, goal in [
        ("given the last run's ids", ["--edits", bench.scratch / "survey/edits-used.txt"], 0.9),
        ("from nothing", [], 0.7),
    ]:
        folder = bench.scratch / f"survey {title}"
        subsea("survey", FJORD / "survey.xtf", *flags, "-o", folder)
        share = len(first & read_ids(folder)) / len(first)
        bench.row(f"survey fjord on another track, {title}: share of ids kept", share, at_least=goal)


def open_crowded_report(bench, inputs):
    """Added contacts have the largest pictures that any contact has."""
    chance, sections = random.Random(1), ["subsea-edits 1"]
    for number in range(CROWD + 100):  # a few fall on detected contacts
        minute, second, side = number % 8, chance.uniform(0, 59), chance.choice(["port", "starboard"])
        look = f"2024-06-16T10:{minute:02}:{second:06.3f}Z {side} {chance.uniform(10, 28):.2f}"
        sections.append(f"[contact A{number}]\nlook = {look}\norigin = added")
    (bench.scratch / "crowd.txt").write_text("\n".join(sections))

    folder = bench.scratch / "crowd"
    contacts = summary("survey", *inputs, "--edits", bench.scratch / "crowd.txt", "-o", folder)["contacts"]
    drawn = "slamPage.map.after.loaded.then(() => new Promise(requestAnimationFrame))"
    drawn += ".then(() => survey.contacts.length)"
    with Browser(bench.scratch / "profile") as browser:
        browser.call("Performance.enable")
        start = time.perf_counter()
        browser.open((folder / "report.html").as_uri())
        assert browser.evaluate(drawn) == contacts >= CROWD
        bench.row(
            f"survey report with {contacts:,} contacts: seconds to open", time.perf_counter() - start, at_most=2
        )
        metrics = {metric["name"]: metric["value"] for metric in browser.call("Performance.getMetrics")["metrics"]}
    bench.row("the same: processor seconds of the page's process", metrics["ProcessTime"], at_most=2)
    bench.row("the same: megabytes", (folder / "report.html").stat().st_size / 1e6)


def run(bench):
    inputs = [FJORD / "survey.xtf", *mission_logs(FJORD)]
    time_commands(bench, inputs)
    compare_ids(bench)
    open_crowded_report(bench, inputs)
