/** @file IpStdCInterface.h
 * Keel's libkeel-ipopt: the C interface of Ipopt 3.14, with the same names and binary layout, on top of Keel.
 * It holds no code of Ipopt, and has no C++ interface. "Coming from Ipopt" in Keel's manual lists what differs.
 *
 * The problem is: minimize f(x) with g_L <= g(x) <= g_U and x_L <= x <= x_U, for n variables and m rows.
 * At a solution grad f + J'mult_g - mult_x_L + mult_x_U = 0. When minimizing, mult_x_L and mult_x_U are >= 0.
 *
 * Callbacks return true, or false where they are undefined. new_x is false exactly when x is the same as in the latest
 * call of any of the five in this solve; new_lambda says the same of lambda. x is always within its bounds.
 */
#ifndef KEEL_IPOPT_STD_C_INTERFACE_H
#define KEEL_IPOPT_STD_C_INTERFACE_H

#include <stdbool.h>

#include "IpReturnCodes.h"
#include "IpTypes.h"

#ifdef __GNUC__
#define KEEL_IPOPT_API __attribute__((visibility("default")))
#else
#define KEEL_IPOPT_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(readability-identifier-naming): the names are Ipopt's. */

/* The names from before Ipopt 3.14, which many programs still use. */
typedef ipnumber Number;
typedef ipindex Index;
typedef int Int;
typedef bool Bool;
#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif

/** A problem with its options. */
typedef struct IpoptProblemInfo* IpoptProblem;

/** What IpoptSolve passes on to every callback. */
typedef void* UserDataPtr;

/** Writes f(x). */
typedef bool (*Eval_F_CB)(ipindex n, ipnumber* x, bool new_x, ipnumber* obj_value, UserDataPtr user_data);

/** Writes the n values of the gradient of f. */
typedef bool (*Eval_Grad_F_CB)(ipindex n, ipnumber* x, bool new_x, ipnumber* grad_f, UserDataPtr user_data);

/** Writes the m values of g(x). */
typedef bool (*Eval_G_CB)(ipindex n, ipnumber* x, bool new_x, ipindex m, ipnumber* g, UserDataPtr user_data);

/** Writes the entries of the Jacobian of g. At the start of a solve x and values are NULL, and it writes their rows and
 * columns; later those are NULL, and it writes the values. Repeated entries add up. */
typedef bool (*Eval_Jac_G_CB)(ipindex n, ipnumber* x, bool new_x, ipindex m, ipindex nele_jac, ipindex* iRow,
                              ipindex* jCol, ipnumber* values, UserDataPtr user_data);

/** Writes the Hessian of obj_factor f + lambda'g in the same way. Of two mirrored entries it lists either one. */
typedef bool (*Eval_H_CB)(ipindex n, ipnumber* x, bool new_x, ipnumber obj_factor, ipindex m, ipnumber* lambda,
                          bool new_lambda, ipindex nele_hess, ipindex* iRow, ipindex* jCol, ipnumber* values,
                          UserDataPtr user_data);

/** Is called at the start and after each iteration, and returns false to stop. inf_pr and inf_du are Keel's
 * infeasibility and stationarity. A figure that the running method does not have is 0. */
typedef bool (*Intermediate_CB)(ipindex alg_mod, ipindex iter_count, ipnumber obj_value, ipnumber inf_pr,
                                ipnumber inf_du, ipnumber mu, ipnumber d_norm, ipnumber regularization_size,
                                ipnumber alpha_du, ipnumber alpha_pr, ipindex ls_trials, UserDataPtr user_data);

/** Creates a problem, and copies the bounds. By default one of size 1e19 or more is no bound. index_style is the first
 * index of the patterns, 0 or 1. Without eval_h the Hessian is approximated. Gives NULL if an argument is invalid. */
