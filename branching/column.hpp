#pragma once

#include <cstdint>
#include <limits>
#include <vector>

namespace irops::branching {

/// A pricing subproblem, whose columns share a convexity row: one crew's duties, say.
enum class Owner : int {};
using Subproblem = Owner;
/// Something that one column has to cover.
enum class Task : int {};
/// Who covers a column's tasks. Several subproblems may share an agent, and one subproblem may have several.
enum class Agent : int { any = -1 };
/// Something that columns use at a point in time, and that rows count.
enum class Resource : int {};

template <typename Id>
[[nodiscard]] constexpr int index(Id id) {
  return static_cast<int>(id);
}

/// Time in the model's own unit.
using Tick = int;
inline constexpr Tick kFirstTick = std::numeric_limits<Tick>::min() / 2;
inline constexpr Tick kLastTick = std::numeric_limits<Tick>::max() / 2;

struct Visit {
  Task task{};
  bool covers = true;  ///< False where the column only passes through, which decisions ignore.
};

struct Use {
  Resource resource{};
  Tick time = 0;
  float amount = 1;

  bool operator==(const Use&) const = default;
};

/// A column names no rows. Its coefficients follow from its uses, so rows can be added after it.
struct Column {
  Subproblem owner{};
  Agent agent = Agent::any;
  double cost = 0;
  std::vector<Visit> visits;
  std::vector<Use> uses;
  bool permanent = false;  ///< No pricer offers it again, so it never leaves the pool.
  double first_value = 0;  ///< For a warm start.
};

/// Counts the uses of one resource in [from, to], by one agent or any.
struct Term {
  Resource resource{};
  Tick from = kFirstTick;
  Tick to = kLastTick;
  float coefficient = 1;
  Agent agent = Agent::any;
};

enum class RowShape : std::uint8_t {
  at_least,
  exactly,
  /// At least, with one term that counts a resource from the first tick. A resource with such rows has no others,
  /// and the master stores them as one sparse running sum.
  running,
};

struct Row {
  std::vector<Term> terms;
  double bound = 0;
  double scale = 1;    ///< The size that its dual is likely to reach.
  double penalty = 0;  ///< For missing it by one; 0 takes the formulation's.
  RowShape shape = RowShape::at_least;
  bool permanent = false;  ///< Separation would not find it again.
  double first_price = 0;  ///< Its dual value, for a warm start.
};

}  // namespace irops::branching
