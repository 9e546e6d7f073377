"""The suffix scaling_factor. The one argument names show_sizes, the executable that prints what the library gets."""

import math
import sys
import unittest
from dataclasses import replace

from nl_text import PLUS, Model, Row, square
from running import run_on, solution

SHOW_SIZES = sys.argv.pop(1)
VARIABLES, ROWS, OBJECTIVES, REAL = 0, 1, 2, 4
FREE = (3,)

# The least |x|^2 with x + y = 2 and z >= 3 is at (1, 1, 3).
PROGRAM = Model(
    [FREE] * 3,
    [PLUS, *square("v0"), PLUS, *square("v1"), *square("v2")],
    {0: 0, 1: 0, 2: 0},
    rows=[Row(["n0"], {0: 1, 1: 1}, (4, 2)), Row(["n0"], {2: 1}, (2, 3))],
    linear_rows=2,
)
# Row k is x[j] - j - 1, and complements x[j] >= 0, for j = 2, 0, 1. So x = (1, 2, 3).
COMPLEMENTARY = Model([(2, 0)] * 3, ["n0"], {}, rows=[Row([f"n{-j - 1}"], {j: 1}, (5, 1, j + 1)) for j in (2, 0, 1)])


def scaled(model: Model, factors: dict[int, dict[int, float]]) -> Model:
    return replace(model, suffixes=[("scaling_factor", kind, values) for kind, values in factors.items()])


class ScalingFactors(unittest.TestCase):
    def assert_sizes(self, model: Model, expected: dict[str, list[float]], x: list[float]) -> None:
        for contents in (model.text(), model.binary()):
            result = run_on(contents, program=SHOW_SIZES)
            self.assertEqual(result.returncode, 0, result.stderr)
            lines = [line.split() for line in result.stdout.splitlines() if line.startswith("sizes ")]
            self.assertEqual({line[1]: [float(word) for word in line[2:]] for line in lines}, expected)
            for found, wanted in zip(solution(result), x, strict=True):
                self.assertAlmostEqual(found, wanted, delta=1e-6)

    def test_a_size_is_the_reciprocal_of_a_factor(self) -> None:
        factors = {
            VARIABLES | REAL: {0: 0.5, 1: 2, 2: 0.25},
            ROWS | REAL: {0: 4, 1: 0.5},
            OBJECTIVES | REAL: {0: 0.125},
        }
        expected = {"variables": [2, 0.5, 4], "rows": [0.25, 2], "objective": [8]}
        self.assert_sizes(scaled(PROGRAM, factors), expected, [1, 1, 3])

    def test_factors_may_be_missing_zero_negative_or_integers(self) -> None:
        self.assert_sizes(PROGRAM, {"variables": [0, 0, 0], "rows": [0, 0], "objective": [0]}, [1, 1, 3])
        factors = {VARIABLES | REAL: {1: 0, 2: -0.25}, ROWS: {1: 2}, OBJECTIVES: {0: -1}}
        expected = {"variables": [0, 0, 4], "rows": [0, 0.5], "objective": [1]}
        self.assert_sizes(scaled(PROGRAM, factors), expected, [1, 1, 3])

    def test_a_complementarity_problem_takes_those_of_its_variables(self) -> None:
        factors = {VARIABLES | REAL: {0: 1, 1: 0.5, 2: 0.25}, ROWS | REAL: {0: 8}, OBJECTIVES | REAL: {0: 16}}
        self.assert_sizes(scaled(COMPLEMENTARY, factors), {"variables": [1, 2, 4]}, [1, 2, 3])

    def test_a_factor_that_gives_no_size_is_refused_by_name(self) -> None:
        places = ((VARIABLES, 2, "_svar[3]"), (ROWS, 1, "_scon[2]"), (OBJECTIVES, 0, "the objective"))
        faults = ((math.inf, "not finite"), (-math.inf, "not finite"), (math.nan, "not finite"), (1e-310, "too small"))
        for kind, index, name in places:
            for factor, why in faults:
                model = scaled(PROGRAM, {kind | REAL: {index: factor}})
                for contents in (model.text(), model.binary()):
                    result = run_on(contents)
                    self.assertEqual(result.returncode, 2)
                    self.assertIn(f"the scaling_factor of {name} is {why}", result.stderr)

    def test_ordered_sets_are_still_refused_beside_factors(self) -> None:
        model = replace(PROGRAM, suffixes=[("scaling_factor", REAL, {0: 2}), ("sosno", VARIABLES, {0: 1})])
        self.assertIn("special ordered sets", run_on(model.text()).stderr)


if __name__ == "__main__":
    unittest.main()
