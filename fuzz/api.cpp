// Calls in any order on a few handles, also from inside callbacks.
#include <array>
#include <climits>

#include "support/queries.hpp"
#include "support/solver.hpp"

namespace fuzz {
namespace {

constexpr int kMaxCalls = 60;
constexpr int kMaxDepth = 2;
/// These bytes choose sizes. They are among those left over when the other edits have equal shares.
constexpr int kFirstSizeEdit = 252;
constexpr int kLastSizeEdit = 254;
/// The same for the bytes from this one on, which choose the linear solver.
constexpr int kFirstLinearSolverUse = 252;
/// From this evaluation of a solve on, its callbacks abort, whatever limits the calls have set.
constexpr int64_t kLastEvaluation = 200;

class Caller {
 public:
  explicit Caller(Input input) : input_(input) {}

  void call_all() {
    while (may_call()) call();
  }

 private:
  [[nodiscard]] bool may_call() const { return !input_.is_empty() && calls_ < kMaxCalls; }

  void call() {
    ++calls_;
    std::unique_ptr<Problem>& problem = problems_.at(input_.one_in(4) ? 1 : 0);
    std::unique_ptr<Solver>& solver = solvers_.at(input_.one_in(4) ? 1 : 0);
    const int choice = input_.below(24);
    if (!problem) return create(problem, choice >= 16);
    if (!solver) return create(solver, *problem);
    if (choice < 9) return use(*solver);
    if (choice < 13) return edit(*problem);
    if (choice == 13) return blunder(*problem, *solver);
    if (choice == 14) problem.reset();
    if (choice == 15 && !solver->is_busy()) solver.reset();
    if (choice == 16 || choice == 17) query_fit(*solver, input_);
    if (choice == 18 || choice == 19) query_sensitivity(*solver, input_);
    if (choice == 20) solver->solve();
    if (choice > 20) refine(*problem);
  }

  void create(std::unique_ptr<Problem>& problem, bool is_fit) {
    Statement statement = is_fit ? read_fit(input_) : read_statement(input_);
    statement.faults.insert(statement.faults.begin(),
                            {.code = KEEL_EVAL_ABORT, .first_call = kLastEvaluation, .calls = INT64_MAX});
    problem = std::make_unique<Problem>(statement);
    if (!input_.one_in(4)) problem->describe(input_);
  }

  void create(std::unique_ptr<Solver>& solver, const Problem& problem) {
    solver = std::make_unique<Solver>(problem);
    solver->set_option("max_iterations", "20");
    if (!input_.one_in(2)) return;
    solver->during_callback = [this] {
      if (depth_ == kMaxDepth || !may_call() || !input_.one_in(4)) return;
      ++depth_;
      call();
      --depth_;
    };
    solver->wants_to_stop = [this] { return input_.one_in(16); };
  }

  void edit(Problem& problem) {
    const bool flag = input_.one_in(2);
    const int choice = input_.byte();
    if (choice >= kFirstSizeEdit && choice <= kLastSizeEdit) return problem.set_sizes(input_);
    switch (choice % 14) {
      case 0:
        return problem.set_variable_bounds(input_);
      case 1:
        return problem.set_row_bounds(input_);
      case 2:
        return problem.set_objective(flag);
      case 3:
        return problem.set_rows(flag);
      case 4:
        return problem.set_function(flag);
      case 5:
        return problem.set_hessian(flag);
      case 6:
        return problem.set_jacobian_pattern();
      case 7:
        return problem.set_function_pattern();
      case 8:
        return problem.set_hessian_pattern(flag);
      case 9:
        return problem.set_linear_rows();
      case 10:
        return problem.set_names(flag);
      case 11:
        return problem.set_maximize(flag);
      case 12:
        return problem.set_convex_set(input_);
      default:
        return problem.set_index_base(input_.pick({0, 1, 2, -1}));
    }
  }

