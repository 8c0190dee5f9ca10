"""Seeds for partial mosaics."""

from product import ROOT


def seeds(scratch):
    return {"partial": [(ROOT / "tests/cluster/version-1.partial").read_bytes()]}
