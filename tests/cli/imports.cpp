// A library for AMPLFUNC. Each function is exp(x) + x y + y^2, and gives less or more of its derivatives.
#include <cmath>
#include <cstdio>

#define NO_STDIO1
#ifdef KEEL_UPSTREAM_ASL
#include <asl/funcadd.h>
#else
#include <ampl-netlib-solvers/funcadd.h>
#endif

namespace {

struct Manner {
  const char* name;
  int order;          ///< Of the highest derivatives that it gives.
  bool says_if_less;  ///< Otherwise it leaves the others unwritten.
};

real evaluate(arglist* call) {
  const Manner& manner = *static_cast<const Manner*>(call->funcinfo);
  const int asked = call->hes != nullptr ? 2 : call->derivs != nullptr ? 1 : 0;
  if (asked > manner.order && manner.says_if_less) {
    call->Errmsg = const_cast<char*>(manner.order == 1 ? "\"no second derivatives" : "'no derivatives");
    return 0;
  }
  const real x = call->ra[0];
  const real y = call->ra[1];
  if (asked >= 1 && manner.order >= 1) {
    call->derivs[0] = std::exp(x) + y;
    call->derivs[1] = x + 2 * y;
  }
  if (asked == 2 && manner.order == 2) {
    call->hes[0] = std::exp(x);
    call->hes[1] = 1;
    call->hes[2] = 2;
  }
  return std::exp(x) + x * y + y * y;
}

}  // namespace

void funcadd(AmplExports* ae) {
  static Manner manners[] = {{"whole", 2, false},
                             {"says_first", 1, true},
                             {"only_first", 1, false},
                             {"says_values", 0, true},
                             {"only_values", 0, false}};
  for (Manner& manner : manners) addfunc(manner.name, evaluate, FUNCADD_REAL_VALUED, 2, &manner);
}
