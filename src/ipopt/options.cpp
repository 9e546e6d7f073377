#include "ipopt/options.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <new>
#include <stdexcept>

#include "ipopt/handles.hpp"
#include "ipopt/option_table.hpp"
#include "ipopt/option_text.hpp"
#include "support/text.hpp"

namespace keel::ipopt {
namespace {

void require(keel_error error, const keel_solver* solver) {
  if (error == KEEL_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
  if (error != KEEL_OK) throw std::invalid_argument(keel_solver_message(solver));
}

void assign(keel_solver* solver, std::span<const Assignment> options) {
  for (const auto& [name, value] : options)
    require(keel_solver_set_option(solver, name.c_str(), value.c_str()), solver);
}

std::string option_of(const keel_solver* solver, const char* name) {
  const char* value = nullptr;
  require(keel_solver_get_option(solver, name, &value), solver);
  return value;
}

/// Only a solver can check an option, and options come before there is a problem.
SolverHandle stand_in(std::span<const Assignment> options) {
  keel_problem* problem = nullptr;
  keel_solver* created = nullptr;
  if (keel_problem_create_program(1, 0, &problem) == KEEL_OK) keel_solver_create(problem, nullptr, &created);
  keel_problem_free(problem);
  SolverHandle solver(created);
  if (!solver) throw std::bad_alloc();
  assign(created, options);
  return solver;
}

/// The values that Keel's option of this name takes, or null if there is none.
const char* native_range(std::string_view name) {
  for (int32_t k = 0; k < keel_option_count(); ++k) {
    if (name == keel_option_info(k, "name")) return keel_option_info(k, "range");
  }
  return nullptr;
}

bool is_native(std::string_view name, std::string_view value) {
  return native_range(name) != nullptr && !(name == "linear_solver" && is_ipopt_linear_solver(value));
}

/// Keel's names come first, so that they win a tie for the nearest to a misspelt one.
std::vector<std::string_view> all_names() {
  std::vector<std::string_view> names = names_without_effect();
  for (const Translation& row : translations()) names.insert(names.begin(), row.name);
  for (int32_t k = keel_option_count() - 1; k >= 0; --k) names.insert(names.begin(), keel_option_info(k, "name"));
  return names;
}

}  // namespace

Options::Options(Defaults defaults) {
  if (defaults == Defaults::ipopt) request_.assume_ipopt();
}

void Options::set(std::string_view name, std::string_view value) {
  const std::string key = lower_case(trimmed(name));
  value = trimmed(value);
  if (is_native(key, value)) return set_native(key, value, native_range(key));
  const auto row = std::ranges::find(translations(), key, &Translation::name);
  if (row != translations().end()) return row->apply(request_, {key, value});

  constexpr std::string_view kRestoration = "resto.";  // Ipopt's prefix for a setting of its restoration phase
  const std::vector<std::string_view> names = all_names();
  if (std::ranges::count(names, key.substr(key.starts_with(kRestoration) ? kRestoration.size() : 0)) == 0)
    throw std::invalid_argument(concat("unknown option \"", name, "\"", suggestion(key, names)));
  std::erase_if(request_.unused, [&](const std::string& earlier) { return earlier.starts_with(key + '='); });
  request_.unused.push_back(concat(key, "=", value));
}

void Options::set_native(const std::string& name, std::string_view value, std::string_view choices) {
  Assignment option{name, std::string(value)};
  if (const std::string word = lower_case(value); choices.ends_with("no, yes") && (word == "true" || word == "false"))
    option.value = word == "true" ? "yes" : "no";
  stand_in({&option, 1});
  request_.native.push_back(std::move(option));
  if (name == "tolerance") request_.solved.overall.reset();
  if (name == "acceptable_tolerance") request_.acceptable.overall.reset();
}

// Of two values for one option, Ipopt keeps the first, and Keel refuses the file.
void Options::read(const std::string& path) {
  Options updated = *this;
  std::map<std::string, FileEntry> earlier;
  for (FileEntry& entry : entries_of_file(path)) {
    const std::string place = concat(path, ", line ", entry.line, ": ");
    try {
      const std::string name = lower_case(entry.name);
      const bool is_keels = is_native(name, entry.value);
      Options next = updated;
      next.set(entry.name, entry.value);
      if (is_keels) entry.value = next.value_of(name.c_str());
      const auto [first, is_new] = earlier.emplace(name, entry);
      if (is_new) updated = std::move(next);
      if (first->second.value == entry.value) continue;
      const std::string conflict = concat("option ", entry.name, " has another value on line ", first->second.line);
      if (is_keels) throw std::invalid_argument(conflict);
      updated.remarks_.push_back(concat(place, conflict, ", which is kept."));
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(place + error.what());
    }
  }
  *this = std::move(updated);
}

void Options::read_option_file() {
  const std::string path = request_.option_file.value_or("");
  if (path.empty()) return;
  std::error_code error;
  if (std::filesystem::exists(path, error) || error) {
    read(path);
    remarks_.push_back(concat("Using the options in ", path, "."));
  } else if (path != "ipopt.opt") {
    remarks_.push_back(concat("There is no options file ", path, "."));
  }
}

std::string Options::value_of(const char* name) const { return option_of(stand_in(request_.native).get(), name); }

std::vector<std::string> Options::remarks() const {
  std::vector<std::string> lines = remarks_;
  const std::vector<std::string_view> unused(request_.unused.begin(), request_.unused.end());
  if (!unused.empty()) lines.push_back("These options of Ipopt have no effect in Keel: " + joined(unused, " "));
  return lines;
}

void Options::apply(keel_solver* solver, const RowBounds& rows) const {
  assign(solver, request_.native);
  const auto combine = [&](const char* name, const Tolerance& tolerance) {
    const double own = Value{name, option_of(solver, name)}.number();
    const double combined = tolerance.combined(own, rows.largest_size());
    if (combined != own) require(keel_solver_set_option_real(solver, name, combined), solver);
  };
  combine("tolerance", request_.solved);
  combine("acceptable_tolerance", request_.acceptable);
}

}  // namespace keel::ipopt
