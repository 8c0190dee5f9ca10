"""Installs the build into a scratch folder, and uses it from there."""

import os

from product import BUILD, run


class Installation:
    """The build, installed into a scratch folder. Nothing tells its programs where the plugin is."""

    def __init__(self, folder):
        run("meson", "install", "-C", BUILD, "--no-rebuild", "--quiet", "--destdir", folder)
        package = next(folder.rglob("subsea.pc"))
        package.write_text(package.read_text().replace("prefix=/", f"prefix={folder}/", 1))

        self.folder = folder
        self.libraries = package.parents[1]
        self.program = next(folder.rglob("bin/subsea"))
        self.is_sanitized = "libasan" in run("ldd", self.program).stdout
        self.env = {
            "PKG_CONFIG_PATH": str(package.parent),
            "LD_LIBRARY_PATH": str(self.libraries),
            "GI_TYPELIB_PATH": str(self.libraries / "girepository-1.0"),
            "GST_REGISTRY": str(folder / "registry.bin"),
            "GST_PLUGIN_PATH": "",
            "GST_PLUGIN_SYSTEM_PATH": str(folder / "stock"),
        }

        # Of GStreamer's own plugins only the core is needed, and looking through the others takes seconds.
        stock = run("pkg-config", "--variable=pluginsdir", "gstreamer-1.0").stdout.strip()
        (folder / "stock").mkdir()
        os.symlink(f"{stock}/libgstcoreelements.so", folder / "stock/libgstcoreelements.so")

    def compile(self, source, output, *options):
        flags = run("pkg-config", "--cflags", "--libs", "subsea", env=self.env).stdout.split()
        sanitizers = ["-fsanitize=address,undefined"] * self.is_sanitized
        run("cc", "-Wall", "-Werror", *sanitizers, *options, source, *flags, "-o", output)

    def python(self, *arguments, **options):
        env = dict(self.env)
        if self.is_sanitized:
            env["LD_PRELOAD"] = run("cc", "-print-file-name=libasan.so").stdout.strip() + " libstdc++.so.6"
            env["ASAN_OPTIONS"] = "exitcode=99:detect_leaks=0"
        return run("/usr/bin/python3", *arguments, env=env, **options)

    def play(self, description, *arguments, **env):
        (self.folder / "own.pipeline").write_text(description)
        env = self.env | {"LD_LIBRARY_PATH": ""} | env
        return run(self.program, "run", "own.pipeline", *arguments, env=env, cwd=self.folder)
