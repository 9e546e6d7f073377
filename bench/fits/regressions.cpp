#include "regressions.hpp"

#include <cmath>
#include <fstream>
#include <map>
#include <numbers>
#include <sstream>
#include <stdexcept>

namespace {

using std::exp;
using std::pow;
using std::numbers::pi;
using In = const double*;

double square(double a) { return a * a; }
double saturation(In b, In x) { return b[0] * (1 - exp(-b[1] * *x)); }
double chwirut(In b, In x) { return exp(-b[0] * *x) / (b[1] + b[2] * *x); }
double decays(In b, In x) { return b[0] * exp(-b[1] * *x) + b[2] * exp(-b[3] * *x) + b[4] * exp(-b[5] * *x); }

double peaks(In b, In x) {
  return b[0] * exp(-b[1] * *x) + b[2] * exp(-square((*x - b[3]) / b[4])) + b[5] * exp(-square((*x - b[6]) / b[7]));
}

double cubics(In b, In x) {
  return (b[0] + *x * (b[1] + *x * (b[2] + *x * b[3]))) / (1 + *x * (b[4] + *x * (b[5] + *x * b[6])));
}

double cycles(In b, In x) {
  const auto cycle = [&](double period, In amplitudes) {
    return amplitudes[0] * std::cos(2 * pi * *x / period) + amplitudes[1] * std::sin(2 * pi * *x / period);
  };
  return b[0] + cycle(12, b + 1) + cycle(b[3], b + 4) + cycle(b[6], b + 7);
}

std::map<std::string, double (*)(In, In)> models() {
  return {
      {"Bennett5", [](In b, In x) { return b[0] * pow(b[1] + *x, -1 / b[2]); }},
      {"BoxBOD", saturation},
      {"Chwirut1", chwirut},
      {"Chwirut2", chwirut},
      {"DanWood", [](In b, In x) { return b[0] * pow(*x, b[1]); }},
      {"ENSO", cycles},
      {"Eckerle4", [](In b, In x) { return b[0] / b[1] * exp(-square((*x - b[2]) / b[1]) / 2); }},
      {"Gauss1", peaks},
      {"Gauss2", peaks},
      {"Gauss3", peaks},
      {"Hahn1", cubics},
      {"Kirby2", [](In b, In x) { return (b[0] + *x * (b[1] + *x * b[2])) / (1 + *x * (b[3] + *x * b[4])); }},
      {"Lanczos1", decays},
      {"Lanczos2", decays},
      {"Lanczos3", decays},
      {"MGH09", [](In b, In x) { return b[0] * *x * (*x + b[1]) / (*x * (*x + b[2]) + b[3]); }},
      {"MGH10", [](In b, In x) { return b[0] * exp(b[1] / (*x + b[2])); }},
      {"MGH17", [](In b, In x) { return b[0] + b[1] * exp(-*x * b[3]) + b[2] * exp(-*x * b[4]); }},
      {"Misra1a", saturation},
      {"Misra1b", [](In b, In x) { return b[0] * (1 - 1 / square(1 + b[1] * *x / 2)); }},
      {"Misra1c", [](In b, In x) { return b[0] * (1 - 1 / std::sqrt(1 + 2 * b[1] * *x)); }},
      {"Misra1d", [](In b, In x) { return b[0] * b[1] * *x / (1 + b[1] * *x); }},
      {"Nelson", [](In b, In x) { return b[0] - b[1] * x[0] * exp(-b[2] * x[1]); }},
      {"Rat42", [](In b, In x) { return b[0] / (1 + exp(b[1] - b[2] * *x)); }},
      {"Rat43", [](In b, In x) { return b[0] / pow(1 + exp(b[1] - b[2] * *x), 1 / b[3]); }},
      {"Roszman1", [](In b, In x) { return b[0] - b[1] * *x - std::atan(b[2] / (*x - b[3])) / pi; }},
      {"Thurber", cubics},
  };
}

Regression::Values numbers_in(const std::string& text) {
  std::istringstream words(text);
  Regression::Values numbers;
  for (double number = 0; words >> number;) numbers.push_back(number);
  return numbers;
}

// In every file the parameters begin on line 41, and the observations on line 61.
void read_file(const std::string& path, Regression& regression) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  int number = 1;
  for (std::string line; std::getline(file, line); ++number) {
    const Regression::Values values = numbers_in(line.substr(line.find('=') + 1));
    if (number >= 61 && !values.empty()) regression.observations.push_back(values);
    if (number < 41 || number >= 61 || values.size() != 4) continue;
    regression.starts[0].push_back(values[0]);
    regression.starts[1].push_back(values[1]);
    regression.certified.push_back(values[2]);
    regression.deviations.push_back(values[3]);
  }
}

}  // namespace

void Regression::residuals(const double* b, double* out) const {
  for (const Values& observation : observations) *out++ = model(b, &observation[1]) - observation[0];
}

std::vector<Regression> read_regressions(const std::string& folder) {
  std::vector<Regression> regressions;
  for (const auto& [name, model] : models()) {
    Regression& regression = regressions.emplace_back(Regression{name, model});
    read_file(std::string(folder).append("/").append(name).append(".dat"), regression);
    if (name != "Nelson") continue;
    for (Regression::Values& observation : regression.observations) observation[0] = std::log(observation[0]);
  }
  return regressions;
}
