"""Runs a program on a model. KEEL names the executable."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from nl_text import Model


def run_on(contents, *arguments, program=None, feed=None):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "m.nl"
        path.write_bytes(contents)
        command = [program or os.environ["KEEL"], path, *arguments]
        return subprocess.run(
            command, input=feed, capture_output=True, text=True, errors="replace", timeout=60, check=False
        )


def solution(result):
    """The variables' values in the printed answer."""
    return [float(line.split()[1]) for line in result.stdout.splitlines() if line.startswith("_svar[")]


class InFolder(unittest.TestCase):
    """Runs the executable in a folder of its own, on the model m.nl."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def keel(self, *arguments, model=None, options="", program=None, **variables):
        if model is not None:
            (self.folder / "m.nl").write_bytes(model.text() if isinstance(model, Model) else model)
        environment = os.environ | {"keel_options": options} | variables
        return subprocess.run(
            [program or os.environ["KEEL"], *arguments],
            cwd=self.folder,
            env=environment,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=60,
            check=False,
        )

    def solution(self, count):
        """The duals and values in m.sol, and its solve_result_num."""
        *numbers, last = (self.folder / "m.sol").read_text().split("\nsuffix ")[0].splitlines()[-count - 1 :]
        return [float(number) for number in numbers], int(last.split()[-1])

    def suffixes(self):
        """The suffixes in m.sol, each with its values by index."""
        tables = [table.splitlines() for table in (self.folder / "m.sol").read_text().split("\nsuffix ")[1:]]
        return {name: {int(k): float(value) for k, value in map(str.split, lines)} for _, name, *lines in tables}

    def ampl(self, model, *arguments, **settings):
        self.result = self.keel("m", "-AMPL", *arguments, model=model, **settings)
        self.assertEqual(self.result.returncode, 0, self.result.stderr)
        return self.solution(len(model.rows) + len(model.bounds))

    def assert_near(self, actual, expected):
        for a, e in zip(actual, expected, strict=True):
            self.assertAlmostEqual(a, e, delta=1e-6)

    def assert_refused(self, result, mention):
        self.assertEqual(result.returncode, 2)
        self.assertIn(mention, result.stderr)
