"""Solves a model from Pyomo, with duals. Needs `pip install pyomo`, and keel on the PATH.

Maximize 3x + 4y on the disc x^2 + y^2 <= r. The value is 5 sqrt(r), so at r = 1 the dual is 2.5.
"""

import pyomo.environ as pyo

model = pyo.ConcreteModel()
model.x = pyo.Var()
model.y = pyo.Var()
model.value = pyo.Objective(expr=3 * model.x + 4 * model.y, sense=pyo.maximize)
model.disc = pyo.Constraint(expr=model.x**2 + model.y**2 <= 1)
model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)

result = pyo.SolverFactory("asl:keel").solve(model, options={"tolerance": 1e-9})
pyo.assert_optimal_termination(result)
print(f"x = {model.x.value:.6f}, y = {model.y.value:.6f}, dual = {model.dual[model.disc]:.6f}")
