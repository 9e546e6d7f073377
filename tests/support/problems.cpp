#include "support/problems.hpp"

Jet rosenbrock(const Jets& x) { return 100 * square(x[1] - square(x[0])) + square(1 - x[0]); }

Solved hs6() {
  return {{.start = {-1.2, 1},
           .objective = [](const Jets& x) { return square(1 - x[0]); },
           .rows = [](const Jets& x) { return Jets{10 * (x[1] - square(x[0]))}; }},
          0};
}

Solved hs7() {
  return {{.start = {2, 2},
           .objective = [](const Jets& x) { return log(1 + square(x[0])) - x[1]; },
           .rows = [](const Jets& x) { return Jets{square(1 + square(x[0])) + square(x[1]) - 4}; }},
          -std::sqrt(3.0)};
}

Solved hs14() {
  return {{.start = {2, 2},
           .objective = [](const Jets& x) { return square(x[0] - 2) + square(x[1] - 1); },
           .rows =
               [](const Jets& x) {
                 return Jets{x[0] - 2 * x[1] + 1, 1 - square(x[0]) / 4 - square(x[1])};
               },
           .row_lower = {0, 0},
           .row_upper = {0, kInf},
           .linear_rows = {0}},
          9 - 2.875 * std::sqrt(7.0)};
}

Solved hs21() {
  return {{.start = {-1, -1},
           .objective = [](const Jets& x) { return 0.01 * square(x[0]) + square(x[1]) - 100; },
           .rows = [](const Jets& x) { return Jets{10 * x[0] - x[1]}; },
           .row_lower = {10},
           .lower = {2, -50},
           .upper = {50, 50},
           .linear_rows = {0}},
          -99.96};
}

Solved hs35() {
  return {{.start = {0.5, 0.5, 0.5},
           .objective =
               [](const Jets& x) {
                 return 9 - 8 * x[0] - 6 * x[1] - 4 * x[2] + 2 * square(x[0]) + 2 * square(x[1]) + square(x[2]) +
                        2 * x[0] * x[1] + 2 * x[0] * x[2];
               },
           .rows = [](const Jets& x) { return Jets{x[0] + x[1] + 2 * x[2]}; },
           .row_upper = {3},
           .lower = {0, 0, 0}},
          1.0 / 9};
}

Solved hs39() {
  return {{.start = {2, 2, 2, 2},
           .objective = [](const Jets& x) { return -x[0]; },
           .rows =
               [](const Jets& x) {
                 return Jets{x[1] - pow(x[0], 3) - square(x[2]), square(x[0]) - x[1] - square(x[3])};
               }},
          -1};
}

Solved hs43() {
  return {{.start = {0, 0, 0, 0},
           .objective =
               [](const Jets& x) {
                 return square(x[0]) + square(x[1]) + 2 * square(x[2]) + square(x[3]) - 5 * x[0] - 5 * x[1] -
                        21 * x[2] + 7 * x[3];
               },
           .rows =
               [](const Jets& x) {
                 return Jets{square(x[0]) + square(x[1]) + square(x[2]) + square(x[3]) + x[0] - x[1] + x[2] - x[3],
                             square(x[0]) + 2 * square(x[1]) + square(x[2]) + 2 * square(x[3]) - x[0] - x[3],
                             2 * square(x[0]) + square(x[1]) + square(x[2]) + 2 * x[0] - x[1] - x[3]};
               },
           .row_upper = {8, 10, 5}},
          -44};
}

Solved hs71() {
  return {{.start = {1, 5, 5, 1},
           .objective = [](const Jets& x) { return x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]; },
           .rows =
               [](const Jets& x) {
                 return Jets{x[0] * x[1] * x[2] * x[3], square(x[0]) + square(x[1]) + square(x[2]) + square(x[3])};
               },
           .row_lower = {25, 40},
           .row_upper = {kInf, 40},
           .lower = {1, 1, 1, 1},
           .upper = {5, 5, 5, 5}},
          17.0140173};
}

std::vector<Solved> hock_schittkowski() { return {hs6(), hs7(), hs14(), hs21(), hs35(), hs39(), hs43(), hs71()}; }

Program with_dependent_rows(Program program) {
  program.rows = [rows = program.rows](const Jets& x) {
    Jets c = rows(x);
    for (const Jet& row : rows(x)) c.push_back(row - square(row));
    return c;
  };
  return program;
}

Program with_split_rows(Program program) {
  const std::size_t m = program.rows(constants(program.start.data(), static_cast<int>(program.start.size()))).size();
  program.rows = [rows = program.rows](const Jets& x) {
    Jets c = rows(x);
    for (const Jet& row : rows(x)) c.push_back(-row);
    return c;
  };
  program.row_lower.assign(2 * m, 0);
  return program;
}
