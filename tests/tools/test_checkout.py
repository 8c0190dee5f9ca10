"""Types the manual's lines that build, install and measure, in a checkout of their own outside this one.

Most take minutes, so only `tools/dev release-test` runs them, on a fresh clone of the last commit. A line is typed
as the manual has it. The ones that would take an hour or repeat others get arguments that shorten them: a bare
`bench` is given one section, `fuzz` one target and five seconds, and `release-test` one test.
"""

import os
import re
import shutil
import subprocess

import manual
import pytest
from product import BUILD, ROOT, SHARED, run

TYPED = set()  # the lines that the tests below declare; test_manual.py runs the manual's others
OF_THIS_RUN = ("SUBSEA_", "GST_", "PYTEST_", "LD_")  # variables that a user's shell would not have
LONGEST_LINE = 2 * 3600  # seconds

release = pytest.mark.skipif(
    "SUBSEA_RELEASE_TEST" not in os.environ, reason="builds the tree anew; tools/dev release-test runs it"
)


def types(**lines):
    """Hands a test its lines of the manual, by name."""
    TYPED.update(lines.values())
    return pytest.mark.parametrize(list(lines), [list(lines.values())], ids=[" && ".join(lines.values())])


def types_each(start):
    """Runs a test for each line of the manual that starts so."""
    lines = sorted(line for line in manual.all_commands() if line.startswith(start))
    TYPED.update(lines)
    return pytest.mark.parametrize("line", lines)


class Shell:
    def __init__(self, folder, *wrapper):
        self.folder, self.wrapper = folder, wrapper
        self.environment = {name: text for name, text in os.environ.items() if not name.startswith(OF_THIS_RUN)}
        self.environment["PATH"] += f":{ROOT}/build-ruff/bin"

    def attempt(self, line, keys=""):
        options = {"cwd": self.folder, "env": self.environment, "input": keys, "timeout": LONGEST_LINE}
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "errors": "replace"}
        return subprocess.run([*self.wrapper, "bash", "-c", line], **options, **output)

    def type(self, line, keys=""):
        """Returns what the line says, which must succeed. It reads the keys."""
        done = self.attempt(line, keys)
        assert done.returncode == 0, f"{line}\nexit status {done.returncode}\n{done.stdout[-8000:]}"
        return done.stdout


@pytest.fixture
def small_checkout(tmp_path):
    """Only tools/dev and its settings, with the build that is under test."""
    (tmp_path / "tools").mkdir()
    for name in "tools/dev", ".clang-format", "pyproject.toml", ".gitignore":
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "build").symlink_to(BUILD)
    run("git", "init", tmp_path)
    return Shell(tmp_path)


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    run("git", "clone", ROOT.as_uri(), folder / "subsea")
    if SHARED.is_dir():
        (folder / "shared").symlink_to(SHARED)
    return Shell(folder / "subsea")


@pytest.fixture
def system(clone, tmp_path):
    """A shell in the clone, on a copy of this system that is thrown away."""
    shell = Shell(clone.folder, ROOT / "tests/support/throwaway-root", tmp_path)
    if (tried := shell.attempt("true")).returncode == 77:
        pytest.skip(tried.stdout)
    if shell.attempt("command -v subsea").returncode == 0:
        pytest.skip("Subsea is installed here already, so an installation would prove nothing")
    shell.type("command -v sudo || apt-get install --yes sudo")
    return shell


def check_installation(system, prefix):
    """With the builds out of sight, so that nothing can be found there."""
    said = system.type("for build in build*/; do mount -t tmpfs none $build; done; packaging/check-installation")
    assert f"{prefix}/bin/subsea made a mosaic and a SLAM report, and GStreamer finds all" in said
    assert not shutil.which("subsea", path=f"{prefix}/bin"), "the real system was changed"


@types(line="tools/dev env")
def test_env_is_a_shell_that_finds_the_build(small_checkout, line):
    said = small_checkout.type(f"SHELL=sh {line}", keys='command -v subsea; ls "$GST_PLUGIN_PATH"').split()

    assert said[0] == str(small_checkout.folder / "build/tools/subsea")
    assert "libgstsubsea.so" in said


