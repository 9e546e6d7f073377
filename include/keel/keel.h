/** @file keel.h
 * Keel: a solver for smooth nonlinear problems, degenerate ones included. This is its whole public interface.
 *
 * A program is: minimize f(x) with cl <= c(x) <= cu and xl <= x <= xu, for n variables and m constraints, or rows.
 * A system is: F(x) = 0 with x in a convex set, for n unknowns and any number m of equations.
 * A variational problem is: x in K with F(x)'(v - x) >= 0 for all v in K, where K is given as for a program.
 * A fit is: minimize half the sum of the squares of the residuals F(x), with bounds and rows as for a program.
 * Describe one in a keel_problem, make a keel_solver for it, and call keel_solver_solve.
 *
 * Signs. The Lagrangian is f + y'c, and at a solution grad f + J'y + z = 0. When minimizing, a multiplier is <= 0 at a
 * lower bound and >= 0 at an upper one; when maximizing, the reverse. A variational problem has F in the place of
 * grad f. A bound of size 1e20 or more is infinite.
 *
 * Arguments. Arrays and strings are copied. A call that fails changes nothing, and the handle's message says why.
 *
 * What a host program may rely on:
 * 1. KEEL_SOLVED means that Newton steps on the host's own problem put the returned point near a local solution. Each
 *    variable's estimated error is at most the option tolerance, relative to its value or its given size; for an answer
 *    of zero, to its start or to the distance at which it would matter. Where only rounding limits the error, the root
 *    of the tolerance is enough, and the message says so. Beyond rounding, each row holds to the tolerance times the
 *    larger of its bound and its given size, which is 1 if none was given. No size that Keel finds loosens this.
 * 2. Callbacks are never called outside the variable bounds, and returned points are inside them.
 * 3. Every ending has a status and a message that names the cause, and leaves the best point found readable.
 * 4. The library never prints, exits or aborts, lets no exception out, and installs no signal handler. It cannot
 *    answer for the BLAS: OpenBLAS hangs or exits if a limit on the address space denies it its buffers.
 * 5. Separate solvers may run on separate threads at once, and a callback may run another solver.
 * 6. On one machine the same input gives the same bits, whether by keel_solver_solve or keel_solver_iterate, and
 *    whatever the option threads is. This assumes that the callbacks and a host's linear solver are repeatable too, and
 *    that the BLAS has the same number of threads each time, since its rounding may depend on that.
 * 7. Floating-point traps are masked during a call into the library, also in its callbacks. On return the host has its
 *    own traps and exception flags back.
 */
#ifndef KEEL_KEEL_H
#define KEEL_KEEL_H

#include <stdint.h>

#if defined(__GNUC__) && !defined(SWIG)
#define KEEL_API __attribute__((visibility("default")))
#else
#define KEEL_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** A bound of this size or more is no bound. */
#define KEEL_INFINITY 1e20

/** The statement of a problem. */
typedef struct keel_problem keel_problem;
/** A method with its options, start and result, for one problem. */
typedef struct keel_solver keel_solver;

/** Whether a call worked. */
typedef enum keel_error {
  KEEL_OK = 0,
  KEEL_ERROR_NULL_ARGUMENT = 1, /**< A handle or a required pointer is NULL. */
  KEEL_ERROR_INVALID_SIZE = 2,  /**< A size or a count is negative or past its limit. */
  KEEL_ERROR_INVALID_INDEX = 3, /**< An index is out of range. */
  KEEL_ERROR_INVALID_VALUE = 4, /**< A value is NaN, out of range or in conflict with another. */
  KEEL_ERROR_UNKNOWN_NAME = 5,  /**< No option or figure has this name. */
  KEEL_ERROR_WRONG_STATE = 6,   /**< The call does not apply to this handle, or not now. */
  KEEL_ERROR_FILE = 7,          /**< A file cannot be read. */
  KEEL_ERROR_OUT_OF_MEMORY = 8, /**< Memory ran out. */
  KEEL_ERROR_INTERNAL = 9       /**< A fault in Keel. */
} keel_error;

