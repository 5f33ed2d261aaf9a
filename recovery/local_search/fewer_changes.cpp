#include "recovery/local_search/fewer_changes.hpp"

#include "recovery/local_search/plan_decisions.hpp"
#include "rulebook/changes.hpp"

namespace irops {
namespace {

constexpr double kNoSaving = 1e-6;
constexpr int kMostTrimmingRounds = 12;
/// Few decisions hold more changes than this, so the cap need not be looked at after each.
constexpr int kChangesPerDecision = 20;

/// Returns whether it did.
bool undo_if_at_most(Undoing& undoing, const PlanDecision& decision, double most) {
  const std::optional<double> loss = undoing.undo(decision);
  if (loss && *loss <= most) {
    undoing.draft().commit();
    return true;
  }
  undoing.draft().roll_back();
  return false;
}

}  // namespace

std::optional<Plan> without_idle_changes(const Context& context, const IndexedPlan& waiting, const Plan& plan,
                                         const branching::Budget& budget) {
  const Day& day = context.day;
  Undoing undoing(day, context.routes, waiting, plan);
  budget.charge(Draft::kWorkPerFlight * static_cast<double>(plan.flights.size()));
  Plan simpler = plan;
  for (bool again = true; std::exchange(again, false) && !budget.exhausted();) {
    for (const int most_joined : {kMostMembersOfDecision, 0}) {
      bool undone = false;
      for (const PlanDecision& decision : find_decisions(day, waiting, {day, simpler}, most_joined)) {
        const double steps = undoing.draft().steps();
        undone = (!budget.exhausted() && undo_if_at_most(undoing, decision, kNoSaving)) || undone;
        budget.charge(Draft::kWorkPerStep * (undoing.draft().steps() - steps));
      }
      // A duty that is given back may be cut back to just what it was, at no loss and to no end.
      if (undone) {
        const Plan before = std::exchange(simpler, undoing.draft().plan());
        again = again || simpler != before;
      }
    }
  }
  return simpler != plan ? std::optional(std::move(simpler)) : std::nullopt;
}

Plan within_cap(const Context& context, const IndexedPlan& waiting, Plan plan, int most) {
  const Day& day = context.day;
  int excess = count_changes(day, plan).total() - most;
  for (int round = 0; round < kMostTrimmingRounds && excess > 0; ++round) {
    Undoing undoing(day, context.routes, waiting, plan);
    const std::vector<PlanDecision> decisions = find_decisions(
        day, waiting, {day, plan}, round % 2 == 0 ? kMostMembersOfDecision : std::numeric_limits<int>::max());
    std::vector<std::pair<double, const PlanDecision*>> by_saving;
    for (const PlanDecision& decision : decisions) {
      if (const std::optional<double> loss = undoing.undo(decision)) {
        const std::size_t members = decision.rerouted.size() + decision.held.size() + decision.crews.size();
        by_saving.emplace_back(*loss / static_cast<double>(members), &decision);
      }
      undoing.draft().roll_back();
    }
    std::ranges::stable_sort(by_saving, {}, [](const auto& each) { return each.first; });
    for (auto next = by_saving.begin(); next != by_saving.end() && excess > 0;) {
      for (int batch = 1 + excess / kChangesPerDecision; batch > 0 && next != by_saving.end(); --batch) {
        undo_if_at_most(undoing, *next++->second, day.objective().penalty() / 2);
      }
      plan = undoing.draft().plan();
      excess = count_changes(day, plan).total() - most;
    }
  }
  return plan;
}

}  // namespace irops
