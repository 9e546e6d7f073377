/** @file IpReturnCodes.h
 * Part of Keel's libkeel-ipopt: Ipopt's status codes, with what each means when Keel gives it.
 */
#ifndef KEEL_IPOPT_RETURN_CODES_H
#define KEEL_IPOPT_RETURN_CODES_H

enum ApplicationReturnStatus {
  Solve_Succeeded = 0,                    /**< KEEL_SOLVED, and the rows are within constr_viol_tol. */
  Solved_To_Acceptable_Level = 1,         /**< KEEL_ACCEPTABLE. */
  Infeasible_Problem_Detected = 2,        /**< KEEL_INFEASIBLE, or two bounds cross. */
  Search_Direction_Becomes_Too_Small = 3, /**< Not given, since some callers take it for a success. */
  Diverging_Iterates = 4,                 /**< KEEL_UNBOUNDED. */
  User_Requested_Stop = 5,                /**< The intermediate callback returned false. */
  Feasible_Point_Found = 6,               /**< Not given. */
  Maximum_Iterations_Exceeded = -1,       /**< KEEL_ITERATION_LIMIT. */
  Restoration_Failed = -2,                /**< KEEL_STALLED, with a row violated by more than constr_viol_tol. */
  Error_In_Step_Computation = -3,         /**< KEEL_STALLED, at any other point. */
  Maximum_CpuTime_Exceeded = -4,          /**< KEEL_TIME_LIMIT, where max_cpu_time was the lower limit. */
  Maximum_WallTime_Exceeded = -5,         /**< KEEL_TIME_LIMIT otherwise. */
  Not_Enough_Degrees_Of_Freedom = -10,    /**< Not given: there may be more equalities than variables. */
  Invalid_Problem_Definition = -11,       /**< A bound, an index, a factor or the start is invalid. */
  Invalid_Option = -12,                   /**< The options file is bad, or eval_h gave no pattern. */
  Invalid_Number_Detected = -13,          /**< KEEL_UNDEFINED_START, or eval_h gave no values at any point. */
  Unrecoverable_Exception = -100,         /**< eval_jac_g gave no pattern. */
  NonIpopt_Exception_Thrown = -101,       /**< A callback threw a C++ exception. */
  Insufficient_Memory = -102,             /**< KEEL_OUT_OF_MEMORY. */
  Internal_Error = -199                   /**< KEEL_INTERNAL_ERROR. */
};

/** The first argument of the intermediate callback. */
enum AlgorithmMode { RegularMode = 0, RestorationPhaseMode = 1 };

#endif