/** Where a solve stands. KEEL_ACCEPTABLE has one of these causes, which the message names. Noise, differences or
 * rounding leave a relative error of at most 1e-2. The minimum lies at a kink. Next to nothing is left to gain, but a
 * variable has not settled, and its error may be infinite. Or the point is stationary, but negative curvature or an
 * untried branch of the complementarity pairs may lead lower. Solved, acceptable and infeasible are local verdicts. */
typedef enum keel_status {
  KEEL_RUNNING = -1,             /**< It has not ended. */
  KEEL_SOLVED = 0,               /**< The variables' estimated errors and the rows' violations meet the tolerance. */
  KEEL_ACCEPTABLE = 1,           /**< The point is nearly a solution, and Keel can do no better. */
  KEEL_INFEASIBLE = 2,           /**< The point is a local minimizer of the violation, which is clearly not zero. */
  KEEL_UNBOUNDED = 3,            /**< The objective improves without bound along a ray of feasible points. */
  KEEL_STALLED = 4,              /**< No further progress is possible, and the point is no solution. */
  KEEL_ITERATION_LIMIT = 5,      /**< The option max_iterations or max_evaluations ended it. */
  KEEL_TIME_LIMIT = 6,           /**< The option max_seconds ended it. */
  KEEL_INTERRUPTED = 7,          /**< A callback or keel_solver_interrupt ended it. */
  KEEL_UNDEFINED_START = 8,      /**< A function or first derivative is undefined at the start. */
  KEEL_INVALID_PROBLEM = 9,      /**< The problem is incomplete or does not suit the method, or the call is invalid. */
  KEEL_OUT_OF_MEMORY = 10,       /**< Memory ran out. */
  KEEL_INTERNAL_ERROR = 11,      /**< A fault in Keel, or an exception from a callback. */
  KEEL_LINEAR_SOLVER_FAILED = 12 /**< The solver that was given to keel_solver_set_linear_solver failed. */
} keel_status;

/** What an evaluation callback returns. */
enum {
  KEEL_EVAL_OK = 0,
  KEEL_EVAL_UNDEFINED = 1, /**< The solver steps back, as it does for a NaN or an infinity in the output. */
  KEEL_EVAL_ABORT = -1     /**< The solve ends with KEEL_INTERRUPTED. */
};

/** Evaluates a function or a first derivative at x into out, which arrives zeroed. */
typedef int (*keel_eval_fn)(const double* x, double* out, void* data);

/** Evaluates the Hessian of objective_weight f(x) + y'c(x) into values, which arrives zeroed.
 * The weight may be zero or negative. */
typedef int (*keel_hessian_fn)(const double* x, double objective_weight, const double* y, double* values, void* data);

/** Multiplies the Hessian of objective_weight f(x) + y'c(x) by the n values of v, into the n values of out, which
 * arrives zeroed. The weight may be zero or negative. */
typedef int (*keel_hessian_product_fn)(const double* x, double objective_weight, const double* y, const double* v,
                                       double* out, void* data);

/** Receives one line of the log, without a line end. */
typedef void (*keel_log_fn)(const char* line, void* data);

/** Is called at the start and after each iteration, and may read the solver's point and figures.
 * Returning anything but 0 ends the solve with KEEL_INTERRUPTED, unless that point is solved. */
typedef int (*keel_monitor_fn)(const keel_solver* solver, void* data);

/* ---- The library ---- */

/** The version, as "major.minor.patch". */
KEEL_API const char* keel_version(void);

/** What an error code means, for the calls that have no handle to hold a message. */
KEEL_API const char* keel_error_message(keel_error error);

/** A status in a word or two, such as "solved". */
KEEL_API const char* keel_status_name(keel_status status);

/** How many options there are. */
KEEL_API int32_t keel_option_count(void);

/** One field of option number index, from 0: its "name", "type" (real, integer or choice), "range", "default" or
 * "help". NULL if there is no such option or field. */
KEEL_API const char* keel_option_info(int32_t index, const char* field);

/* ---- Problems ---- */

