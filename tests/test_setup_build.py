"""scripts/setup-build finds what was installed after the first configuration, and keeps the rest."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parent.parent / "scripts" / "setup-build"
PROJECT = """
project('late', 'c')
meson.get_compiler('c').has_header('late.h', args: '-I' + meson.current_source_dir(), required: get_option('werror'))
static_library('early', 'early.c')
"""


class LateHeader(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.root = Path(folder.name)
        (self.root / "meson.build").write_text(PROJECT)
        (self.root / "early.c").write_text("int early;\n")
        self.list_packages("gcc")

    def list_packages(self, names):
        query = self.root / "dpkg-query"
        query.write_text(f"#!/bin/sh\necho {names}\n")
        query.chmod(0o755)

    def install_header(self):
        (self.root / "late.h").write_text("")
        self.list_packages("gcc late")

    def succeeds(self, *command):
        environment = {**os.environ, "PATH": f"{self.root}{os.pathsep}{os.environ['PATH']}"}
        return subprocess.run(command, cwd=self.root, env=environment, check=False).returncode == 0

    def test_options_and_objects_are_kept(self):
        self.assertTrue(self.succeeds(SCRIPT, "build", "-Dprefix=/opt/late"))
        self.assertTrue(self.succeeds("ninja", "-C", "build"))
        self.install_header()
        self.assertTrue(self.succeeds(SCRIPT, "build", "-Dwerror=true"))
        options = json.loads((self.root / "build/meson-info/intro-buildoptions.json").read_text())
        self.assertEqual([option["value"] for option in options if option["name"] == "prefix"], ["/opt/late"])
        self.assertTrue((self.root / "build/libearly.a").exists())

    def test_after_a_failed_first_configuration(self):
        self.assertFalse(self.succeeds(SCRIPT, "build", "-Dwerror=true"))
        self.install_header()
        self.assertTrue(self.succeeds(SCRIPT, "build", "-Dwerror=true"))

    def test_after_a_failed_later_configuration(self):
        self.assertTrue(self.succeeds(SCRIPT, "build"))
        self.list_packages("gcc other")
        self.assertFalse(self.succeeds(SCRIPT, "build", "-Dwerror=true"))
        self.install_header()
        self.assertTrue(self.succeeds(SCRIPT, "build", "-Dwerror=true"))

    def test_a_folder_that_meson_alone_set_up(self):
        self.assertTrue(self.succeeds("meson", "setup", "build"))
        self.install_header()
        self.assertTrue(self.succeeds(SCRIPT, "build", "-Dwerror=true"))


if __name__ == "__main__":
    unittest.main()
