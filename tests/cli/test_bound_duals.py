"""The duals of the variables' bounds, out of a solve and into the next."""

import unittest
from dataclasses import replace

from nl_text import NEGATE, Model, Row, square
from running import InFolder

# Minimize the sum of squares with a >= 1, b <= -3, c = 5, d in [-1, 1], and the row e >= 2. The objective's rate of
# change with an active bound is twice that bound.
SQUARES = ["o54", 5, *(token for j in range(5) for token in square(f"v{j}"))]
BOXED = Model(
    bounds=[(2, 1), (1, -3), (4, 5), (0, -1, 1), (3,)],
    objective=SQUARES,
    gradient=dict.fromkeys(range(5), 0),
    rows=[Row(["n0"], {4: 1}, (2, 2))],
    linear_rows=1,
)
MIRRORED = replace(BOXED, objective=[NEGATE, *SQUARES], maximize=True)
RATES = {
    "rc": {0: 2, 1: -6, 2: 10, 3: 0, 4: 0},
    "ipopt_zL_out": {0: 2, 2: 10, 3: 0},
    "ipopt_zU_out": {1: -6, 2: 0, 3: 0},
}


def at_solution(model, sign, *suffixes):
    scaled = [(name, 4, {j: sign * rate for j, rate in rates.items()}) for name, rates in suffixes]
    return replace(model, start={0: 1, 1: -3, 2: 5, 3: 0, 4: 2}, suffixes=scaled)


class BoundDuals(InFolder):
    def test_each_bound_has_its_rate_of_change(self):
        for model, sign in ((BOXED, 1), (MIRRORED, -1)):
            for method in ("auto", "lcl"):
                self.assertEqual(self.ampl(model, f"method={method}")[1], 0)
                suffixes = self.suffixes()
                del suffixes["error_estimate"]
                self.assertEqual({k: v.keys() for k, v in suffixes.items()}, {k: v.keys() for k, v in RATES.items()})
                for name, rates in RATES.items():
                    self.assert_near(suffixes[name].values(), [sign * rate for rate in rates.values()])

    def test_they_start_a_solve_warm(self):
        ipopts = [("ipopt_zL_in", {0: 2, 2: 10}), ("ipopt_zU_in", {1: -6})]
        for model, sign in ((BOXED, 1), (MIRRORED, -1)):
            model = replace(model, rows=[], linear_rows=0, bounds=[*model.bounds[:4], (4, 2)])
            for suffixes in (ipopts, [("rc", RATES["rc"])]):
                warm = at_solution(model, sign, *suffixes)
                self.assertEqual(self.ampl(warm, "max_iter=1")[1], 0)
                self.assertEqual(self.ampl(warm, "max_iter=1", "warm_start_init_point=True")[1], 0)
                self.assertEqual(self.ampl(warm, "max_iter=1", "warm_start_init_point=no")[1], 400)
                self.assertEqual(self.ampl(at_solution(model, -sign, *suffixes), "max_iter=1")[1], 400)
            self.assertEqual(self.ampl(at_solution(model, sign), "max_iter=1")[1], 400)

    def test_one_that_is_not_finite_is_refused(self):
        model = at_solution(BOXED, 1, ("ipopt_zL_in", {0: float("inf")}))
        self.assert_refused(self.keel("m", model=model.binary()), "start is invalid")


if __name__ == "__main__":
    unittest.main()
