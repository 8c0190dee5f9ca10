"""Seeds for the formats of scanning sonars, and for OctoMap's files."""

from product import shell
from scanning import echo, head_data, ping360, ping_frame, ping_viewer, seanet, table


def seeds(scratch):
    samples = echo(0.5, 32)
    capture = ping_frame(4, bytes(6)) + ping360(399, samples) + ping360(0, samples, automatic=True) + ping360(1, [])
    beam = head_data(3200, samples)
    packets = [
        (4, bytes(8)),
        (2, beam),
        (2, head_data(0, samples, control=8)),
        (2, beam[:40], 0),
        (2, beam[40:], 0x81),
    ]
    text = table([(358.2, 4, samples), (0, 4, samples), (1.8, 2, samples[:16]), (3.6, 2, samples[:16])])

    (scratch / "scan.csv").write_text(text)
    shell(
        "gst-launch-1.0 -q scan-src location=scan.csv ! octree-mapper location=map.bt resolution=0.2", cwd=scratch
    )
    tree = (scratch / "map.bt").read_bytes()
    return {
        "ping360": [capture],
        "ping_viewer": [ping_viewer([("00:00:00.250", capture[:50]), ("۰۰:۰۰:۰۱.۵۰۰", capture[50:])])],
        "tritech": [b"".join(seanet(*packet) for packet in packets)],
        "scan_table": [text.encode(), text.replace(",", ";").replace(".", ",").replace("_deg", " [grad]").encode()],
        "octomap": [tree, tree.replace(b"id Oc", b"# origin-deg 60 9\n# offset-cells 1024 0 -2048\nid Oc")],
    }
