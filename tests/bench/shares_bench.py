"""What a mosaic in shares costs, and whether it is the same map."""

import os
import shutil

from processes import cpu_seconds_of
from product import SUBSEA, subsea
from shares import greatest_difference
from size_bench import write_survey


def in_shares(bench, lines, pings, shares):
    survey, parts = write_survey(bench.scratch / "lines", lines, pings), bench.scratch / "parts"
    whole, merged = bench.scratch / "whole.tif", bench.scratch / "merged.tif"
    parts.mkdir()

    one = cpu_seconds_of(subsea, "mosaic", survey, "-o", whole)
    each = [
        cpu_seconds_of(subsea, "mosaic", survey, "--partial", f"{share}/{shares}", "-o", parts / f"{share}.partial")
        for share in range(1, shares + 1)
    ]
    merge = cpu_seconds_of(subsea, "merge", parts, "-o", merged)

    name = f"mosaic of {lines * pings:,} pings in {shares} shares"
    bench.row(f"{name}: greatest difference, greys", greatest_difference(whole, merged), at_most=1)
    bench.row(f"{name}: CPU of the slowest / one process", max(each) / one)
    bench.row(f"{name}: CPU of the merge / one process", merge / one)
    bench.row(f"{name}: CPU of all / one process", (sum(each) + merge) / one)
    sizes = [sum(path.stat().st_size for path in folder.iterdir()) for folder in (parts, survey)]
    bench.row(f"{name}: bytes of partials / input", sizes[0] / sizes[1])

    if bench.full:
        command, cores = [SUBSEA, "mosaic", survey, "-o", merged], len(os.sched_getaffinity(0))
        plain, jobs = bench.seconds(command, [*command, "--jobs", cores, "--shares", shares], rounds=1)
        bench.row(f"{name}: time with --jobs {cores} / without", jobs / plain)
    shutil.rmtree(survey)
    shutil.rmtree(parts)


def run(bench):
    in_shares(bench, 12, 4000, 4)
    if bench.full:
        in_shares(bench, 48, 4000, 4)