  /// The edits that few problems need.
  void refine(Problem& problem) {
    switch (input_.below(5)) {
      case 0:
        return problem.set_weights(input_);
      case 1:
        return problem.set_loss(input_);
      case 2:
        return problem.set_pairs(input_);
      case 3:
        return problem.set_hessian_product(!input_.one_in(4));
      default:
        return problem.set_thread_safe(!input_.one_in(4));
    }
  }

  void use(Solver& solver) {
    const int choice = input_.byte();
    if (choice >= kFirstLinearSolverUse) return solver.set_linear_solver(choice > kFirstLinearSolverUse);
    switch (choice % 12) {
      case 0:
        return static_cast<void>(solver.solve());
      case 1:
        return solver.set_option(input_);
      case 2:
        return solver.set_option("check_derivatives", "yes");
      case 3:
        return solver.set_start(input_);
      case 4:
        return solver.set_log(!input_.one_in(4));
      case 5:
        return solver.set_monitor(!input_.one_in(4));
      case 6:
        return solver.interrupt();
      case 7:
        return solver.read_all();
      case 8:
        return static_cast<void>(solver.check_derivatives());
      default:
        solver.iterate();
    }
  }

  /// Calls that must fail. That they change nothing shows in the checks of the calls that follow.
  void blunder(const Problem& problem, const Solver& solver) {
    keel_problem* p = input_.one_in(4) ? nullptr : problem.handle();
    keel_solver* s = input_.one_in(4) ? nullptr : solver.handle();
    const int32_t index = input_.pick({-1, 37, INT_MAX, INT_MIN});
    const int64_t count = input_.pick<int64_t>({1, -1, INT64_MAX, INT64_MIN});
    const Values negative(problem.statement()->n, -1);
    keel_solver* created = nullptr;
    for (const keel_error error :
         {keel_problem_set_jacobian_pattern(p, count, &index, &index),
          keel_problem_set_function_pattern(p, count, nullptr, &index),
          keel_problem_set_hessian_pattern(p, count, &index, nullptr), keel_problem_set_linear_rows(p, 1, &index),
          keel_problem_set_objective(p, nullptr, nullptr, nullptr), keel_problem_set_spectrahedron(p, index),
          keel_problem_set_function(p, nullptr, nullptr, nullptr), keel_solver_create(p, "%s", &created),
          keel_solver_create(p, nullptr, nullptr), keel_problem_set_objective_scale(p, kNan),
          keel_problem_set_variable_scales(p, negative.data()), keel_problem_set_loss(p, nullptr, 1),
          keel_problem_set_loss(p, "huber", kNan), keel_problem_set_complementarity(p, 1, &index, &index)}) {
      require(!is_ok(error, keel_problem_message(p)), "a mistake about a problem is refused");
    }
    for (const keel_error error :
         {keel_solver_set_option(s, nullptr, "1"), keel_solver_set_option(s, "tolerance", nullptr),
          keel_solver_set_option_real(s, "method", 1), keel_solver_read_options(s, ""), keel_solver_get_x(s, nullptr),
          keel_solver_get_option(s, "method", nullptr), keel_solver_get_real(s, nullptr, nullptr),
          keel_solver_set_linear_solver(
              s, nullptr, nullptr, nullptr, [](void*, void*) {}, nullptr),
          keel_solver_get_error_estimates(s, nullptr), keel_solver_diagnose(s, nullptr),
          keel_solver_get_residuals(s, nullptr), keel_solver_get_standard_errors(s, nullptr),
          keel_solver_get_covariance(s, 1, &index, nullptr), keel_solver_check_derivatives(s, nullptr, nullptr)}) {
      require(!is_ok(error, keel_solver_message(s)), "a mistake about a solver is refused");
      require(*keel_error_message(error) != 0, "every code has a message");
    }
  }

  Input input_;
  std::array<std::unique_ptr<Problem>, 2> problems_;
  std::array<std::unique_ptr<Solver>, 2> solvers_;
  int calls_ = 0;
  int depth_ = 0;
};

}  // namespace
}  // namespace fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size) {
  fuzz::Caller({data, size}).call_all();
  return 0;
}
