"""Imported functions that give only some of their derivatives. The argument is the library of imports.cpp."""

import math
import re
import sys
import unittest
from pathlib import Path

from nl_text import Model, Row
from running import InFolder

LIBRARY = str(Path(sys.argv.pop(1)).resolve())
# With f = exp(x) + x y + y^2, the gradient at (1, 2) is (e + 2, 5), and f is convex for x >= 0.
SLOPES = {0: -math.e - 2, 1: -5}
LEAST = Model([(2, 0), (3,)], ["n7"], SLOPES, {0: 3, 1: 0})
# That point also minimizes the same linear function where f is at most its value there. The dual is -1.
ON_LEVEL = Model([(2, 0), (3,)], ["n0"], SLOPES, {0: 1.5, 1: 1}, [Row(["n7"], {0: 0, 1: 0}, (1, math.e + 6))])


def calling(name, model):
    """The model, with the function in the place of the constant 7."""
    lines = model.text().replace(b"n7.0\n", b"f0 2\nv0\nv1\n").split(b"\n")
    lines[5] = b" 0 1 0 1"
    return b"\n".join([*lines[:10], f"F0 0 2 {name}".encode(), *lines[10:]])


class ImportedFunctions(InFolder):
    def log_of_solve(self, name, model, expected):
        result = self.keel("m", "-AMPL", model=calling(name, model), AMPLFUNC=LIBRARY)
        self.assertEqual(result.returncode, 0, result.stderr)
        numbers, code = self.solution(len(expected))
        self.assertLess(code, 200, result.stdout)
        self.assert_near(numbers, expected)
        return result.stdout

    def test_without_second_derivatives_newton_steps_are_as_good(self):
        for model, expected in ((LEAST, [1, 2]), (ON_LEVEL, [-1, 1, 2])):
            exact = self.log_of_solve("whole", model, expected)
            self.assertNotIn("imported", exact)
            for name in ("says_first", "only_first"):
                log = self.log_of_solve(name, model, expected)
                self.assertIn(f"{name} gives no second derivatives", log)
                self.assertIn(re.search(r"Iterations: +\d+ ", exact)[0], log)

    def test_without_derivatives_they_are_not_taken_for_zero(self):
        for model, expected in ((LEAST, [1, 2]), (ON_LEVEL, [-1, 1, 2])):
            for name in ("says_values", "only_values"):
                self.assertIn(f"{name} gives no derivatives", self.log_of_solve(name, model, expected))


if __name__ == "__main__":
    unittest.main()
