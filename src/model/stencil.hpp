// Sparse finite differences that stay within the variables' bounds.
#pragma once

#include <span>
#include <vector>

#include "model/lookahead.hpp"
#include "model/precision.hpp"

namespace keel {

/// Samples some functions at up to two points beside x along each variable, and gives their derivatives on a pattern.
/// Variables that share no function are moved together. Where the functions are undefined on one side, the other is
/// used. A fixed variable cannot be moved, and its derivatives are zero.
class Stencil {
 public:
  /// One entry of the pattern. Of repeated entries only the first is listed, and gets the whole derivative.
  struct Member {
    Count entry;
    Index row;
  };

  /// `bounds` must outlive it. `foresight` is that of the function that will be sampled.
  Stencil(const Pattern& pattern, Index rows, Index columns, const Intervals& bounds, Foresight foresight = {});

  /// Centres the stencil on x, where the functions have these values, and forgets all samples.
  void centre(In x, In values);
  /// Moves each variable that has a positive step by about that much: once, which allows forward differences,
  bool sample_near(const VectorFunction& function, In steps);
  /// and then again for those that lack it, to the opposite side if there is room.
  bool sample_far(const VectorFunction& function);

  /// For use on its own: the three calls above, and then every slope.
  bool differentiate(const VectorFunction& function, In x, In steps, bool second_order, Out slopes);

  [[nodiscard]] std::span<const Member> column(Index j) const {
    return std::span(members_).subspan(starts_[j], starts_[j + 1] - starts_[j]);
  }
  [[nodiscard]] const Vector& x() const { return x_; }
  [[nodiscard]] const Vector& values() const { return values_; }
  /// The first move of variable j, as rounded; 0 if there is none.
  [[nodiscard]] double step(Index j) const { return near_.offsets[j]; }
  [[nodiscard]] double far_step(Index j) const { return far_.offsets[j]; }
  [[nodiscard]] bool has_far(Index j) const { return far_.offsets[j] != 0; }

  /// The parabola through the samples of one column, or the line if there are only two.
  class Parabola {
   public:
    Parabola(const Stencil& stencil, Index j);
    [[nodiscard]] double curvature(Count entry) const {
      return (far_[entry] * per_far_ - near_[entry] * per_near_) * bend_;
    }
    [[nodiscard]] double slope(Count entry) const { return near_[entry] * per_near_ - curvature(entry) * half_step_; }

   private:
    const double* near_;
    const double* far_;
    double per_near_;
    double per_far_;
    double bend_;
    double half_step_;
  };
  [[nodiscard]] Parabola parabola(Index j) const { return {*this, j}; }
  // The error in its slope and curvature that an error of 1 in the values causes.
  [[nodiscard]] double slope_sensitivity(Index j) const;
  [[nodiscard]] double curvature_sensitivity(Index j) const;

 private:
  struct Samples {
    Vector offsets;  ///< By variable.
    Vector changes;  ///< By entry.
  };

  /// Calls `sample_colour` for each colour until it fails. The points that `first_offset` gives are evaluated ahead.
  template <typename OffsetOf, typename SampleColour>
  bool for_each_colour(OffsetOf first_offset, SampleColour sample_colour);
  /// Moves the variables of one colour in `point` by what `offset_of` gives each. False if none has moved.
  template <typename OffsetOf>
  bool move(const std::vector<Index>& colour, OffsetOf offset_of, Vector& point) const;
  /// Evaluates after such a move, and stores the changes for the variables that moved.
  template <typename OffsetOf>
  bool sample(const VectorFunction& function, const std::vector<Index>& colour, OffsetOf offset_of, Samples& samples);
  [[nodiscard]] double room(Index j, double direction) const;

  const Intervals* bounds_;
  Foresight foresight_;
  std::vector<Member> members_;
  std::vector<Count> starts_;
  std::vector<std::vector<Index>> colours_;
  Vector x_;
  Vector values_;
  Samples near_;
  Samples far_;
  Vector moved_;
  Vector there_;
};

}  // namespace keel