/** Creates a program with n variables and m rows, where 1 <= n <= 200,000,000 and 0 <= m <= 200,000,000.
 * At first the variables are free and each row is c(x) = 0. On failure *out is NULL. */
KEEL_API keel_error keel_problem_create_program(int32_t n, int32_t m, keel_problem** out);

/** Creates a system of m >= 1 equations in n unknowns, with the same limits. At first its set is the whole space;
 * variable bounds make it a box. Without a root, a solve ends KEEL_INFEASIBLE at a stationary point of |F|. */
KEEL_API keel_error keel_problem_create_system(int32_t n, int32_t m, keel_problem** out);

/** Creates a variational problem in n variables whose set K has m rows, with the same limits.
 * With no rows it is a mixed complementarity problem. */
KEEL_API keel_error keel_problem_create_variational(int32_t n, int32_t m, keel_problem** out);

/** Creates a fit of n variables with this many residuals, at least 1, and m rows, within the same limits. */
KEEL_API keel_error keel_problem_create_least_squares(int32_t n, int32_t residuals, int32_t m, keel_problem** out);

/** Frees a problem, or nothing if it is NULL. Its solvers stay usable. */
KEEL_API void keel_problem_free(keel_problem* problem);

/** Why the latest call on the problem failed, or "". Valid until the next call on it. */
KEEL_API const char* keel_problem_message(const keel_problem* problem);

/** Whether indices count from 0, as at first, or from 1: in later calls on the problem, and in all messages. */
KEEL_API keel_error keel_problem_set_index_base(keel_problem* problem, int32_t base);

/** Sets the n bounds on each side of x. NULL means none on that side. Equal bounds fix a variable. */
KEEL_API keel_error keel_problem_set_variable_bounds(keel_problem* problem, const double* lower, const double* upper);

/** Sets the m bounds on each side of c(x). NULL means none on that side. Equal bounds make an equality. */
KEEL_API keel_error keel_problem_set_constraint_bounds(keel_problem* problem, const double* lower, const double* upper);

/** Sets f, which gives one value, and its gradient, which gives n. A NULL gradient is approximated by differences.
 * A program without an objective asks for any feasible point. */
KEEL_API keel_error keel_problem_set_objective(keel_problem* problem, keel_eval_fn value, keel_eval_fn gradient,
                                               void* data);

/** Maximizes f if maximize is not 0. The objective and the multipliers are reported for f as given. */
KEEL_API keel_error keel_problem_set_maximize(keel_problem* problem, int maximize);

/** Sets c, which gives m values, and its Jacobian, which gives one value for each entry of its pattern or, without a
 * pattern, m by n values by columns. A NULL Jacobian is approximated by differences. */
KEEL_API keel_error keel_problem_set_constraints(keel_problem* problem, keel_eval_fn values, keel_eval_fn jacobian,
                                                 void* data);

/** Sets the F of a system, which gives m values, of a variational problem, which gives n, or of a fit, which gives
 * its residuals; and its Jacobian, as for keel_problem_set_constraints. A NULL Jacobian is approximated by differences.
 */
KEEL_API keel_error keel_problem_set_function(keel_problem* problem, keel_eval_fn values, keel_eval_fn jacobian,
                                              void* data);

/** Sets the Hessian, which gives one value for each entry of its pattern or, without a pattern, n by n values by
 * columns, of which the upper triangle is not read. A NULL Hessian is approximated: see the option hessian.
 * A variational problem asks for that of y'c alone, and only if some row is not known to be linear.
 * A fit takes none. */
KEEL_API keel_error keel_problem_set_hessian(keel_problem* problem, keel_hessian_fn values, void* data);

/** Sets the product of a program's Hessian with a vector, or removes it with NULL. A program that has it and no Hessian
 * is solved with iterative Newton steps; with both, Keel picks. */
KEEL_API keel_error keel_problem_set_hessian_product(keel_problem* problem, keel_hessian_product_fn product,
                                                     void* data);

/** Declares, if safe is not 0, that the callbacks for f, c, F and their first derivatives may be called from several
 * threads at once. The points of a derivative by differences are then spread over as many threads as the option threads
 * gives. Such a callback may call no function on its own solver or problem but keel_solver_interrupt. All other
 * callbacks stay on the thread that called Keel. */