KEEL_IPOPT_API IpoptProblem CreateIpoptProblem(ipindex n, ipnumber* x_L, ipnumber* x_U, ipindex m, ipnumber* g_L,
                                               ipnumber* g_U, ipindex nele_jac, ipindex nele_hess, ipindex index_style,
                                               Eval_F_CB eval_f, Eval_G_CB eval_g, Eval_Grad_F_CB eval_grad_f,
                                               Eval_Jac_G_CB eval_jac_g, Eval_H_CB eval_h);

/** Frees a problem, or nothing if it is NULL. */
KEEL_IPOPT_API void FreeIpoptProblem(IpoptProblem ipopt_problem);

/** Each sets an option, under Ipopt's name or Keel's. On false, the cause is printed and nothing has changed. */
KEEL_IPOPT_API bool AddIpoptStrOption(IpoptProblem ipopt_problem, char* keyword, char* val);
KEEL_IPOPT_API bool AddIpoptNumOption(IpoptProblem ipopt_problem, char* keyword, ipnumber val);
KEEL_IPOPT_API bool AddIpoptIntOption(IpoptProblem ipopt_problem, char* keyword, ipindex val);

/** Empties a file, and has every later solve add its log to it. */
KEEL_IPOPT_API bool OpenIpoptOutputFile(IpoptProblem ipopt_problem, char* file_name, int print_level);

/** Gives the factors that bring f, each variable and each row near 1. Either array may be NULL. They count only with
 * the option nlp_scaling_method=user-scaling. Then a negative obj_scaling maximizes f. */
KEEL_IPOPT_API bool SetIpoptProblemScaling(IpoptProblem ipopt_problem, ipnumber obj_scaling, ipnumber* x_scaling,
                                           ipnumber* g_scaling);

/** Sets the intermediate callback, or removes it with NULL. */
KEEL_IPOPT_API bool SetIntermediateCallback(IpoptProblem ipopt_problem, Intermediate_CB intermediate_cb);

/** Reads the options file, which is ipopt.opt by default, and solves from x. With the option warm_start_init_point=yes
 * it starts from the multipliers too. It leaves the best point found in the arrays, of which all but x may be NULL.
 * If the solve cannot begin, it prints the cause and leaves them as they were. */
KEEL_IPOPT_API enum ApplicationReturnStatus IpoptSolve(IpoptProblem ipopt_problem, ipnumber* x, ipnumber* g,
                                                       ipnumber* obj_val, ipnumber* mult_g, ipnumber* mult_x_L,
                                                       ipnumber* mult_x_U, UserDataPtr user_data);

/** Copies the iterate into those arrays that are not NULL. It works only within the intermediate callback, and may call
 * eval_g. The values are in the problem's own units, whatever scaled is. */
KEEL_IPOPT_API bool GetIpoptCurrentIterate(IpoptProblem ipopt_problem, bool scaled, ipindex n, ipnumber* x,
                                           ipnumber* z_L, ipnumber* z_U, ipindex m, ipnumber* g, ipnumber* lambda);

/** Gives, in the same way, how far x is outside each bound, which is 0; each bound's multiplier times the distance to
 * it; the gradient of the Lagrangian; how far each row is outside its bounds; and each row's multiplier times the
 * distance to its bound. It may call the first derivatives too, and fails for grad_lag_x if those are approximated. */
KEEL_IPOPT_API bool GetIpoptCurrentViolations(IpoptProblem ipopt_problem, bool scaled, ipindex n,
                                              ipnumber* x_L_violation, ipnumber* x_U_violation, ipnumber* compl_x_L,
                                              ipnumber* compl_x_U, ipnumber* grad_lag_x, ipindex m,
                                              ipnumber* nlp_constraint_violation, ipnumber* compl_g);

/** Gives the version of the interface, as in IpoptConfig.h. Any pointer may be NULL. */
KEEL_IPOPT_API void GetIpoptVersion(int* major, int* minor, int* release);

/* NOLINTEND(readability-identifier-naming) */

#ifdef __cplusplus
}
#endif

#endif
