"""Ipopt's option names in the executable."""

import os
import re
import unittest
from dataclasses import replace
from pathlib import Path

from nl_text import PLUS, Model, Row, square
from running import InFolder

# Minimize 3x + 4y on the disc x^2 + y^2 <= 1, which gives -(0.6, 0.8).
DISC = Model(
    [(3,), (3,)], ["n0"], {0: 3, 1: 4}, {0: 2}, [Row([PLUS, *square("v0"), *square("v1")], {0: 0, 1: 0}, (1, 1))]
)
# Newton's method gains only a third of the way to the minimum of x^4 at each step, so every tolerance shows.
QUARTIC = Model([(0, -5, 9)], ["o5", "v0", "n4"], {0: 0}, {0: 1})
LINE = Model([(0, -1000, 2000)], ["n0"], {0: 1})


class IpoptOptions(InFolder):
    def log(self, model, *options):
        """All that is printed, but for the time."""
        result = self.keel("m", *options, model=model)
        self.assertEqual(result.stderr, "")
        return re.sub(r"in \S+ seconds", "", result.stdout)

    def assert_means(self, model, ipopts, keels):
        translated = self.log(model, *ipopts.split())
        self.assertEqual(translated, self.log(model, *keels.split()), ipopts)
        self.assertEqual(translated == self.log(model), keels == "", ipopts)

    def test_options_with_a_twin(self):
        for ipopts, keels in {
            "max_iter=2": "max_iterations=2",
            "MAXIT=2": "max_iterations=2",
            "print_level=0": "verbosity=0",
            "print_level=3": "verbosity=1",
            "outlev=0 print_level=12": "",
            "mu_init=1d-3": "interior_initial_barrier=1e-3",
            "mu_strategy=monotone": "interior_barrier_rule=monotone",
            "hessian_approximation=limited-memory": "hessian=quasi-newton",
            "hessian=quasi-newton hessian_approximation=exact": "",
            "hessian=quasi-newton limited_memory_max_history=1": "hessian=quasi-newton quasi_newton_memory=1",
            "derivative_test=second-order": "check_derivatives=yes",
        }.items():
            self.assert_means(DISC, ipopts, keels)
        self.assert_means(replace(LINE, start={0: 2000}), "bound_push=0.9", "interior_bound_push=0.5")

    def test_the_lower_time_limit_counts(self):
        for options in ("max_cpu_time=1e-300 max_wall_time=1e20", "max_wall_time=1e-300 max_cpu_time=1e6"):
            self.assertEqual(self.ampl(DISC, *options.split())[1], 401)

    def test_tolerances_loosen_no_more_than_in_ipopt(self):
        for ipopts, keels in {
            "tol=1e-12": "tolerance=1e-12",
            "tol=1e-5": "tolerance=1e-5",
            "tol=10": "tolerance=1e-4",
            "tol=1 constr_viol_tol=1 compl_inf_tol=1 dual_inf_tol=1e9": "tolerance=1e-4",
            "constr_viol_tol=1e-6 tol=1e-3": "tolerance=1e-6",
            "tol=1e-3 compl_inf_tol=1e-6": "tolerance=1e-6",
            "dual_inf_tol=1e-11": "tolerance=1e-11",
            "constr_viol_tol=1 compl_inf_tol=1 acceptable_tol=1e20": "",
            "tol=1e-12 tolerance=1e-5": "tolerance=1e-5",
            "tolerance=1e-5 tol=1e-12": "tolerance=1e-12",
        }.items():
            self.assert_means(QUARTIC, ipopts, keels)

    def test_solved_keeps_the_limit_on_rows_in_their_own_units(self):
        # No double has this square, and the nearest ones miss it by more than 1e-4.
        size = 2e12
        model = Model([(3,)], ["n0"], {}, {0: 300}, [Row(square("v0"), {0: 0}, (4, size))])
        for options, wanted in (
            ([], 0),
            (["tol=1e-8"], 100),
            (["tol=1e-8", "constr_viol_tol=1e-2"], 0),
            (["tol=1e-8", "acceptable_constr_viol_tol=1e-4"], 500),
        ):
            (_, x), code = self.ampl(model, "method=interior", *options)
            self.assertEqual((1e-4 < abs(x * x - size) < 1e-2, code), (True, wanted), options)

    def test_no_scaling_method_makes_a_small_slope_pass(self):
        # (y - 1)^2 - 1e-8 x is least at the upper bound of x.
        model = Model([(3,), (0, 0, 1e9)], square("o1", "v0", "n1"), {0: 0, 1: -1e-8})
        for option in ("nlp_scaling_method=none", "obj_scaling_factor=1e-12", "acceptable_tol=1"):
            (_, x), code = self.ampl(model, option)
            self.assertEqual((round(x / 1e9, 6), code), (1, 0))

    def test_only_user_scaling_takes_the_factors(self):
        scaled = replace(DISC, suffixes=[("scaling_factor", 4, {0: 1e-3})])
        self.assertNotEqual(self.log(scaled), self.log(DISC))
        self.assertEqual(self.log(scaled, "nlp_scaling_method=user-scaling"), self.log(scaled))
        self.assertEqual(self.log(scaled, "nlp_scaling_method=gradient-based"), self.log(DISC))

    def test_a_negative_objective_factor_turns_the_sense(self):
        negative = replace(DISC, suffixes=[("scaling_factor", 6, {0: -2})])
        for model, options, sign in (
            (DISC, ["obj_scaling_factor=-1e-3"], 1),
            (replace(DISC, maximize=True), ["obj_scaling_factor=-1"], -1),
            (negative, [], -1),
            (negative, ["nlp_scaling_method=user-scaling"], 1),
            (negative, ["nlp_scaling_method=user-scaling", "obj_scaling_factor=-1"], -1),
        ):
            numbers, code = self.ampl(model, *options)
            self.assertEqual(code, 0)
            self.assert_near(numbers, [2.5 * sign, 0.6 * sign, 0.8 * sign])

    def test_which_bounds_are_infinite(self):
        self.assertEqual(self.ampl(LINE, "nlp_lower_bound_inf=-1000")[1], 300)
        self.assertEqual(self.ampl(replace(LINE, maximize=True), "nlp_upper_bound_inf=2000")[1], 300)
        self.assert_near(self.ampl(LINE, "nlp_lower_bound_inf=-1001", "nlp_upper_bound_inf=1")[0], [-1000])
        self.assert_near(self.ampl(replace(LINE, bounds=[(4, -7)]), "nlp_lower_bound_inf=-1")[0], [-7])
        huge = replace(LINE, bounds=[(0, 0, 1e25)])
        self.assert_refused(self.keel("m", "nlp_upper_bound_inf=1e30", model=huge), "1e+25 is finite")

    def test_options_without_effect_get_one_line(self):
        options = ["linear_solver=ma27", "resto.tol=1", "ma57_pivtol=1e-3", "linear_solver=mumps"]
        first, rest = self.log(DISC, *options).split("\n", 1)
        self.assertEqual(first.split(": "), ["These options of Ipopt have no effect in Keel", " ".join(options[1:])])
        self.assertEqual(rest, self.log(DISC))
        self.assertNotIn("no effect", self.log(DISC, "linear_solver=sparse"))

    def test_mistakes_are_refused_by_the_name_that_was_given(self):
        for option, mention in {
            "max_itr=5": 'did you mean "max_iter"',
            "bound_relax_factr=0": 'did you mean "bound_relax_factor"',
            "resto.nothing=1": "unknown option",
            "linear_solver=mumsp": 'not "mumsp"',
            "tol=0": "tol takes a number above 0",
            "tol=nan": "tol takes a number",
            "tol=1,5": "decimal point",
            "max_iter=2.5": "max_iter takes an integer",
            "mu_strategy=adaptiv": 'did you mean "adaptive"',
            "mu_target=0.1": "central path",
            "obj_scaling_factor=0": "other than 0",
            "output_file=absent/log": "cannot write absent/log",
        }.items():
            self.assert_refused(self.keel("m", option, model=DISC), mention)

    def test_options_files(self):
        path = self.folder / "ipopt.opt"
        path.write_text('max_iter 1 linear_solver ma57  # two\nmax_iter 99\noutput_file "a #1"\nmethod = interior\n')
        self.assertEqual(self.ampl(DISC)[1], 0)
        self.assertEqual(self.ampl(DISC, "options_file=ipopt.opt")[1], 400)
        self.assertIn("line 2: option max_iter has another value on line 1, which is kept", self.result.stdout)
        self.assertEqual((self.folder / "a #1").read_text(), self.result.stdout)
        self.assertEqual(self.ampl(DISC, "options_file=ipopt.opt", "max_iter=99")[1], 0)
        self.assertEqual(self.ampl(DISC, "option_file_name=ipopt.opt", "max_iter=99")[1], 400)
        self.assertIn("no options file absent", self.log(DISC, "option_file_name=absent"))
        self.assert_refused(self.keel("m", "options_file=absent"), "absent")
        for contents, mention in {
            "\ntolerance 1e-6\nTolerance 0.000001\ntolerance 1e-7": "tolerance has another value on line 2",
            "tol 1e-6\nmax_itr 3": 'line 2: unknown option "max_itr"',
            "tol 1 e-6": 'line 1: option "e-6" has no value',
            "output_file 'log": "line 1: a quote is not closed",
        }.items():
            path.write_text(contents)
            self.assert_refused(self.keel("m", "options_file=ipopt.opt"), mention)

    def test_the_output_file_has_its_own_level(self):
        printed = self.log(DISC, "output_file=log", "print_level=3")
        self.assertEqual(printed, self.log(DISC, "verbosity=1"))
        self.assertIn("newton", (self.folder / "log").read_text())
        self.assertEqual(self.log(DISC, "output_file=log", "file_print_level=3"), self.log(DISC))
        self.log(DISC, "output_file=log", "file_print_level=3", "file_append=yes")
        self.assertRegex((self.folder / "log").read_text(), r"(?s)^(Keel[^\n]*\nStatus.*){2}$")

    def test_under_the_name_ipopt_it_reads_what_ipopt_reads(self):
        link = self.folder / "ipopt"
        link.symlink_to(os.environ["KEEL"])
        self.assertEqual(self.ampl(DISC, ipopt_options="max_iter=1")[1], 0)
        self.assertEqual(self.ampl(DISC, program=link, ipopt_options="max_iter=1")[1], 400)
        self.assertEqual(self.ampl(replace(LINE, bounds=[(2, -1e19)]), program=link)[1], 300)
        (self.folder / "ipopt.opt").write_text("max_iter 1\n")
        self.assertEqual(self.ampl(DISC, program=link)[1], 400)
        self.assertEqual(self.ampl(DISC, 'option_file_name=""', program=link)[1], 0)

    def test_the_manual_has_the_table(self):
        page = Path(__file__).resolve().parents[2] / "docs" / "migrating.md"
        self.assertIn(f"\n{self.keel('--ipopt-options').stdout}\n", page.read_text())


if __name__ == "__main__":
    unittest.main()