KEEL_API keel_error keel_problem_set_thread_safe(keel_problem* problem, int safe);

/** Lists the entries of the Jacobian of c, in any order. Repeated entries add up. count is at most 1,000,000,000. */
KEEL_API keel_error keel_problem_set_jacobian_pattern(keel_problem* problem, int64_t count, const int32_t* rows,
                                                      const int32_t* columns);

/** Lists the entries of the Jacobian of F, in the same way. For a system the two calls are the same. */
KEEL_API keel_error keel_problem_set_function_pattern(keel_problem* problem, int64_t count, const int32_t* rows,
                                                      const int32_t* columns);

/** Lists the entries of one triangle of the Hessian, either, in any order. Repeated entries add up. Entries on both
 * sides of the diagonal are an error. */
KEEL_API keel_error keel_problem_set_hessian_pattern(keel_problem* problem, int64_t count, const int32_t* rows,
                                                     const int32_t* columns);

/** Lists the rows that are linear in x. At first none is known to be. The method lcl keeps such rows exactly. */
KEEL_API keel_error keel_problem_set_linear_rows(keel_problem* problem, int32_t count, const int32_t* rows);

/** Makes row rows[k] of a program complementary to variable variables[k], for each k below count: the row must be >= 0
 * where the variable is on its lower bound, <= 0 where it is on its upper bound, and 0 between. Such a row's own bounds
 * are ignored. A row may be listed once, and a variable any number of times. This replaces any earlier pairs. */
KEEL_API keel_error keel_problem_set_complementarity(keel_problem* problem, int32_t count, const int32_t* rows,
                                                     const int32_t* variables);

/** Gives each of the n variables a typical size, such as 1e5 for a pressure in pascals. Steps and differences are then
 * made in those units, and a variable's error counts against its size where its value is smaller. A size of 0, or a
 * NULL array as at first, means that Keel finds one, for the steps and differences alone. */
KEEL_API keel_error keel_problem_set_variable_scales(keel_problem* problem, const double* sizes);

/** Gives each of the m rows, or equations of a system, the typical size of its terms, in the same way. */
KEEL_API keel_error keel_problem_set_constraint_scales(keel_problem* problem, const double* sizes);

/** Gives the size of a typical change of the objective. 0, as at first, means that Keel finds it. */
KEEL_API keel_error keel_problem_set_objective_scale(keel_problem* problem, double size);

/** Gives the n variables names, for messages. NULL removes them. */
KEEL_API keel_error keel_problem_set_variable_names(keel_problem* problem, const char* const* names);

/** Gives the m rows names, for messages. NULL removes them. */
KEEL_API keel_error keel_problem_set_constraint_names(keel_problem* problem, const char* const* names);

/* ---- Fits ---- */

/** Gives each residual a weight >= 0 that multiplies its square: 1 over its variance, up to a common factor. A residual
 * of weight 0 does not count. NULL, as at first, makes them all 1. */
KEEL_API keel_error keel_problem_set_weights(keel_problem* problem, const double* weights);

/** Sets what a weighted residual costs: "squares", as at first, or "huber", "soft-l1" or "cauchy". These three cost
 * half its square while it is well below scale > 0, and less beyond, so that outliers pull less. "squares" ignores
 * scale. */
KEEL_API keel_error keel_problem_set_loss(keel_problem* problem, const char* name, double scale);

/* ---- The set of a system. Each call replaces the set before it, and none combines with variable bounds. Iterates stay
 * in the set; the probes for differences and for scaling need not. ---- */

/** The ball |x - center| <= radius, with n values in center. NULL is the origin. */
KEEL_API keel_error keel_problem_set_ball(keel_problem* problem, const double* center, double radius);

/** The simplex x >= 0 with sum(x) = total, where total > 0. */
KEEL_API keel_error keel_problem_set_simplex(keel_problem* problem, double total);

/** The positive semidefinite matrices of this order with trace 1, where n = order (order + 1) / 2. x holds the lower
 * triangle by columns, with the entries off the diagonal times sqrt(2). */
