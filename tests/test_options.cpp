#include <unistd.h>

#include <clocale>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "support/problems.hpp"

namespace {

std::string option(const Session& session, const char* name) {
  const char* value = "";
  assert_ok(keel_solver_get_option(session.solver, name, &value));
  return value;
}

keel_error read_file(const Session& session, const std::string& contents) {
  std::string path = std::filesystem::temp_directory_path() / "keel-options-XXXXXX";
  const int file = mkstemp(path.data());
  assert_int_equal(write(file, contents.data(), contents.size()), contents.size());
  close(file);
  const keel_error error = keel_solver_read_options(session.solver, path.c_str());
  std::filesystem::remove(path);
  return error;
}

std::string utf16(const std::string& ascii, bool little_endian) {
  std::string bytes;
  for (const char letter : ascii) bytes += little_endian ? std::string{letter, 0} : std::string{0, letter};
  return bytes;
}

}  // namespace

TEST(every_listed_option_is_described_and_starts_at_its_default) {
  const DenseSession session(hs6().program);
  assert_true(keel_option_count() > 0);
  for (int32_t k = 0; k < keel_option_count(); ++k) {
    for (const char* field : {"name", "type", "range", "default", "help"})
      assert_true(*keel_option_info(k, field) != 0);
    const char* name = keel_option_info(k, "name");
    const std::string initial = option(session, name);
    session.set({{name, initial}, {name, keel_option_info(k, "default")}});
    assert_string_equal(option(session, name).c_str(), initial.c_str());
  }
  assert_null(keel_option_info(keel_option_count(), "name"));
  assert_null(keel_option_info(0, "colour"));
}

TEST(a_misspelt_name_gets_the_nearest) {
  const DenseSession session(hs6().program);
  for (const auto& [wrong, right] :
       OptionList{{"tolerence", "tolerance"}, {"tol", "tolerance"}, {"max_iter", "max_iterations"}}) {
    assert_int_equal(keel_solver_set_option(session.solver, wrong.c_str(), "1"), KEEL_ERROR_UNKNOWN_NAME);
    assert_mentions(session.message(), "did you mean \"" + right + "\"");
  }
  assert_int_equal(keel_solver_set_option(session.solver, "print_level", "1"), KEEL_ERROR_UNKNOWN_NAME);
  assert_string_equal(session.message().c_str(), "unknown option \"print_level\"");
}

TEST(a_bad_value_is_refused_and_changes_nothing) {
  const DenseSession session(hs6().program);
  for (const auto& [name, value] : OptionList{{"tolerance", "0"},
                                              {"tolerance", "nan"},
                                              {"tolerance", "1e-3x"},
                                              {"tolerance", "0,001"},
                                              {"tolerance", ""},
                                              {"max_iterations", "2.5"},
                                              {"max_iterations", "-1"},
                                              {"hessian", "1"}}) {
    const std::string before = option(session, name.c_str());
    assert_int_equal(keel_solver_set_option(session.solver, name.c_str(), value.c_str()), KEEL_ERROR_INVALID_VALUE);
    assert_mentions(session.message(), name);
    assert_string_equal(option(session, name.c_str()).c_str(), before.c_str());
  }
  assert_int_equal(keel_solver_set_option_real(session.solver, "hessian", 1), KEEL_ERROR_INVALID_VALUE);
}

TEST(numbers_may_be_set_as_numbers) {
  const DenseSession session(hs6().program);
  assert_ok(keel_solver_set_option_real(session.solver, "tolerance", 0.25));
  assert_ok(keel_solver_set_option_integer(session.solver, "max_iterations", 7));
  assert_string_equal(option(session, "tolerance").c_str(), "0.25");
  assert_string_equal(option(session, "max_iterations").c_str(), "7");
}

TEST(a_file_reads_the_same_however_it_was_saved) {
  const std::string plain = "tolerance 0.125\nhessian quasi-newton\n";
  for (const std::string& contents :
       {plain, "\xEF\xBB\xBF" + plain, "\xFF\xFE" + utf16(plain, true), "\xFE\xFF" + utf16(plain, false),
        utf16(plain, true), std::string("# caf\xE9\r\n\r\n\tTolerance\t=\t1.25D-1 ! why\r\nHESSIAN=\"Quasi-Newton\""),
        std::string("tolerance\xC2\xA0+.125\rhessian = quasi-newton\rtolerance 125e-3")}) {
    const DenseSession session(hs6().program);
    assert_ok(read_file(session, contents));
    assert_string_equal(option(session, "tolerance").c_str(), "0.125");
    assert_string_equal(option(session, "hessian").c_str(), "quasi-newton");
  }
}

TEST(every_released_option_is_still_read_and_every_option_is_listed_as_released) {
  const DenseSession session(hs6().program);
  std::ifstream list(RELEASED_OPTIONS);
  int listed = 0;
  for (std::string line; std::getline(list, line);) {
    if (line.starts_with('#')) continue;
    std::istringstream words(line);
    std::string name;
    words >> name;
    for (std::string value; words >> value;) {
      const keel_error error = read_file(session, std::string(name).append(" ").append(value));
      if (error != KEEL_OK) print_error("%s\n", session.message().c_str());
      assert_ok(error);
    }
    ++listed;
  }
  assert_int_equal(listed, keel_option_count());
}

