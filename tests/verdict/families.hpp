// The families of problems. Each function fills in a problem whose `derivatives` are already chosen.
#pragma once

#include <array>
#include <string_view>

#include "problem.hpp"

namespace planted {

// programs.cpp
void plant_box_program(Draws& draws, Problem& problem);
void plant_program(Draws& draws, Problem& problem);
void plant_weakly_active(Draws& draws, Problem& problem);
void plant_dependent_rows(Draws& draws, Problem& problem);
void plant_lens(Draws& draws, Problem& problem);
void plant_wells(Draws& draws, Problem& problem);
void plant_sphere(Draws& draws, Problem& problem);
void plant_corners(Draws& draws, Problem& problem);
void plant_deep_minimum(Draws& draws, Problem& problem);

// equations.cpp
void plant_system(Draws& draws, Problem& problem);
void plant_stiff_system(Draws& draws, Problem& problem);
void plant_fit(Draws& draws, Problem& problem);
void plant_power_law(Draws& draws, Problem& problem);
void plant_variational(Draws& draws, Problem& problem);

// degenerate.cpp
void plant_singular(Draws& draws, Problem& problem);
void plant_valley(Draws& draws, Problem& problem);
void plant_ignored_variable(Draws& draws, Problem& problem);
void plant_zero_answer(Draws& draws, Problem& problem);
void plant_traces(Draws& draws, Problem& problem);

// unsolvable.cpp
void plant_at_infinity(Draws& draws, Problem& problem);
void plant_infeasible(Draws& draws, Problem& problem);
void plant_unbounded(Draws& draws, Problem& problem);

struct Family {
  std::string_view name;
  void (*plant)(Draws& draws, Problem& problem);
  double least_right_share;  ///< With default options.
};

inline constexpr auto kFamilies = std::to_array<Family>({
    {"box", plant_box_program, 0.9},
    {"rows", plant_program, 0.9},
    {"weakly-active", plant_weakly_active, 0.9},
    {"dependent-rows", plant_dependent_rows, 0.9},
    {"lens", plant_lens, 0.8},
    {"wells", plant_wells, 0.9},
    {"sphere", plant_sphere, 0.9},
    {"corners", plant_corners, 0.9},
    {"deep", plant_deep_minimum, 0.8},
    {"system", plant_system, 0.8},
    {"stiff", plant_stiff_system, 0.5},
    {"fit", plant_fit, 0.9},
    {"power-law", plant_power_law, 0.9},
    {"variational", plant_variational, 0.9},
    {"singular", plant_singular, 0.8},
    {"valley", plant_valley, 0.9},
    {"ignored", plant_ignored_variable, 0.9},
    {"zero", plant_zero_answer, 0.9},
    {"traces", plant_traces, 0.8},
    {"at-infinity", plant_at_infinity, 0.9},
    {"infeasible", plant_infeasible, 0.6},
    {"unbounded", plant_unbounded, 0.7},
});

}  // namespace planted