KEEL_API keel_error keel_problem_set_spectrahedron(keel_problem* problem, int32_t order);

/** A closed convex set, by a callback that gives the n values of the set's nearest point to any x.
 * NULL goes back to having no set. */
KEEL_API keel_error keel_problem_set_projection(keel_problem* problem, keel_eval_fn projection, void* data);

/** A compact convex set, by a callback that takes n values d and gives a point v of the set that minimizes d'v.
 * NULL goes back to having no set. */
KEEL_API keel_error keel_problem_set_linear_oracle(keel_problem* problem, keel_eval_fn minimizer, void* data);

/* ---- Solvers ---- */

/** Creates a solver for the problem. method sets the option of that name; NULL means "auto".
 * The problem may still change: each solve takes it as it is when that solve starts.
 * On failure *out is NULL and the problem's message says why. */
KEEL_API keel_error keel_solver_create(keel_problem* problem, const char* method, keel_solver** out);

/** Frees a solver, or nothing if it is NULL. It must not be running. */
KEEL_API void keel_solver_free(keel_solver* solver);

/** Why the latest call on the solver failed or, if it did not, why the solve ended; or "".
 * Valid until the next call on the solver. */
KEEL_API const char* keel_solver_message(const keel_solver* solver);

/** Sets an option from text. During a solve, max_iterations, max_evaluations, max_seconds and verbosity apply at
 * once, and the other options to the next solve. */
KEEL_API keel_error keel_solver_set_option(keel_solver* solver, const char* name, const char* value);

/** Sets an option that takes a number. */
KEEL_API keel_error keel_solver_set_option_real(keel_solver* solver, const char* name, double value);

/** Sets an option that takes a number, from an integer. */
KEEL_API keel_error keel_solver_set_option_integer(keel_solver* solver, const char* name, int64_t value);

/** Gives an option's value as text, valid until an option is next set. */
KEEL_API keel_error keel_solver_get_option(const keel_solver* solver, const char* name, const char** value);

/** Sets the options in a file, all or none. Each line is "name value" or "name = value"; # or ! starts a comment. */
KEEL_API keel_error keel_solver_read_options(keel_solver* solver, const char* path);

/** Sets where every later solve starts: n values of x, m of y and n of z. Drops a solve that is under way, and
 * the result of the last one, so read that first. A NULL x is zero, and an x outside its bounds is moved onto them.
 * Giving y or z makes the start warm: the method then stays as close to it as it can. */
KEEL_API keel_error keel_solver_set_start(keel_solver* solver, const double* x, const double* y, const double* z);

/** Sends the log to a callback, at the level of the option verbosity. With NULL, as at first, there is no log. */
KEEL_API keel_error keel_solver_set_log(keel_solver* solver, keel_log_fn log, void* data);

/** Sets the monitor, or removes it with NULL. */
KEEL_API keel_error keel_solver_set_monitor(keel_solver* solver, keel_monitor_fn monitor, void* data);

/** Takes one iteration, and returns KEEL_RUNNING until the solve ends. After that it repeats the final status, until a
 * change to the start, an option or the problem makes it begin a new solve. */
KEEL_API keel_status keel_solver_iterate(keel_solver* solver);

/** Iterates to the end of the solve that is under way, or of a new one.
 * A new solve reuses the symbolic analysis, unless a pattern, the fixed variables or the free rows have changed. */
KEEL_API keel_status keel_solver_solve(keel_solver* solver);

/** Ends the solve that is under way, or else the next one, with KEEL_INTERRUPTED.
 * This is the only call that is safe from another thread or a signal handler. */
KEEL_API void keel_solver_interrupt(keel_solver* solver);

/** Copies the n variables: the start before a solve, the iterate during it, and the best point found after it. */
KEEL_API keel_error keel_solver_get_x(const keel_solver* solver, double* x);

/** Copies the m multipliers of the rows at that point. */
KEEL_API keel_error keel_solver_get_y(const keel_solver* solver, double* y);