TEST(a_host_whose_locale_has_a_decimal_comma_reads_and_writes_points) {
  std::string folder = std::filesystem::temp_directory_path() / "keel-locale-XXXXXX";
  assert_non_null(mkdtemp(folder.data()));
  const bool made = std::system(("localedef -i de_DE -f ISO-8859-1 '" + folder + "/comma'").c_str()) == 0;
  setenv("LOCPATH", folder.c_str(), 1);
  const bool set = made && std::setlocale(LC_NUMERIC, "comma") != nullptr;
  unsetenv("LOCPATH");
  std::filesystem::remove_all(folder);
  if (!made) skip();  // It needs Debian's package locales.
  assert_true(set);
  assert_string_equal(std::localeconv()->decimal_point, ",");

  DenseSession session(hs71().program);
  session.record_log();
  assert_ok(read_file(session, "acceptable_tolerance 0.125\n"));
  assert_string_equal(option(session, "acceptable_tolerance").c_str(), "0.125");
  assert_int_equal(read_file(session, "acceptable_tolerance 0,125\n"), KEEL_ERROR_INVALID_VALUE);
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_mentions(session.log, "17.0140");
  std::setlocale(LC_NUMERIC, "C");
}

TEST(a_bad_file_names_its_line_and_sets_nothing) {
  for (const char* line :
       {"tolerance 0,5", "tolerance", "tolerence 1", "tolerance 1 2", "max_iterations 6", "= 3", "%n%s 1"}) {
    const DenseSession session(hs6().program);
    assert_int_not_equal(read_file(session, std::string("max_iterations 5\r\n\r\n") + line), KEEL_OK);
    assert_mentions(session.message(), "line 3");
    assert_string_equal(option(session, "max_iterations").c_str(), "3000");
  }
}

TEST(a_missing_file_is_named) {
  const DenseSession session(hs6().program);
  assert_int_equal(keel_solver_read_options(session.solver, "no-such-file.opt"), KEEL_ERROR_FILE);
  assert_mentions(session.message(), "no-such-file.opt");
}

TEST(a_papers_mode_changes_defaults_and_gives_them_back) {
  const DenseSession session(hs6().program);
  session.set({{"lm_projected_rules", "paper"}});
  // Section 4.1 of the paper.
  assert_near(std::stod(option(session, "lm_projected_theta")), 0, 0);
  assert_near(std::stod(option(session, "lm_projected_eta1")), 1e-4, 0);
  assert_near(std::stod(option(session, "lm_projected_eta2")), 1e-2, 0);
  assert_near(std::stod(option(session, "lm_projected_eta3")), 1e10, 0);
  assert_string_equal(option(session, "ssqp_memory").c_str(), "8");
  session.set({{"lm_projected_rules", "adaptive"}});
  assert_string_equal(option(session, "lm_projected_theta").c_str(), "0.5");
}

TEST(an_option_that_is_set_wins_over_a_papers_mode_in_either_order) {
  for (const char* contents : {"ssqp_memory 8\nssqp_rules paper\nssqp_memory 8", "ssqp_rules paper\nssqp_memory 8"}) {
    const DenseSession session(hs6().program);
    assert_ok(read_file(session, contents));
    assert_string_equal(option(session, "ssqp_memory").c_str(), "8");
    assert_string_equal(option(session, "ssqp_relax_sigma").c_str(), "no");
  }
}

TEST(a_refused_value_does_not_count_as_set) {
  const DenseSession session(hs6().program);
  assert_int_equal(keel_solver_set_option(session.solver, "ssqp_memory", "0"), KEEL_ERROR_INVALID_VALUE);
  assert_int_equal(read_file(session, "ssqp_memory 8\nssqp_rules paper\nssqp_memory 1"), KEEL_ERROR_INVALID_VALUE);
  session.set({{"ssqp_rules", "paper"}});
  assert_string_equal(option(session, "ssqp_memory").c_str(), "1");
}

TEST(only_the_mode_of_the_method_that_is_asked_for_turns_scaling_off) {
  for (const auto& [method, rules] : OptionList{{"lcl", "lcl_rules"},
                                                {"ssqp", "ssqp_rules"},
                                                {"lm-penalty", "lm_lagrange_rules"},
                                                {"lm-residual", "lm_lagrange_rules"},
                                                {"lm-projected", "lm_projected_rules"},
                                                {"lm-affine", "lm_affine_rules"}}) {
    const DenseSession session(hs6().program);
    const auto scaling_after = [&](const std::string& name, const std::string& value) {
      session.set({{name, value}});
      return option(session, "scaling");
    };
    assert_true(scaling_after(rules, "paper") == "yes");
    assert_true(scaling_after("method", method) == "no");
    assert_true(scaling_after("method", "interior") == "yes");
    assert_true(scaling_after("scaling", "yes") == "yes");
    assert_true(scaling_after("method", method) == "yes");
  }
}