@types(line="tools/dev format")
def test_format_lays_out_c_and_python(small_checkout, line):
    if small_checkout.attempt("command -v ruff && command -v clang-format").returncode:
        pytest.skip("needs ruff and clang-format, which tools/dev lint installs")
    (small_checkout.folder / "a.c").write_text("int f(void){return 1;}\n")
    (small_checkout.folder / "a.py").write_text("a=[ 1 ]\n")

    small_checkout.type(line)

    assert (small_checkout.folder / "a.c").read_text() == "int\nf (void)\n{\n  return 1;\n}\n"
    assert (small_checkout.folder / "a.py").read_text() == "a = [1]\n"


@release
@types(line="tools/dev demo")
def test_demo_builds_and_writes_a_report(clone, line):
    clone.type(line)

    assert 'id="report-data"' in (clone.folder / "demo/report.html").read_text()
    assert clone.type("git status --porcelain") == ""


@release
@types(build="tools/dev build", install="sudo meson install -C build", link="sudo ldconfig")
def test_a_build_from_a_git_url_installs_and_works(clone, system, build, install, link):
    clone.type(build)
    system.type(install)
    system.type(link)

    check_installation(system, "/usr/local")
    assert "libsubsea.so" in system.type("/sbin/ldconfig --print-cache")


@release
@types(package="tools/dev package", install="sudo apt install ./build-package/subsea_*.deb")
def test_the_package_installs_and_works(clone, system, package, install):
    clone.type(package)
    system.type(install, keys="y\n")

    check_installation(system, "/usr")
    files = system.type("dpkg --listfiles subsea")
    for part in "libsubsea.so", "subsea/record.h", ".typelib", "man1/subsea.1.gz", "completions/subsea":
        assert part in files


@release
@types(line="tools/dev docs")
def test_docs_writes_the_reference(clone, line):
    (clone.folder / "docs/elements.md").write_text("")

    clone.type(line)

    assert clone.type("git diff docs") == ""


@release
@types(line="tools/dev release-test")
def test_release_test_runs_these_tests(clone, line):
    assert "1 passed" in clone.type(f"{line} -k test_format")


@release
@types_each("tools/dev bench")
def test_bench_prints_a_table(clone, shared, line):
    """A goal may be missed, as times are on a busy machine, but the status must then say so."""
    names_a_section = re.search(r"bench.* \w", line)
    done = clone.attempt(line if names_a_section else f"{line} detect")

    table = done.stdout[done.stdout.find("| figure") :].splitlines()
    assert len(table) > 2 and all(row.startswith("|") for row in table), done.stdout[-8000:]
    assert done.returncode == ("MISSED" in done.stdout)


@release
def test_a_project_takes_it_as_a_subproject_from_a_git_url(clone, tmp_path):
    recipe = dict(manual.FENCE.findall((ROOT / "docs/installing.md").read_text()))["meson"]
    (tmp_path / "meson.build").write_text(f"project('own', 'c')\n{recipe}")
    (tmp_path / "subprojects").mkdir()
    (tmp_path / "subprojects/subsea.wrap").write_text(f"[wrap-git]\nurl = {ROOT.as_uri()}\nrevision = HEAD\n")
    shutil.copy(ROOT / "examples/track.c", tmp_path)
    project = Shell(tmp_path)

    project.type("meson setup build && meson compile -C build")

    assert "subprojects/subsea/gst/libsubsea.so" in project.type("ldd build/track")
    project.type("build/subprojects/subsea/tools/subsea demo -o demo")
    assert (tmp_path / "demo/report.html").stat().st_size


@release
@types(line="tools/dev fuzz")
def test_fuzz_runs_a_parser(clone, line):
    assert re.search(r"^xtf: Done [1-9]\d* runs", clone.type(f"{line} --seconds 5 xtf"), re.MULTILINE)


@release
@types(line="tools/dev arm64")
def test_arm64_builds_and_passes_its_tests(clone, line):
    said = clone.type(line)

    assert re.search(r"^Ok: +[1-9]", said, re.MULTILINE) and re.search(r"^Fail: +0", said, re.MULTILINE)
    assert "AArch64" in clone.type("readelf --file-header build-arm64/tools/subsea")