/** Copies the n multipliers of the variables' bounds at that point. A system has no multipliers, and gets zeros. */
KEEL_API keel_error keel_solver_get_z(const keel_solver* solver, double* z);

/** Copies, for each of the n variables, an estimate of its distance from a true solution, in its own units. All are
 * infinite unless the latest solve ended KEEL_SOLVED or KEEL_ACCEPTABLE. These are errors of computation; a fit's
 * statistical ones come from keel_solver_get_standard_errors. */
KEEL_API keel_error keel_solver_get_error_estimates(keel_solver* solver, double* errors);

/** Reads a named value, or figure, at that point: "objective", "infeasibility", "stationarity", "complementarity",
 * "error_estimate" (the largest of the error estimates, each relative to its variable's size), "residual" (the
 * Euclidean norm of the rows' violations, of a system's F, or for a fit the root of twice its objective), "seconds",
 * "residual_deviation" (of a fit that has converged: its estimate for a residual of weight 1), or one of the running
 * method's own, such as "step_length". */
KEEL_API keel_error keel_solver_get_real(const keel_solver* solver, const char* name, double* value);

/** Reads a count: "iterations", "variables", "rows", "objective_evaluations", "gradient_evaluations",
 * "constraint_evaluations", "jacobian_evaluations", "hessian_evaluations", "hessian_product_evaluations",
 * "function_evaluations", "function_jacobian_evaluations", "analyses", "residuals" (of a fit), "degrees_of_freedom" (of
 * one that has converged), or one of the method's own. */
KEEL_API keel_error keel_solver_get_integer(const keel_solver* solver, const char* name, int64_t* value);

/** Reads "method", the one that took the latest step, "step_kind", or "stationarity_kind", which is "none" unless a
 * program with complementarity has ended at a solution. The text is never freed. */
KEEL_API keel_error keel_solver_get_string(const keel_solver* solver, const char* name, const char** value);

/* ---- A host's own solver of sparse symmetric indefinite systems. Its callbacks are called one at a time, on the
 * thread that called Keel, and may call no function on their own solver but keel_solver_interrupt. Their arrays are
 * valid only during the call. Each returns 0, or anything else to end the solve with KEEL_LINEAR_SOLVER_FAILED. It may
 * then point *reason at a text for the message, which Keel copies as soon as the callback has returned. ---- */

/** Prepares for matrices of this order >= 1, and sets *system to a pointer that the other callbacks receive. The
 * count entries are the lower triangle with the whole diagonal, without repeats, sorted by column and then by row.
 * Indices count from 0, whatever the problem's base. Several systems may be alive at once, also of one pattern. */
typedef int (*keel_analyse_fn)(int32_t order, int64_t count, const int32_t* rows, const int32_t* columns, void** system,
                               const char** reason, void* data);

/** Factors the matrix that has these finite values, one for each entry, and counts its negative and its zero
 * eigenvalues. A singular matrix is no failure: any *zero > 0 says so, and *negative may then be left unset. The matrix
 * is equilibrated, and a pivot should count as zero only below about 1e-24. pivot_threshold is advice on how small a
 * pivot may be against the rest of its column; it rises after solutions that were inaccurate. */
typedef int (*keel_factor_fn)(void* system, const double* values, double pivot_threshold, int32_t* negative,
                              int32_t* zero, const char** reason, void* data);

/** Overwrites count >= 1 right-hand sides, which follow each other in b, with their solutions by the system's latest
 * factors. Those were not singular. Keel refines the solutions. */
typedef int (*keel_solve_fn)(void* system, int32_t count, double* b, const char** reason, void* data);

/** Frees a system. It is called once for each analysis that returned 0, whatever failed after that. */
typedef void (*keel_release_fn)(void* system, void* data);

/** Has later solves and sensitivities factor with these callbacks, whatever the option linear_solver is. Four NULLs, as
 * at first, go back to Keel's own. It fails while a solve is under way. A solve's systems are released by the time that
 * it ends or is dropped; that of a sensitivity by the next solve, start or linear solver, or by keel_solver_free. */
