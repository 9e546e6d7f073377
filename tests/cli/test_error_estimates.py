"""The error estimates in a .sol file."""

import math
import re
import unittest
from dataclasses import replace

from nl_text import PLUS, Model, Row, square
from running import InFolder

# Minimize a^2 + b^2 with the row a^2 = 2, from a > 0, and with b fixed at 5.
ROOT = Model(
    bounds=[(3,), (4, 5)],
    objective=[PLUS, *square("v0"), *square("v1")],
    gradient={0: 0, 1: 0},
    start={0: 3},
    rows=[Row(square("v0"), {0: 0}, (4, 2))],
)
ANSWER = [math.sqrt(2), 5]


class ErrorEstimates(InFolder):
    def figure(self):
        found = re.search(r"; error estimate (\S+)$", (self.folder / "m.sol").read_text(), re.MULTILINE)
        return float(found[1]) if found else None

    def test_a_solution_has_one_for_each_variable(self):
        stale = replace(ROOT, suffixes=[("error_estimate", 4, {0: 7, 1: 7})])
        for model in (ROOT, stale):
            (_, *x), code = self.ampl(model)
            estimates = self.suffixes()["error_estimate"]
            self.assertEqual((code, list(estimates)), (0, [0, 1]))
            for j, answer in enumerate(ANSWER):
                self.assertLessEqual(abs(x[j] - answer), 10 * estimates[j] + 4 * math.ulp(answer))
                self.assertLess(estimates[j], 1e-7)
            self.assertLess(self.figure(), 1e-7)

    def test_other_endings_have_none(self):
        stale = replace(ROOT, suffixes=[("error_estimate", 4, {0: 7, 1: 7})])
        crossed = replace(ROOT, bounds=[(0, 1, -1), (4, 5)])
        for model, expected in ((ROOT, 400), (stale, 400), (crossed, 200)):
            self.assertEqual(self.ampl(model, "max_iterations=0")[1], expected)
            self.assertNotIn("error_estimate", self.suffixes())
            self.assertIsNone(self.figure())


if __name__ == "__main__":
    unittest.main()
