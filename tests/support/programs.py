"""Builds a benchmark's own C program against the libraries of nav/, since a release is built without its tests."""

import json

from product import BUILD, ROOT, run

PACKAGES = ["gio-unix-2.0", "json-glib-1.0", "proj", "fftw3f", "libtiff-4", "libdeflate", "libisal", "libpng"]


def build_program(scratch, *sources):
    """Returns a function that runs it, and gives the line of JSON that it prints for each result."""
    paths = [ROOT / "tests" / source for source in sources]
    program = scratch / paths[0].stem
    folders = sorted({header.parent for header in (ROOT / "nav").rglob("*.h")} | {path.parent for path in paths})
    folders.append(ROOT / "tests/support")
    libraries = run("pkg-config", "--cflags", "--libs", *PACKAGES).stdout.split()
    run(
        *["cc", "-O2", "-o", program, *paths, f"-I{ROOT}/nav/include", *[f"-iquote{folder}" for folder in folders]],
        *["-Wl,--start-group", *sorted((BUILD / "nav").rglob("*.a")), "-Wl,--end-group"],
        *["-lcamd", "-lgeotiff", "-ljpeg", "-lvl", "-lm", *libraries],
    )
    return lambda *arguments: [json.loads(line) for line in run(program, *arguments).stdout.splitlines()]
