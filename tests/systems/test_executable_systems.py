"""Systems and complementarity problems through the keel executable. KEEL names it."""

import os
import subprocess
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from nl_text import PLUS, Model, Row, square

FREE = (3,)
LOWER, UPPER, BOTH = 1, 2, 3  # Which of its variable's bounds a complementarity row says are finite.


def model(bounds, rows, start=None):
    return Model(bounds=bounds, objective=["n0"], gradient={}, rows=rows, start=start or {})


def complement(constant, coefficients, variable, sides=LOWER):
    return Row([f"n{constant}"], dict(enumerate(coefficients)), (5, sides, variable + 1))


MATRIX = [(0, 0, -1, -1), (0, 0, 1, -2), (1, -1, 2, -2), (1, 2, -2, 4)]
BOX = model([(0, 0, 10)] * 4, [complement(q, MATRIX[i], i, BOTH) for i, q in enumerate((2, 2, -2, -6))])
# x^2 + y - 6 complements x >= 0, and y - x = 0 goes with the free y.
MIXED = model(
    [(2, 0), FREE], [Row([PLUS, *square("v0"), "n-6"], {0: 0, 1: 1}, (5, LOWER, 1)), Row(["n0"], {0: -1, 1: 1}, (4, 0))]
)
CIRCLE = Row([PLUS, *square("v0"), *square("v1")], {0: 0, 1: 0}, (4, 25))


class Systems(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def keel(self, problem, *arguments):
        (self.folder / "m.nl").write_bytes(problem.text())
        command = [os.environ["KEEL"], "m", *arguments]
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=60, check=False)

    def assert_ends_at(self, problem, expected, *options, code=0):
        self.assertEqual(self.keel(problem, "-AMPL", *options).returncode, 0)
        *values, last = (self.folder / "m.sol").read_text().split("\nsuffix ")[0].splitlines()[-len(expected) - 1 :]
        self.assertEqual(int(last.split()[-1]), code)
        for value, wanted in zip(values, expected, strict=True):
            self.assertAlmostEqual(float(value), wanted, delta=1e-6)

    def assert_refused(self, problem, mention, *options):
        result = self.keel(problem, *options)
        self.assertNotEqual(result.returncode, 0)
        self.assertIn(mention, result.stdout + result.stderr)

    def test_complementarity_in_a_box_with_rows_in_any_order(self):
        for rows in (BOX.rows, BOX.rows[::-1]):
            self.assert_ends_at(replace(BOX, rows=rows), [2.8, 0, 0.8, 1.2])

    def test_equalities_go_with_the_free_variables(self):
        self.assert_ends_at(MIXED, [2, 2])
        self.assert_ends_at(replace(MIXED, rows=[MIXED.rows[0], replace(MIXED.rows[1], bound=(4, 4))]), [1, 5])

    def test_one_sided_complementarity_keeps_its_constant(self):
        self.assert_ends_at(model([(2, 1)], [complement(-3, [1], 0)]), [3])
        self.assert_ends_at(model([(2, 1)], [complement(3, [1], 0)]), [1])
        self.assert_ends_at(model([(1, 1)], [complement(-3, [1], 0, UPPER)]), [1])
        self.assert_ends_at(model([(1, 1)], [complement(3, [1], 0, UPPER)]), [-3])

    def test_duals_in_the_file_do_no_harm(self):
        self.assert_ends_at(replace(MIXED, duals={0: 1, 1: 2}), [2, 2])

    def test_a_person_gets_the_answer(self):
        result = self.keel(BOX)
        self.assertEqual(result.returncode, 0)
        self.assertIn("lm-affine", result.stdout)

    def test_a_square_complementarity_problem_is_no_program(self):
        self.assert_refused(BOX, "auto, lm-affine", "method=interior")

    def test_complementarity_with_an_objective(self):
        # y - 1 complements x in [0, 2], so the least of y - 2 x is where x is 2, and y as low as its bound allows.
        pair = complement(-1, [0, 1], 0, BOTH)
        self.assert_ends_at(replace(model([(0, 0, 2), (2, -3)], [pair]), gradient={0: -2, 1: 1}), [2, -3])

    def test_complementarity_that_is_not_square(self):
        self.assert_ends_at(replace(MIXED, bounds=[(2, 0), (2, 0)]), [2, 2])
        self.assert_ends_at(replace(MIXED, rows=[*MIXED.rows, Row(["n0"], {0: 1, 1: 1}, (2, 1))]), [2, 2])
        self.assert_ends_at(model([(2, 0)], [complement(-3, [1], 0), complement(-6, [2], 0)]), [3])

    def test_lm_projected_takes_equalities_and_bounds(self):
        line = Row(["n0"], {0: 1, 1: -1}, (4, 1))
        self.assert_ends_at(model([(2, 0), (2, 0)], [CIRCLE, line], {0: -9, 1: 1}), [4, 3], "method=lm-projected")

    def test_lm_projected_ends_at_the_least_residual(self):
        self.assert_ends_at(model([(0, 0, 1), (0, 0, 2)], [CIRCLE]), [1, 2], "method=lm-projected", code=200)

    def test_lm_projected_refuses_objectives_and_inequalities(self):
        circle = model([FREE, FREE], [CIRCLE])
        for problem in (replace(circle, gradient={0: 1}), replace(circle, rows=[replace(CIRCLE, bound=(1, 25))])):
            self.assert_refused(problem, "equalities and bounds with no objective", "method=lm-projected")


if __name__ == "__main__":
    unittest.main()
