"""Pyomo models through the executable, as scripts for Ipopt state them. scripts/test-pyomo runs this."""

import os
import runpy
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import pyomo.environ as pyo
from pyomo.common import Executable
from pyomo.mpec import Complementarity, complements
from pyomo.opt import TerminationCondition

KEEL = Path(os.environ["KEEL"]).resolve()


def boxed(sense=pyo.minimize):
    """The sum of squares with a >= 1, b <= -3 and the row c^2 >= 4. Its rates of change are 2, -6 and 1."""
    model = pyo.ConcreteModel()
    model.a = pyo.Var(bounds=(1, 9), initialize=5)
    model.b = pyo.Var(bounds=(None, -3), initialize=-7)
    model.c = pyo.Var(initialize=4)
    model.cost = pyo.Objective(expr=int(sense) * (model.a**2 + model.b**2 + model.c**2), sense=sense)
    model.row = pyo.Constraint(expr=model.c**2 >= 4)
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    for name in ("rc", "ipopt_zL_out", "ipopt_zU_out"):
        model.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    return model


class Pyomo(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "ipopt").symlink_to(KEEL)
        self.enterContext(mock.patch.dict(os.environ, PATH=f"{self.folder}:{KEEL.parent}:{os.environ['PATH']}"))
        Executable("ipopt").rehash()

    def ending(self, model, solver=None, **options):
        solver = solver or pyo.SolverFactory("ipopt", executable=str(KEEL))
        result = solver.solve(model, options=options, load_solutions=False, logfile=str(self.folder / "log"))
        if pyo.check_optimal_termination(result):
            model.solutions.load_from(result)
        return result.solver.termination_condition

    def solve(self, model, solver=None, **options):
        self.assertEqual(self.ending(model, solver, **options), TerminationCondition.optimal)
        return (self.folder / "log").read_text()

    def assert_near(self, actual, expected):
        for a, e in zip(actual, expected, strict=True):
            self.assertAlmostEqual(pyo.value(a), e, delta=1e-6)

    def test_duals_and_bound_duals(self):
        for sense in (pyo.minimize, pyo.maximize):
            for solver in (None, pyo.SolverFactory("asl:keel")):
                m, s = boxed(sense), int(sense)
                self.solve(m, solver)
                self.assert_near([m.a, m.b, m.c, m.dual[m.row]], [1, -3, 2, s])
                self.assert_near([m.rc[m.a], m.rc[m.b], m.rc[m.c]], [2 * s, -6 * s, 0])
                self.assert_near([m.ipopt_zL_out[m.a], m.ipopt_zU_out[m.a], m.ipopt_zU_out[m.b]], [2 * s, 0, -6 * s])

    def test_error_estimates(self):
        m = boxed()
        m.error_estimate = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        self.solve(m)
        for variable, answer in ((m.a, 1), (m.b, -3), (m.c, 2)):
            self.assertLessEqual(abs(variable.value - answer), 10 * m.error_estimate[variable] + 2e-15)
            self.assertLess(m.error_estimate[variable], 1e-7)

    def test_a_warm_start(self):
        m = boxed()
        self.solve(m)
        for side in "LU":
            m.add_component(f"ipopt_z{side}_in", pyo.Suffix(direction=pyo.Suffix.EXPORT))
            m.component(f"ipopt_z{side}_in").update(m.component(f"ipopt_z{side}_out"))
        usual = {"warm_start_bound_push": 1e-6, "warm_start_mult_bound_push": 1e-6, "max_iter": 1}
        self.assertEqual(self.ending(m, warm_start_init_point=False, **usual), TerminationCondition.maxIterations)
        self.solve(m, warm_start_init_point=True, **usual)
        self.assert_near([m.a, m.b, m.c], [1, -3, 2])

    def test_scaling_factors_leave_the_answer_in_its_units(self):
        m = pyo.ConcreteModel()
        m.p = pyo.Var(bounds=(0, None), initialize=1e5)
        m.v = pyo.Var(bounds=(0, None), initialize=1e-6)
        m.cost = pyo.Objective(expr=(m.p / 1e5 - 2) ** 2 + (m.v * 1e6 - 2) ** 2)
        m.state = pyo.Constraint(expr=m.p * m.v == 0.9)
        m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        m.scaling_factor = pyo.Suffix(direction=pyo.Suffix.EXPORT)
        for part, factor in ((m.p, 1e-5), (m.v, 1e6), (m.state, 10)):
            m.scaling_factor[part] = factor
        self.solve(m, nlp_scaling_method="user-scaling")
        # With the right side r the value is 2 (sqrt(10 r) - 2)^2.
        self.assert_near([m.p / 1e5, m.v * 1e6, m.dual[m.state]], [3, 3, 20 / 3])
        m.scaling_factor[m.cost] = -1
        m.cost.expr = -m.cost.expr
        self.solve(m, nlp_scaling_method="user-scaling")
        self.assert_near([m.cost, m.dual[m.state]], [-2, -20 / 3])

    def test_named_expressions(self):
        m = pyo.ConcreteModel()
        m.x = pyo.Var(initialize=10)
        m.y = pyo.Var(initialize=0)
        m.e = pyo.Expression(expr=pyo.log(m.x))
        m.gap = pyo.Expression(expr=m.y - m.e)
        m.cost = pyo.Objective(expr=m.x - 2 * m.e + m.gap**2)
        m.cap = pyo.Constraint(expr=m.gap >= 1)
        self.solve(m)
        self.assert_near([m.x, m.gap], [2, 1])

    def test_complementarity(self):
        # Of the two axes, (0, 2) is nearest to (1, 2).
        m = pyo.ConcreteModel()
        m.x = pyo.Var(initialize=0.5)
        m.y = pyo.Var(initialize=1)
        m.cost = pyo.Objective(expr=(m.x - 1) ** 2 + (m.y - 2) ** 2)
        m.pair = Complementarity(expr=complements(m.x >= 0, m.y >= 0))
        self.solve(m, pyo.SolverFactory("asl:keel"), tol=1e-9)
        self.assert_near([m.x, m.y], [0, 2])

    def test_option_names_of_ipopt(self):
        options = {"tol": 1e-9, "max_iter": 500, "max_cpu_time": 1e6, "print_level": 5, "mu_init": 1e-2}
        options |= {"hessian_approximation": "limited-memory", "nlp_scaling_method": "gradient-based"}
        options |= {"linear_solver": "mumps", "OF_bound_relax_factor": 0, "halt_on_ampl_error": "yes"}
        m = boxed()
        log = self.solve(m, pyo.SolverFactory("ipopt", executable=str(self.folder / "ipopt")), **options)
        self.assert_near([m.a, m.b, m.c], [1, -3, 2])
        self.assertIn("no effect in Keel: linear_solver=mumps halt_on_ampl_error=yes bound_relax_factor=0\n", log)
        self.assertIn(", 0 Hessian\n", log)

    def test_a_link_named_ipopt_takes_the_place_of_ipopt(self):
        self.assertIn("Keel", self.solve(boxed(), pyo.SolverFactory("ipopt")))

    def test_crossed_bounds_are_infeasible(self):
        m = boxed()
        m.a.setub(0)
        self.assertEqual(self.ending(m), TerminationCondition.infeasible)

    def test_the_example(self):
        m = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "pyomo_duals.py"))["model"]
        self.assert_near([m.x, m.y, m.dual[m.disc]], [0.6, 0.8, 2.5])


if __name__ == "__main__":
    unittest.main()
