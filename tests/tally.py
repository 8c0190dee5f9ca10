"""Adds up JUnit reports into one closing line."""

import json
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcomes(report):
    """Each test's name and outcome."""
    failing_programs = set()
    for suite in ElementTree.parse(report).iter("testsuite"):
        for case in suite.iter("testcase"):
            marks = {child.tag for child in case}
            outcome = "failed" if marks & {"failure", "error"} else "skipped" if "skipped" in marks else "passed"
            if outcome == "failed":
                failing_programs |= {suite.get("name"), case.get("name")}
            yield f"{case.get('classname', '')} {case.get('name')}", outcome

    # Of a program that crashes or hangs, Meson's report holds only the tests that passed. Its log knows better.
    log = Path(report.replace(".junit.xml", ".json"))
    for program in map(json.loads, log.read_text().splitlines() if log.exists() else []):
        name = program["name"].split(" / ")[-1]
        if program["result"] not in ("OK", "SKIP") and not any(name in each for each in failing_programs):
            yield name, "failed"


counts = Counter()
for name, outcome in (each for report in sys.argv[1:] for each in outcomes(report)):
    counts[outcome] += 1
    if outcome != "passed":
        print(f"{outcome}: {name}")

skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
print(f"{counts['passed']} passed, {counts['failed']} failed{skipped}")
sys.exit(1 if counts["failed"] or not counts["passed"] else 0)
