// Ipopt 3.14's options, and what each means for Keel. The executable, libkeel-ipopt and the manual all read this table.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ipopt/request.hpp"

namespace keel::ipopt {

/// The text given for an option. Each reading throws std::invalid_argument, with both, if it is no such value.
struct Value {
  std::string_view option;
  std::string_view text;

  [[nodiscard]] double number() const;
  [[nodiscard]] double positive() const;
  /// An integer from 0 to `most`.
  [[nodiscard]] double count(double most = kNoLimit) const;
  /// Its place among the words, from 0.
  [[nodiscard]] int among(const std::vector<std::string_view>& words) const;
  [[nodiscard]] bool is_yes() const;
  [[noreturn]] void refuse(std::string_view wanted, std::string_view hint = "") const;
};

struct Translation {
  std::string_view name;
  std::string_view meaning;
  void (*apply)(Request&, const Value&);
};

/// The options that have a meaning for Keel.
std::span<const Translation> translations();

/// The names of all the others.
std::vector<std::string_view> names_without_effect();

/// Whether a value of linear_solver, which is an option of both solvers, is one of Ipopt's.
bool is_ipopt_linear_solver(std::string_view value);

/// The translations as a Markdown table.
std::string translation_table();

}  // namespace keel::ipopt
