#include "solver/options.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "support/errors.hpp"
#include "support/text.hpp"

namespace keel {
namespace {

using Type = OptionSpec::Type;

std::size_t index_of(std::string_view name) {
  const std::string wanted = lower_case(trimmed(name));
  const auto table = option_table();
  const auto found =
      std::find_if(table.begin(), table.end(), [&](const OptionSpec& spec) { return wanted == spec.name; });
  if (found != table.end()) return found - table.begin();
  std::vector<std::string_view> names;
  for (const OptionSpec& spec : table) names.emplace_back(spec.name);
  throw InputError(InputError::Kind::unknown_name, concat("unknown option \"", name, "\"", suggestion(wanted, names)));
}

std::vector<std::string_view> split_at_commas(std::string_view list) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= list.size();) {
    const std::size_t end = std::min(list.find(',', start), list.size());
    parts.push_back(trimmed(list.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

bool in_interval(double value, std::string_view interval) {
  const auto ends = split_at_commas(interval.substr(1, interval.size() - 2));
  const double lower = parse_number(ends.front()).value_or(-kInfinity);
  const double upper = parse_number(ends.back()).value_or(kInfinity);
  return (interval.front() == '[' ? value >= lower : value > lower) &&
         (interval.back() == ']' ? value <= upper : value < upper);
}

[[noreturn]] void refuse(const OptionSpec& spec, std::string_view given, std::string_view hint = "") {
  const Type type = spec.domain.type;
  const char* wanted = type == Type::choice ? "one of " : type == Type::integer ? "an integer in " : "a number in ";
  throw InputError(InputError::Kind::invalid_value,
                   concat("option ", spec.name, " takes ", wanted, spec.domain.text, ", not \"", given, "\"", hint));
}

}  // namespace

const char* OptionSpec::type_name() const {
  return domain.type == Type::choice ? "choice" : domain.type == Type::integer ? "integer" : "real";
}

// Parsing the table would take as long as a small solve. An option's text is made when it is first asked for.
Options::Options() : settings_(defaults()), texts_(option_table().size()), is_set_(option_table().size()) {}

Options::Options(Settings settings) : settings_(settings), texts_(option_table().size()) {}

const Settings& Options::defaults() {
  static const Settings parsed = [] {
    Options options{Settings()};
    for (std::size_t k = 0; k < option_table().size(); ++k) options.set_text(k, option_table()[k].default_value);
    return options.settings_;
  }();
  return parsed;
}

void Options::set(std::string_view name, std::string_view text) {
  const std::size_t index = index_of(name);
  set_text(index, trimmed(text));
  mark_as_set(index);
}

void Options::set(std::string_view name, double value) {
  const std::size_t index = index_of(name);
  set_number(index, value);
  mark_as_set(index);
}

// The option may be `method` or a mode, so the defaults that depend on those are renewed.
void Options::mark_as_set(std::size_t index) {
  is_set_[index] = true;
  for (std::size_t k = 0; k < texts_.size(); ++k) {
    const OptionSpec& spec = option_table()[k];
    if (is_set_[k] || spec.paper.value == nullptr) continue;
    const char* rules = spec.paper.rules != nullptr ? spec.paper.rules : rules_option_of(settings_.method);
    set_text(k, rules != nullptr && get(rules) == "paper" ? spec.paper.value : spec.default_value);
  }
}

const std::string& Options::get(std::string_view name) const {
  const std::size_t index = index_of(name);
  if (texts_[index].empty()) {
    Options scratch{Settings()};
    scratch.set_text(index, option_table()[index].default_value);
    texts_[index] = std::move(scratch.texts_[index]);
  }
  return texts_[index];
}

void Options::set_text(std::size_t index, std::string_view text) {
  const OptionSpec& spec = option_table()[index];
  if (spec.domain.type != Type::choice) {
    const std::optional<double> value = parse_number(text);
    const bool has_comma = text.find(',') != std::string_view::npos;
    if (!value) refuse(spec, text, has_comma ? "; write numbers with a decimal point and without commas" : "");
    set_number(index, *value);
    return;
  }
  const auto choices = split_at_commas(spec.domain.text);
  std::string word = lower_case(text);
  const auto found = std::find(choices.begin(), choices.end(), word);
  if (found == choices.end()) refuse(spec, text, suggestion(word, choices));
  texts_[index] = std::move(word);
  spec.assign(settings_, static_cast<double>(found - choices.begin()));
}

void Options::set_number(std::size_t index, double value) {
  const OptionSpec& spec = option_table()[index];
  const Type type = spec.domain.type;
  if (type == Type::choice || !in_interval(value, spec.domain.text) ||
      (type == Type::integer && value != std::floor(value))) {
    refuse(spec, to_text(value));
  }
  texts_[index] = type == Type::integer ? to_text(static_cast<Count>(value)) : to_text(value);
  spec.assign(settings_, value);
}

}  // namespace keel
