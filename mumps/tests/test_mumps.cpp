// Every rank runs these together. A rank that some ending did not release would keep the test from finishing.
#include <dlfcn.h>
#include <dmumps_c.h>
#include <keel/mumps.h>

#include <map>
#include <memory>

#include "support/control.hpp"
#include "support/problems.hpp"

namespace {

enum Job { kInitialize = -1, kTerminate = -2, kAnalyse = 1, kFactor = 2, kSolve = 3 };

/// What this rank has asked of MUMPS.
std::map<int, int> calls;
std::map<int, int> codes_seen;
/// Gives the error to report in the place of a call, or 0 to make it. It must say the same on every rank.
std::function<int(DMUMPS_STRUC_C&)> injected;
/// May falsify what MUMPS has reported.
std::function<void(DMUMPS_STRUC_C&)> after_call;

int rank_in(MPI_Comm communicator) {
  int rank = 0;
  MPI_Comm_rank(communicator, &rank);
  return rank;
}

class Team {
 public:
  Team() { assert_ok(keel_mumps_create(&mumps)); }
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team() { keel_mumps_free(mumps); }

  keel_status solve(keel_solver* solver, MPI_Comm communicator = MPI_COMM_WORLD) const {
    calls.clear();
    codes_seen.clear();
    const keel_status status = keel_mumps_solve(mumps, rank_in(communicator) == 0 ? solver : nullptr, communicator);
    assert_int_equal(calls[kTerminate], calls[kInitialize]);
    return status;
  }
  [[nodiscard]] std::string message() const { return keel_mumps_message(mumps); }

  keel_mumps* mumps = nullptr;
};

void assert_solves(const Team& team, const Session& session, double objective, double tolerance) {
  assert_int_equal(team.solve(session.solver), KEEL_SOLVED);
  assert_true(calls[kFactor] > 0 && calls[kSolve] > 0);
  if (rank_in(MPI_COMM_WORLD) == 0) assert_near(session.real("objective"), objective, tolerance);
}

void assert_solves_control(const Team& team, const ControlSession::Form& form, const char* method = nullptr) {
  assert_solves(team, ControlSession(form, method), ControlSession::optimal_value(), 1e-4);
}

}  // namespace

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" void dmumps_c(DMUMPS_STRUC_C* mumps) {
  ++calls[mumps->job];
  if (const int code = injected && mumps->job > 0 ? injected(*mumps) : 0) {
    mumps->infog[0] = code;
    if (mumps->job == kSolve && mumps->rhs != nullptr) *mumps->rhs = NAN;
  } else {
    reinterpret_cast<decltype(&dmumps_c)>(dlsym(RTLD_NEXT, __func__))(mumps);
  }
  if (after_call) after_call(*mumps);
  ++codes_seen[mumps->infog[0]];
}

TEST(mpi_is_the_hosts_to_initialize) {
  const Team team;
  assert_int_equal(keel_mumps_solve(team.mumps, nullptr, MPI_COMM_WORLD), KEEL_INVALID_PROBLEM);
  assert_int_equal(keel_mumps_solve_f(team.mumps, nullptr, 0), KEEL_INVALID_PROBLEM);
  assert_mentions(team.message(), "MPI is not running");
  assert_ok(MPI_Init(nullptr, nullptr));
}

TEST(every_method_reaches_the_answer_with_dependent_rows) {
  const Team team;
  for (const char* method : {"auto", "interior", "lcl", "ssqp", "lm-penalty", "lm-residual", "lm-affine"})
    assert_solves_control(team, {.steps = 40, .repeat_every = 3, .start_as_row = true}, method);
  assert_solves_control(team, {.steps = 40, .dense_row = true, .derivatives = Derivatives::first});
}

TEST(nonconvex_programs_get_the_inertia_right) {
  const Team team;
  for (const Solved& known : {hs7(), hs39(), hs71()})
    assert_solves(team, DenseSession(known.program), known.objective, 1e-6);
  const DenseSession near_maximum(
      {.start = {1e-3, 1}, .objective = [](const Jets& x) { return square(square(x[0]) - 1) + square(x[1]); }});
  assert_solves(team, near_maximum, 0, 1e-10);
}

