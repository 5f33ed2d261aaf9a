#pragma once

#include <functional>
#include <utility>

#include "recovery/local_search/crew_neighbourhoods.hpp"
#include "recovery/models/crew/crew_models.hpp"
#include "recovery/models/schedule/estimate.hpp"

namespace irops {

/// What the steps of one solve hand to each other.
struct SearchState {
  explicit SearchState(Context& shared);
  SearchState(const SearchState&) = delete;
  SearchState& operator=(const SearchState&) = delete;

  /// Offers a legal plan to the incumbent, with as many of its changes as the user's cap allows.
  bool offer(Plan plan);
  /// Whether no earlier call had this plan, whatever its passengers do.
  bool first_sight_of(Plan plan);
  [[nodiscard]] CrewSetting crew_setting(const IndexedPlan& plan, const Fixings* fixings) const {
    return {context.day, plan, fixings, context.connection_limits, relaxed};
  }
  /// Null once they are spent.
  [[nodiscard]] const Fixings* fixings_for_duties() {
    return context.fixings.binding || !std::exchange(fixings_spent, true) ? &context.fixings : nullptr;
  }
  /// For the crew models of the position that is being decided.
  [[nodiscard]] IndexedPlan indexed(Plan plan) const { return {context.day, std::move(plan), position}; }
  /// Decides the positions in turn, each with an equal part of the budget and with a relaxation of its own.
  void for_each_position(const branching::Budget& budget, const std::function<void(const branching::Budget&)>& decide);
  /// For the summary. `outside` is what a plan costs beyond the tree's model.
  void keep_main_tree(const branching::SearchResult& result, double outside) {
    main_tree = result.tree;
    if (main_tree->root_bound) {
      *main_tree->root_bound += outside;
    }
  }

  Context& context;
  double turn;  ///< In seconds or units of work.
  Random random;
  const IndexedPlan waiting;  ///< The first plan, in which delays run.
  /// The plan that one step passes on to the next. It is legal, and may be dearer than the incumbent.
  Plan draft;
  Plan held;  ///< With the holds that passengers want, and no others.
  PositionId position = kFirstPosition;
  RelaxedDuties relaxed;
  Scope opened;  ///< The crews and deadheads that a small event has needed so far.
  /// Those two for the positions that are not being decided.
  Table<PositionId, std::pair<RelaxedDuties, Scope>> set_aside;
  std::vector<Plan> seen;
  std::optional<Estimate> estimate;
  CrewNeighbourhoods crew_neighbourhoods;
  bool fixings_spent = false;  ///< Those that do not bind serve only the first choice of duties.
  bool schedule_proved = false;

  std::vector<StepReport> reports;
  int fixed_lengths = 0;   ///< Positive while the running steps would get no more time under a longer limit.
  bool cut_short = false;  ///< Some step had less time than it could have used.
  std::optional<SolveStatus> stopped_by;  ///< A limit on a tree, where that ended the method.
  std::optional<branching::TreeStatistics> main_tree;
};

}  // namespace irops
