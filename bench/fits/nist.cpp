// nist FOLDER [name=value...]: Keel, MINPACK's lmdif and Ceres on NIST's regressions from both starts, without
// derivatives. First as they are stated, then with each parameter in units from 1e-8 to 1e8.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "../systems/run.hpp"
#include "fitters.hpp"
#include "regressions.hpp"

namespace {

using Values = std::vector<double>;

constexpr double kParameterDigits = 4;
constexpr double kDeviationDigits = 2;

double correct_digits(const Values& found, const Values& units, const Values& certified) {
  double digits = found.empty() ? 0 : 11;
  for (std::size_t j = 0; j < found.size(); ++j)
    digits = std::min(digits, std::max(0.0, -std::log10(std::abs(found[j] * units[j] / certified[j] - 1))));
  return digits;
}

double median(Values values) {
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

struct Tally {
  const char* name;
  std::function<Fitted(const FitTask&)> fit;
  int right = 0;
  Values evaluations;
  Values seconds;
};

/// Counts the run as right if the solver says so and the parameters are, and the errors too where they are given.
void run(const Regression& regression, const Values& start, const Values& units, const Options& options, Tally& tally) {
  int evaluations = 0;
  Values b = start;
  const auto residuals = [&](const double* x, double* out) {
    ++evaluations;
    for (std::size_t j = 0; j < b.size(); ++j) b[j] = x[j] * units[j];
    regression.residuals(b.data(), out);
  };
  FitTask task{residuals, static_cast<int>(regression.observations.size()), start};
  for (std::size_t j = 0; j < b.size(); ++j) task.start[j] /= units[j];

  const bool is_keel = tally.name == std::string("Keel");
  const Fitted fitted = is_keel ? fit_by_keel(task, options, true) : tally.fit(task);
  tally.evaluations.push_back(evaluations);
  const double digits = correct_digits(fitted.x, units, regression.certified);
  const double deviation_digits = correct_digits(fitted.errors, units, regression.deviations);
  // Lanczos1's residuals are rounding errors, and so are its deviations.
  const bool errors_hold = !is_keel || regression.name == "Lanczos1" || deviation_digits >= kDeviationDigits;
  const bool right = fitted.converged && digits >= kParameterDigits && errors_hold;
  tally.right += right ? 1 : 0;
  tally.seconds.push_back(least_seconds([&] { tally.fit(task); }));
  std::printf(" | %-5s %4.1f %5.0f %7.0f", right ? "right" : (fitted.converged ? "wrong" : "-"), digits,
              tally.evaluations.back(), 1e6 * tally.seconds.back());
}

void run_all(const std::vector<Regression>& regressions, int decades, const Options& options) {
  Options quiet = options;
  std::erase_if(quiet, [](const std::string& option) { return option.starts_with("verbosity"); });
  std::vector<Tally> tallies{{"Keel", [&](const FitTask& task) { return fit_by_keel(task, quiet, false); }},
                             {"MINPACK", fit_by_minpack},
                             {"Ceres", fit_by_ceres}};
  std::mt19937 random(1);
  std::printf("Units up to 1e%d. For Keel, MINPACK and Ceres: verdict, correct digits, evaluations, microseconds\n",
              decades);
  for (const Regression& regression : regressions) {
    for (const Values& start : regression.starts) {
      Values units(start.size());
      for (double& unit : units) unit = std::pow(10, static_cast<int>(random() % (2 * decades + 1)) - decades);
      std::printf("%-9s", regression.name.c_str());
      for (Tally& tally : tallies) run(regression, start, units, options, tally);
      std::printf("\n");
    }
  }
  for (const Tally& tally : tallies) {
    double log_ratio = 0;
    for (std::size_t k = 0; k < tally.seconds.size(); ++k)
      log_ratio += std::log(tally.seconds[k] / tallies[1].seconds[k]);
    std::printf(
        "%s: %d of %zu right, a median of %g evaluations, %.1f ms in all, %.2f times MINPACK's time (geometric "
        "mean)\n",
        tally.name, tally.right, tally.seconds.size(), median(tally.evaluations),
        1e3 * std::reduce(tally.seconds.begin(), tally.seconds.end()),
        std::exp(log_ratio / static_cast<double>(tally.seconds.size())));
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2) throw std::runtime_error("usage: nist FOLDER [name=value...]");
  const std::vector<Regression> regressions = read_regressions(argv[1]);
  for (const int decades : {0, 8}) run_all(regressions, decades, {argv + 2, argv + argc});
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
