"""Models whose derivatives the AMPL library gets wrong. The one argument names the program nl_probe."""

import math
import sys
import unittest
from subprocess import CompletedProcess

from nl_text import LOG, PLUS, POWER, TIMES, Model, Row, square
from running import run_on, solution

MINUS, DIVIDE, ABS, SIN, EXP, SUM = "o1", "o3", "o15", "o41", "o44", "o54"
X, Y = "v0", "v1"
FREE = (3,)
NO_LINEAR_PART = {0: 0, 1: 0}
NOTICE = "derivatives of this model are wrong"
# (2 x - y) / 2. The second-order reader loses the derivative of a quotient that is just one of its linear terms.
QUOTIENT = [DIVIDE, MINUS, TIMES, "n2", X, Y, "n2"]
# With x itself these make eight linear terms, at which the reader's table of them grows.
FREQUENCIES = range(2, 9)

Tokens = list[str | int]


def total(*terms: Tokens) -> Tokens:
    return [SUM, len(terms), *(token for term in terms for token in term)]


def wave(k: int) -> Tokens:
    """x sin(x + k y)"""
    return [TIMES, X, SIN, PLUS, X, TIMES, f"n{k}", Y]


def power(variable: str, center: float, exponent: int) -> Tokens:
    return [POWER, MINUS, variable, f"n{center}", f"n{exponent}"]


def unconstrained(objective: Tokens, x: float, y: float) -> Model:
    return Model([FREE, FREE], objective, NO_LINEAR_PART, start={0: x, 1: y})


class WrongDerivatives(unittest.TestCase):
    def assert_values(self, values: list[float], expected: list[float], places: int) -> None:
        for value, wanted in zip(values, expected, strict=True):
            self.assertAlmostEqual(value, wanted, places)

    def solve(self, model: Model, expected: list[float], *options: str) -> CompletedProcess[str]:
        result = run_on(model.text(), *options)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assert_values(solution(result), expected, 5)
        return result

    def assert_evaluates(self, model: Model, call: str, expected: list[float]) -> None:
        defined, *values = map(float, run_on(model.text(), program=PROBE, feed=call).stdout.split())
        self.assertTrue(defined)
        self.assert_values(values[: len(expected)], expected, 9)

    def test_a_term_that_comes_again_after_many_others_keeps_its_derivatives(self) -> None:
        x, y = 0.3, 0.4
        model = unconstrained(total(*map(wave, FREQUENCIES)), x, y)
        model.rows = [Row(wave(2), NO_LINEAR_PART, FREE)]
        angle = x + 2 * y
        self.assert_evaluates(
            model, f"jacobian {x} {y}", [math.sin(angle) + x * math.cos(angle), 2 * x * math.cos(angle)]
        )
        waves = [(k, math.sin(x + k * y), math.cos(x + k * y)) for k in (*FREQUENCIES, 2)]
        hessian = [
            sum(2 * cos - x * sin for _, sin, cos in waves),
            sum(k * (cos - x * sin) for k, sin, cos in waves),
            sum(-k * k * x * sin for k, sin, _ in waves),
        ]
        self.assert_evaluates(model, f"hessian {x} {y}", hessian)

    def test_such_a_model_is_solved_with_its_hessian(self) -> None:
        # The row holds the waves constant, which leaves the distance from (1, 2) to minimize.
        waves = total(*map(wave, FREQUENCIES))
        level = sum(math.sin(1 + 2 * k) for k in FREQUENCIES)
        model = unconstrained(total(waves, power(X, 1, 2), power(Y, 2, 2)), 1.02, 1.99)
        model.rows = [Row(waves, NO_LINEAR_PART, (4, level))]
        self.assertNotIn(NOTICE, self.solve(model, [1, 2]).stdout)

    def test_a_wrong_gradient_is_replaced_before_the_solve(self) -> None:
        model = unconstrained(total(power(X, 1, 2), power(Y, 2, 2), QUOTIENT), 0, 0)
        for hessian in ("auto", "exact", "differences"):
            with self.subTest(hessian):
                log = self.solve(model, [0.5, 2.25], f"hessian={hessian}").stdout
                self.assertRegex(log.splitlines()[0], NOTICE + ".*first-order reader")

    def test_a_wrong_jacobian_is_replaced(self) -> None:
        # The point nearest to (1, 2) on the line x - y / 2 = 5 / 4.
        model = unconstrained(total(power(X, 1, 2), power(Y, 2, 2), ["n0"]), 3, 3)
        model.rows = [Row(QUOTIENT, NO_LINEAR_PART, (4, 1.25))]
        self.assertIn(NOTICE, self.solve(model, [2, 1.5]).stdout)

    def test_an_error_that_other_terms_hide_at_the_start_is_found_at_the_answer(self) -> None:
        model = unconstrained(total(power(X, 1, 4), power(Y, 2, 4), QUOTIENT), 1000, 1000)
        log = self.solve(model, [1 - 0.25 ** (1 / 3), 2.5]).stdout
        self.assertIn(NOTICE, log)
        self.assertNotIn(NOTICE, log.splitlines()[0])

    def test_differences_are_used_if_neither_reader_can_be_confirmed(self) -> None:
        # exp(y - 1e4) bends too much within the check's step. The slope in y is exp(y - 1e4) - 1 / 2.
        model = unconstrained(total(power(X, 1, 2), [EXP, MINUS, Y, "n1e4"], QUOTIENT), 0, 1e4)
        self.assertIn("using differences", self.solve(model, [0.5, 1e4 - math.log(2)]).stdout)

    def test_a_doubt_that_both_readers_share_changes_nothing(self) -> None:
        # The start is on a kink, which the check's line leaves to the side where the slope is not that at the start.
        model = unconstrained(total(power(X, 3, 2), power(Y, 2, 2), [ABS, MINUS, "n0", X]), 0, 0)
        self.assertNotIn(NOTICE, self.solve(model, [2.5, 2]).stdout)

    def test_rounding_that_differs_between_the_readers_changes_nothing(self) -> None:
        # The entropy of mixing, x log(x / (x + y)) + y log(y / (x + y)). Near y = 0 its terms cancel to 12 digits.
        terms = [[TIMES, v, LOG, v] for v in (X, Y)] + [[TIMES, "n-1", TIMES, v, LOG, PLUS, X, Y] for v in (X, Y)]
        for x in (0.1, 0.2, 0.3, 0.4, 0.5):
            with self.subTest(x):
                model = unconstrained(total(*terms), x, 1e-12)
                model.bounds = [(0, 1e-12, 0.5)] * 2
                self.assertNotIn(NOTICE, self.solve(model, [0.5, 0.5]).stdout)

    def test_a_row_that_is_just_a_variable_has_its_slope_where_the_hessian_is_undefined(self) -> None:
        model = unconstrained(square(X), 0, 0)
        model.rows = [Row([POWER, X, "n1.5"], {0: 0}, FREE), Row([Y], {1: 2}, FREE)]
        self.assert_evaluates(model, "jacobian 0 5", [0, 3])
        self.assert_evaluates(model, "rows 0 5", [0, 15])


if __name__ == "__main__":
    PROBE = sys.argv.pop(1)
    unittest.main()