KEEL_API keel_error keel_solver_set_linear_solver(keel_solver* solver, keel_analyse_fn analyse, keel_factor_fn factor,
                                                  keel_solve_fn solve, keel_release_fn release, void* data);

/* ---- The results of a fit, once its solve has ended. They may call its callbacks, as may reading
 * "residual_deviation" and "degrees_of_freedom". ---- */

/** Copies the values of F at the point returned, without their weights. */
KEEL_API keel_error keel_solver_get_residuals(keel_solver* solver, double* residuals);

/** Copies the n standard errors of a fit that ended solved or acceptable. The residuals' variance is estimated from the
 * fit. A variable that is fixed by its bounds or by the active rows gets 0, and one that the data cannot determine gets
 * infinity. */
KEEL_API keel_error keel_solver_get_standard_errors(keel_solver* solver, double* errors);

/** Copies the count by count covariance matrix of the listed variables, or with NULL of the first count. The
 * covariances of a variable whose error is infinite are NaN. */
KEEL_API keel_error keel_solver_get_covariance(keel_solver* solver, int32_t count, const int32_t* variables,
                                               double* matrix);

/* ---- Diagnosis. The first three describe the point where the latest solve ended, and call no callback. After an
 * interruption or a time limit they know nothing of its rows. ---- */

/** Gives a report, in lines: which rows are violated, which active rows depend on which and so whether the multipliers
 * are unique, which callback was last undefined, and for a fit its errors and the variables that the data cannot
 * determine; for those it may call F. The text is valid until the next report on this solver. */
KEEL_API keel_error keel_solver_diagnose(keel_solver* solver, const char** report);

/** Copies, for each of the m rows, how far it is above its upper bound or, negated, below its lower one. A row within
 * acceptable_tolerance gets 0. */
KEEL_API keel_error keel_solver_get_violations(const keel_solver* solver, double* violations);

/** Gives each of the m rows 0, or a number from 1 that it shares with the active rows that it depends on or that depend
 * on it, given the active bounds. If all are 0, the multipliers are unique. */
KEEL_API keel_error keel_solver_get_dependencies(keel_solver* solver, int32_t* groups);

/** Compares the problem's derivatives with differences near the start, and looks for entries that a pattern lacks.
 * Gives the number of wrong entries, and a report that names the first of them with both values; that text is valid
 * until the next report on this solver. It evaluates each function about 3 n times, and a few more for each variable
 * that starts below 1 and has no typical size. */
KEEL_API keel_error keel_solver_check_derivatives(keel_solver* solver, int64_t* errors, const char** report);

/* ---- Sensitivity. A parameter is a fixed variable or any bound, and its shift moves both bounds of that variable or
 * row. These calls apply after a solve that ended solved or acceptable, but not at a kink, of a program, a fit, a
 * variational problem or a system in a box. The first one may call the callbacks, and factors a matrix that later ones
 * reuse until the next solve. They fail with KEEL_ERROR_WRONG_STATE where the derivative does not exist or cannot be
 * had: the solution is not isolated, the shifts contradict dependent rows, the answer depends on whether a weakly
 * active bound stays active, or it needs derivatives in a fixed variable that the callbacks do not give. Any array may
 * be NULL. ---- */

/** Gives the first-order change of the n variables, the m multipliers of the rows and the n multipliers of the bounds,
 * for n shifts of the variables' bounds and m shifts of the rows'. NULL shifts are zero. A fixed variable's entry
 * of dz is NaN if it needs derivatives that the callbacks do not give. */
KEEL_API keel_error keel_solver_get_sensitivity(keel_solver* solver, const double* variable_shifts,
                                                const double* row_shifts, double* dx, double* dy, double* dz);

/** Gives the gradient of x_weights'x + y_weights'y + z_weights'z at the solution with respect to the n shifts of the
 * variables' bounds and the m shifts of the rows', at the cost of one shift. NULL weights are zero. */
KEEL_API keel_error keel_solver_get_sensitivity_transpose(keel_solver* solver, const double* x_weights,
                                                          const double* y_weights, const double* z_weights,
                                                          double* variable_gradient, double* row_gradient);

#ifdef __cplusplus
}
#endif

#endif
