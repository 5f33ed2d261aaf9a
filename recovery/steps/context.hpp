#pragma once

#include "branching/neighbourhood_search.hpp"
#include "pricing/connection_limits.hpp"
#include "recovery/plan/fixings.hpp"
#include "recovery/plan/incumbent.hpp"

namespace irops {

/// What every stage of one solve shares.
struct Context {
  const Day& day;
  const SolveOptions& options;
  Incumbent& incumbent;
  const ConnectionLimits* connection_limits = nullptr;
  const Fixings* fixings = nullptr;
  BreakWeights weights;

  /// The fixings, if they hold beyond the first plan.
  [[nodiscard]] const Fixings* binding_fixings() const {
    return fixings != nullptr && fixings->binding ? fixings : nullptr;
  }

  [[nodiscard]] branching::SearchOptions search_options(branching::LpMethod method) const {
    return {.method = method,
            .strategy = options.strategy,
            .trace = options.trace,
            .seed = options.seed,
            .threads = options.threads,
            .on_progress = [this](double /*bound*/) { incumbent.report(); }};
  }

  /// For a first-order root that is wanted only for its bound.
  [[nodiscard]] branching::SearchOptions bound_options() const {
    branching::SearchOptions result = search_options(branching::LpMethod::first_order);
    result.root_only = true;
    return result;
  }

  /// A day of up to this many flights is searched exactly, and has a fair chance of being proved optimal.
  static constexpr std::size_t kMostFlightsForTree = 60;

  /// Up to this many, the tree still gets what time the heuristics leave.
  static constexpr std::size_t kMostFlightsForLastTree = 400;

  [[nodiscard]] branching::LpMethod whole_model_method() const {
    return day.flyable().size() <= kMostFlightsForTree ? branching::LpMethod::simplex
                                                       : branching::LpMethod::first_order;
  }

  /// Reports progress, and says whether the search should go on.
  [[nodiscard]] bool keep_going() const {
    incumbent.report();
    return !incumbent.good_enough();
  }
};

}  // namespace irops