TEST(a_singular_matrix_is_no_failure) {
  const Team team;
  const DenseSession valley({.start = {3, 1}, .objective = [](const Jets& x) { return square(x[0] + x[1] - 1); }});
  assert_solves(team, valley, 0, 1e-10);
  injected = [](const DMUMPS_STRUC_C& mumps) { return mumps.job == kFactor && calls[kFactor] == 2 ? -10 : 0; };
  assert_solves(team, DenseSession(hs71().program), hs71().objective, 1e-6);
  injected = nullptr;
}

TEST(every_ending_reaches_every_rank) {
  const Team team;
  const auto assert_ends = [&](const Session& session, keel_status status, const char* message) {
    assert_int_equal(team.solve(session.solver), status);
    assert_mentions(team.message(), message);
  };
  const Program program = hs71().program;
  assert_ends(DenseSession(program, nullptr, {{"max_iterations", "2"}}), KEEL_ITERATION_LIMIT, "max_iterations");
  assert_ends(DenseSession(program, nullptr, {{"max_seconds", "0"}}), KEEL_TIME_LIMIT, "max_seconds");
  assert_ends(DenseSession(program, "ssqp"), KEEL_INVALID_PROBLEM, "ssqp");
  DenseSession session(program);
  session.before_evaluation = [](const Values&) { return calls[kFactor] > 1 ? KEEL_EVAL_ABORT : KEEL_EVAL_OK; };
  assert_ends(session, KEEL_INTERRUPTED, "asked to abort");
  session.before_evaluation = [](const Values&) { return calls[kFactor] > 1 ? throw std::bad_alloc() : KEEL_EVAL_OK; };
  assert_ends(session, KEEL_OUT_OF_MEMORY, "memory ran out");
  session.before_evaluation = [](const Values&) { return KEEL_EVAL_UNDEFINED; };
  assert_ends(session, KEEL_UNDEFINED_START, "undefined");
  session.before_evaluation = nullptr;
  assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
  assert_ends(session, KEEL_INVALID_PROBLEM, "a solve is under way");
  assert_int_equal(team.solve(nullptr), KEEL_INVALID_PROBLEM);
  assert_mentions(team.message(), "solver is NULL on rank 0");
}

TEST(a_lack_of_workspace_is_cured_by_a_larger_margin) {
  const Team team;
  for (const auto& fault : {std::pair{kFactor, -8}, {kFactor, -9}, {kFactor, -17}, {kFactor, -20}, {kSolve, -14}}) {
    injected = [&](const DMUMPS_STRUC_C& mumps) {
      return mumps.job == fault.first && mumps.icntl[13] < 300 ? fault.second : 0;
    };
    assert_solves_control(team, {.steps = 20});
    assert_true(codes_seen[fault.second] > 1);
  }
  injected = nullptr;
}

// The strictest pivoting delays many pivots, which the analysis does not foresee.
TEST(mumps_gets_the_workspace_that_it_asks_for) {
  const Team team;
  assert_ok(keel_mumps_set_control(team.mumps, 14, 0));
  injected = [](DMUMPS_STRUC_C& mumps) { return mumps.cntl[0] = 0.5, 0; };
  assert_solves_control(team, {.steps = 600, .repeat_every = 1, .start_as_row = true});
  injected = nullptr;
  assert_true(codes_seen[-8] + codes_seen[-9] > 0);
}

