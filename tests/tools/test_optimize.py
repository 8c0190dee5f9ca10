"""`subsea optimize`, judged by an independent reading of the files that it writes."""

import signal
import subprocess

import g2o_files
import numpy as np
import pytest
from processes import cpu_seconds
from product import ENVIRONMENT, SUBSEA, shell, subsea, summary
from viewer import PATIENCE, wait_for

SQUARE = """\
VERTEX_SE2 0 0 0 0
VERTEX_SE2 1 1.2 0.1 1.4
VERTEX_SE2 2 0.9 1.3 3.0
VERTEX_SE2 3 -0.2 0.8 -1.7
VERTEX_XY 9 0.4 0.7
EDGE_SE2 0 1 1 0 1.5707963268 100 5 1 90 2 400
EDGE_SE2 1 2 1 0 1.5707963268 100 5 1 90 2 400
EDGE_SE2 3 2 0 1 -1.5707963268 100 5 1 90 2 400
EDGE_SE2 3 0 1 0 1.5707963268 100 5 1 90 2 400
EDGE_SE2_XY 0 9 0.5 0.25 10 1 20
EDGE_SE2_XY 2 9 0.5 0.75 10 1 20
"""
CORNERS = {0: (0, 0), 1: (1, 0), 2: (1, 1), 3: (0, 1), 9: (0.5, 0.25)}


@pytest.fixture
def optimize(tmp_path):
    """Solves a text into out.g2o, and gives the summary and the vertices."""

    def run(text, *flags, **options):
        (tmp_path / "in.g2o").write_bytes(text if isinstance(text, bytes) else text.encode())
        figures = summary("optimize", tmp_path / "in.g2o", "-o", tmp_path / "out.g2o", *flags, **options)
        return figures, g2o_files.read(tmp_path / "out.g2o")[0]

    return run


def assert_square(vertices):
    for key, corner in CORNERS.items():
        assert vertices[key][:2] == pytest.approx(corner, abs=1e-6)


def test_solves_poses_and_points(optimize, tmp_path):
    figures, vertices = optimize(SQUARE)
    assert_square(vertices)
    assert figures["initial_chi2"] == pytest.approx(g2o_files.chi2(tmp_path / "in.g2o"))
    assert figures["final_chi2"] < 1e-9
    assert figures["iterations"] >= 1
    assert figures["seconds"] > 0
    assert figures["warnings"] == []


# Ceres reaches these from the same files, but for MIT, where it stops in a local minimum at 770.66.
@pytest.mark.parametrize(
    ("name", "lowest"), [("MIT", 41.164), ("intel", 45.005), ("manhattan", 3549.04), ("parking-garage", 1.239)]
)
def test_reaches_the_minimum_of_a_benchmark(shared, optimize, tmp_path, name, lowest):
    figures, _ = optimize((shared / f"data/graphs/{name}.g2o").read_text())
    assert figures["final_chi2"] <= lowest
    assert figures["final_chi2"] == pytest.approx(g2o_files.chi2(tmp_path / "out.g2o"), rel=1e-6)
    assert figures["warnings"] == []


@pytest.mark.parametrize(
    "text",
    [
        "".join(line for line in SQUARE.splitlines(True) if line.startswith("EDGE")),
        "".join(reversed(SQUARE.splitlines(True))),
        "\ufeff# a square\r\n\r\n" + SQUARE.replace("\n", "  # note\r\n").replace(" ", "\t"),
        SQUARE.replace("\n", "\r").rstrip(),
        SQUARE.encode("utf-16"),
    ],
    ids=["no-vertices", "reversed", "windows", "old-mac", "utf-16"],
)
def test_reads_any_spelling(optimize, text):
    assert_square(optimize(text)[1])


def test_missing_vertices_start_from_odometry_and_not_from_loops(optimize):
    edges = "EDGE_SE2 0 2 5 0 0 1 0 0 1 0 1\nEDGE_SE2 0 1 1 0 0 9 0 0 9 0 9\nEDGE_SE2 2 1 -1 0 0 9 0 0 9 0 9\n"
    assert optimize(edges)[0]["initial_chi2"] == pytest.approx(9)


def test_numbers_do_not_follow_the_locale(optimize, comma_locale):
    assert_square(optimize(SQUARE, env={"LC_ALL": comma_locale})[1])


def test_fixed_vertices_stay(optimize, tmp_path):
    _, vertices = optimize(SQUARE + "FIX 1 3\n")
    assert list(vertices[1]) == [1.2, 0.1, 1.4]
    assert list(vertices[3]) == [-0.2, 0.8, -1.7]
    assert np.hypot(*vertices[0][:2]) > 0.01
    assert "FIX 3\n" in (tmp_path / "out.g2o").read_text()


def test_a_loose_piece_is_solved_and_named(optimize):
    figures, vertices = optimize(
        SQUARE + "VERTEX_SE2 20 7 7 0\nVERTEX_SE2 21 0 0 0\nEDGE_SE2 20 21 2 0 0 1 0 0 1 0 1\n"
    )
    assert_square(vertices)
    assert vertices[21] == pytest.approx([9, 7, 0])
    assert "2 pieces" in figures["warnings"][0]
    assert "vertex 20" in figures["warnings"][0]


def test_a_free_direction_is_explained(optimize):
    figures, vertices = optimize(SQUARE + "VERTEX_SE2 4 5 5 0.3\nEDGE_SE2 0 4 2 0 0 1 0 0 1 0 0\n")
    assert vertices[4] == pytest.approx([2, 0, 0.3])
    assert "1 direction free" in figures["warnings"][0]


