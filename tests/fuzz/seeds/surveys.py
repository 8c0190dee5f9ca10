"""Seeds for a survey's edits and record, and for tide tables."""

from product import ROOT

STORED = ROOT / "tests/survey/data"


def seeds(scratch):
    edits = (STORED / "edits-1.txt").read_text()
    return {
        "edits": [edits.encode(), edits.replace("\n", "\r\n").encode("utf-16")],
        "run_record": [(STORED / "record-1.txt").read_bytes()],
        "tide": [b"time,level\n2024-06-16T10:00:00Z,1.2\n2024-06-16T10:10:00Z,1.3\n"],
    }