// Its elimination tree is a chain, too deep for MUMPS's recursion on a stack of 8 MiB.
TEST(a_long_control_problem_is_analysed) {
  const Team team;
  const ControlSession session({.steps = 100'000});
  injected = [](const DMUMPS_STRUC_C& mumps) {
    return mumps.job == kFactor ? -13 : 0;
  };  // The rest would only take time.
  assert_int_equal(team.solve(session.solver), KEEL_LINEAR_SOLVER_FAILED);
  injected = nullptr;
  assert_mentions(team.message(), "failed to factor");
}

TEST(a_costly_factorization_gets_the_cheapest_ordering_unless_the_host_chose_one) {
  const Team team;
  std::map<int, double> operations;
  int analysed_with = -1;
  const auto assert_orders_by = [&](int expected) {
    after_call = [&](DMUMPS_STRUC_C& mumps) {
      if (mumps.job == kAnalyse) mumps.rinfog[0] = operations[analysed_with = mumps.icntl[6]];
    };
    assert_solves_control(team, {.steps = 20});
    after_call = nullptr;
    assert_int_equal(analysed_with, expected);
  };
  for (const int cheapest : {2, 6, 7}) {
    operations = {{2, 2e12}, {6, 2e12}, {7, 2e12}};
    operations[cheapest] = 1e12;
    assert_orders_by(cheapest);
  }
  operations = {{2, 1}, {6, 1e3}, {7, 1}};
  assert_orders_by(6);
  assert_ok(keel_mumps_set_control(team.mumps, 7, 0));
  assert_orders_by(0);
}

TEST(an_error_of_mumps_ends_the_solve_on_every_rank) {
  const Team team;
  const ControlSession session({.steps = 20});
  for (const Job job : {kAnalyse, kFactor, kSolve}) {
    injected = [&](const DMUMPS_STRUC_C& mumps) { return mumps.job == job ? -13 : 0; };
    assert_int_equal(team.solve(session.solver), KEEL_LINEAR_SOLVER_FAILED);
    assert_mentions(team.message(), "INFOG(1) = -13");
    assert_mentions(team.message(), "memory ran out on some rank");
  }
  injected = [](const DMUMPS_STRUC_C& mumps) { return mumps.job == kFactor ? -9 : 0; };
  assert_int_equal(team.solve(session.solver), KEEL_LINEAR_SOLVER_FAILED);
  assert_mentions(team.message(), "however far ICNTL(14) was raised");
  injected = nullptr;

  if (rank_in(MPI_COMM_WORLD) == 0) assert_ok(keel_mumps_set_control(team.mumps, 23, 1));
  assert_int_equal(team.solve(ControlSession({.steps = 20000}).solver), KEEL_LINEAR_SOLVER_FAILED);
  assert_mentions(team.message(), "more memory than ICNTL(23) allows");

  calls.clear();
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_true(calls.empty());
}

TEST(the_hosts_communicators_and_messages_are_its_own) {
  const Team team;
  const ControlSession session({.steps = 20});
  const int rank = rank_in(MPI_COMM_WORLD);
  int received = 0;
  MPI_Request waiting = MPI_REQUEST_NULL;
  MPI_Irecv(&received, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &waiting);
  const keel_status status = team.solve(session.solver);
  const int sent = 7;
  MPI_Send(&sent, 1, MPI_INT, rank, 0, MPI_COMM_WORLD);
  MPI_Wait(&waiting, MPI_STATUS_IGNORE);
  assert_int_equal(status, KEEL_SOLVED);
  assert_int_equal(received, sent);

  MPI_Comm reversed = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, 0, -rank, &reversed);
  assert_int_equal(team.solve(session.solver, reversed), KEEL_SOLVED);
  MPI_Comm_free(&reversed);
  if (rank == 1) assert_int_equal(team.solve(session.solver, MPI_COMM_SELF), KEEL_SOLVED);
  assert_int_equal(keel_mumps_solve(team.mumps, session.solver, MPI_COMM_NULL), KEEL_INVALID_PROBLEM);
  assert_mentions(team.message(), "MPI_COMM_NULL");
}

TEST(controls_that_keel_relies_on_are_refused) {
  const Team team;
  for (const int32_t index : {0, 13, 24, 61})
    assert_int_equal(keel_mumps_set_control(team.mumps, index, 0), KEEL_ERROR_INVALID_INDEX);
  assert_mentions(team.message(), "ICNTL(61) cannot be set");
  assert_int_equal(keel_mumps_set_control(team.mumps, 7, 1), KEEL_ERROR_INVALID_VALUE);
  assert_int_equal(keel_mumps_set_control(team.mumps, 14, -1), KEEL_ERROR_INVALID_VALUE);
  assert_int_equal(keel_mumps_set_control(nullptr, 14, 1), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_mumps_create(nullptr), KEEL_ERROR_NULL_ARGUMENT);
}

TEST(mpi_is_the_hosts_to_finalize) {
  assert_ok(MPI_Finalize());
  assert_int_equal(keel_mumps_solve(nullptr, nullptr, MPI_COMM_WORLD), KEEL_INVALID_PROBLEM);
}
