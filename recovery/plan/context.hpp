#pragma once

#include <limits>

#include "branching/search.hpp"
#include "pricing/connection_limits.hpp"
#include "pricing/trip_search.hpp"
#include "recovery/options/tuning.hpp"
#include "recovery/plan/fixings.hpp"
#include "recovery/plan/incumbent.hpp"

namespace irops {

/// What every step of one solve shares.
struct Context {
  const Day& day;
  const SolveOptions& options;
  Incumbent& incumbent;
  SearchTuning tuning;
  Fixings fixings;
  BreakWeights weights;
  ConnectionLimits connection_limits;  ///< Empty if every connection is searched.
  RouteMap routes{day.network()};

  /// The fixings, if they hold beyond the first plan.
  [[nodiscard]] const Fixings* binding_fixings() const { return fixings.binding ? &fixings : nullptr; }

  [[nodiscard]] branching::SearchOptions search_options(branching::LpMethod method) const {
    return {.method = method,
            .strategy = options.strategy,
            .trace = options.trace,
            .node_limit = options.node_limit.value_or(std::numeric_limits<int>::max()),
            .seed = options.seed,
            .threads = options.threads,
            .on_progress = [this](double /*bound*/) { incumbent.report(); }};
  }

  /// For a first-order root with no dive.
  [[nodiscard]] branching::SearchOptions root_options() const {
    branching::SearchOptions result = search_options(branching::LpMethod::first_order);
    result.root_only = true;
    return result;
  }

  /// Whether the whole day has a fair chance of being proved optimal by a tree.
  [[nodiscard]] bool fits_a_tree() const { return std::ssize(day.flyable()) <= tuning.most_flights_for_tree; }
  [[nodiscard]] branching::LpMethod whole_model_method() const {
    return fits_a_tree() ? branching::LpMethod::simplex : branching::LpMethod::first_order;
  }

  /// Reports progress, and says whether the search should go on.
  [[nodiscard]] bool keep_going() const {
    incumbent.report();
    return !incumbent.good_enough();
  }
};

}  // namespace irops