def test_a_file_that_is_cut_off_loses_one_line(optimize):
    figures, vertices = optimize(SQUARE[:-8])
    assert_square(vertices)
    assert "line 11 is cut short" in figures["warnings"][0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("EDGE_SE2 0 2 1 1 0 1 0 0 1 0", "has 8 numbers after its ids, and needs 9"),
        ("VERTEX_SE2 5 1 1 0 7", "has 4 numbers"),
        ("VERTEX_SE2 5 1,5 1 0", "decimal points"),
        ("VERTEX_SE2 5 nan 1 0", '"nan" is not a usable number'),
        ("VERTEX_SE2 5.5 1 0", "whole number"),
        ("VERTEX_SE2 99999999999999999999 1 1 0", "whole number"),
        ("VERTEX_SE2 1 0 0 0", "already on line 2"),
        ("EDGE_SE2 0 9 1 1 0 1 0 0 1 0 1", "make it a VERTEX_XY"),
        ("EDGE_SE2 2 2 1 1 0 1 0 0 1 0 1", "to itself"),
        ("EDGE_SE2 0 2 1 1 0 1 5 0 1 0 1", "not positive"),
        ("VERTEX_SE3:QUAT 30 0 0 0 0 0 0 0", "quaternion"),
        ("FIX 77", "vertex 77"),
        ("EDGE2 0 1 1 0 0 1 0 1 1 0 0", '"EDGE2"'),
        ("\0\0\0", "zero byte"),
    ],
)
def test_a_bad_line_is_named_and_the_old_output_is_kept(tmp_path, line, cause):
    (tmp_path / "in.g2o").write_text(f"{SQUARE}{line}\n")
    (tmp_path / "out.g2o").write_text("old")
    message = subsea("optimize", tmp_path / "in.g2o", "-o", tmp_path / "out.g2o", status=1).stderr
    assert "in.g2o, line 12: " in message
    assert cause in message
    assert (tmp_path / "out.g2o").read_text() == "old"


def test_refuses_what_is_not_one_graph(tmp_path):
    empty, out = tmp_path / "empty.g2o", tmp_path / "out.g2o"
    empty.touch()
    assert "no vertices or edges" in subsea("optimize", empty, "-o", out, status=1).stderr
    assert "missing.g2o" in subsea("optimize", tmp_path / "missing.g2o", "-o", out, status=1).stderr
    subsea("optimize", empty, empty, "-o", out, status=2)
    assert not out.exists()


def tangle(poses, loop_information):
    """A straight track, with as many false loop closures between random poses."""
    random = np.random.default_rng(1)
    lines = [f"EDGE_SE2 {a} {a + 1} 1 0 0 9 0 0 9 0 9" for a in range(poses - 1)]
    for a, b in zip(range(poses), random.permutation(poses), strict=True):
        if abs(a - b) > 1:
            lines.append(f"EDGE_SE2 {a} {b} 0 0 {random.uniform(-3, 3)} {loop_information}")
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize(("information", "flags"), [("9 0 0 9 0 9", []), ("1e-9 0 0 1e-9 0 1e-9", ["--robust"])])
def test_a_graph_that_is_too_dense_is_refused(tmp_path, information, flags):
    (tmp_path / "in.g2o").write_text(tangle(20000, information))
    message = subsea("optimize", tmp_path / "in.g2o", "-o", tmp_path / "out.g2o", *flags, status=1).stderr
    assert "in.g2o: too many edges join distant parts" in message
    assert not (tmp_path / "out.g2o").exists()


def test_ctrl_c_ends_a_long_solve_with_the_best_so_far(tmp_path):
    source, out = tmp_path / "in.g2o", tmp_path / "out.g2o"
    source.write_text(tangle(1500, "9 0 0 9 0 9"))
    command = [SUBSEA, "optimize", source, "-o", out]
    with subprocess.Popen(command, env=ENVIRONMENT, stderr=subprocess.PIPE, text=True) as process:
        # The draft of the output shows that it has started, and the processor's time that it has got to solving.
        wait_for(lambda: len(list(tmp_path.iterdir())) == 2)
        started = cpu_seconds(process)
        wait_for(lambda: cpu_seconds(process) > started + 0.2)
        process.send_signal(signal.SIGINT)
        message = process.communicate(timeout=PATIENCE)[1]

    assert process.returncode == 0
    assert "the cost was still falling" in message
    assert len(g2o_files.read(out)[0]) == 1500


def test_the_printed_pipeline_does_the_same(tmp_path):
    (tmp_path / "in.g2o").write_text(SQUARE)
    shell(subsea("optimize", tmp_path / "in.g2o", "-o", tmp_path / "out.g2o", "--print-pipeline").stdout)
    assert_square(g2o_files.read(tmp_path / "out.g2o")[0])


def test_robust_keeps_a_rejected_edge_as_a_comment(optimize, tmp_path):
    false = "EDGE_SE2 1 3 -4 2 0.3 100 0 0 100 0 400\n"
    figures, vertices = optimize(SQUARE + false, "--robust")
    assert_square(vertices)
    assert figures["rejected_edges"] == 1
    assert "# rejected: " + false in (tmp_path / "out.g2o").read_text()


@pytest.mark.parametrize(
    ("name", "kind"),
    [("intel", "random"), ("intel", "local-grouped"), ("intel", "aliased"), ("manhattan", "grouped")],
)
def test_robust_finds_the_clean_solution(shared, optimize, tmp_path, name, kind):
    text = (shared / f"data/graphs/{name}.g2o").read_text()
    optimize(text)
    clean = (tmp_path / "out.g2o").rename(tmp_path / "clean.g2o")

    optimize(text + g2o_files.false_loops(clean, kind, seed=1), "--robust")
    assert g2o_files.rms_between(tmp_path / "out.g2o", clean) < 0.1
