"""Seeds for the multibeam formats."""

from multibeam import all_datagrams, gsf_records, kmall_datagrams, survey, table_lines


def seeds(scratch):
    pings = survey(count=4, beams=6)
    files = {
        "kongsberg_all": [
            *(all_datagrams(pings, order, kind) for order in "<>" for kind in ["xyz", "dual", "depth"]),
            all_datagrams(pings[:1], kind="water-column"),
        ],
        "kongsberg_kmall": [kmall_datagrams(pings), kmall_datagrams(pings, 3, repeats_common=True)],
        "gsf": [gsf_records(pings), gsf_records(pings, "02.09", 4, has_checksum=True)],
        "soundings_table": [
            table_lines(pings),
            table_lines(pings, "placed"),
            [b"time,beam_angle,range\n1718704800,10,20\n"],
        ],
    }
    return {name: [b"".join(parts) for parts in examples] for name, examples in files.items()}
