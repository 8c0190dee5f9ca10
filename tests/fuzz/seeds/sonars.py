"""Seeds for the makers' own side-scan formats."""

import sonar_files as files
from xtf import Survey


def seeds(scratch):
    pings = list(Survey(count=4).pings(samples=24))
    found = {name: [files.frames_of(name, pings)] for name in files.NAMES if name != "humminbird"}
    found["humminbird"] = [files.humminbird(pings, model=model) for model in ("900", "helix", "solix")]
    for name in "sl2", "sl3":
        found[name] += [files.frames_of(name, pings, downward=downward) for downward in (True, "only")]
    found["svlog"].append(files.svlog(pings, navigation="nmea"))

    sensors = [files.jsf_sensor(2002, "80s", sentence) for sentence in files.nmea_sentences(pings[0])]
    sensors += [files.jsf_sensor(kind, "88s", b"\x3f" * 88) for kind in (2020, 2060, 2091, 2100)]
    found["jsf"] += [sensors + files.jsf(pings, data_format=form, flags=2, subsystem=21) for form in (1, 2, 9)]
    return {name: [b"".join(frames) for frames in variants] for name, variants in found.items()}
