#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "recovery/solve.hpp"

namespace irops {

/// In the order in which they are tried.
inline constexpr std::array<std::string_view, 4> kAlternativeNames{"cheapest", "fewest-changes", "fewest-cancellations",
                                                                   "robust"};

struct Alternative {
  std::string name;
  SolveResult result;  ///< Its verdict is by the network's own rules.
};

struct DroppedAlternative {
  std::string name;
  std::string reason;
};

struct Choices {
  SolveResult main;
  std::vector<Alternative> alternatives;
  std::vector<DroppedAlternative> dropped;
};

/// Solves as `options` say, and then with other prices for up to `count` more plans, all within the one limit.
/// A plan is kept only if it lives up to its name, and is no near-duplicate of another. Throws as `solve` does.
[[nodiscard]] Choices solve_with_alternatives(Problem problem, const Network& network, const Disruption& disruption,
                                              const SolveOptions& options, int count);

/// Whether they cancel the same flights, and differ in at most a tenth as many times, tails and duties as they change.
[[nodiscard]] bool nearly_the_same(const SolveResult& one, const SolveResult& other);

[[nodiscard]] int count_cancelled(const Plan& plan);

}  // namespace irops
