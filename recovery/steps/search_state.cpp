#include "recovery/steps/search_state.hpp"

#include "recovery/local_search/fewer_changes.hpp"

namespace irops {
namespace {

double turn_length(const Context& context) {
  const SearchTuning& tuning = context.tuning;
  return tuning.turn_base +
         static_cast<double>(context.day.flyable().size()) *
             (context.day.problem() == Problem::crew ? tuning.crew_turn_per_flight : tuning.integrated_turn_per_flight);
}

}  // namespace

SearchState::SearchState(Context& shared)
    : context(shared),
      turn(turn_length(shared)),
      random(shared.options.seed),
      waiting(shared.day, shared.incumbent.plan()),
      draft(waiting.plan),
      set_aside(shared.day.network().positions.size()),
      crew_neighbourhoods(shared, relaxed) {}

void SearchState::for_each_position(const branching::Budget& budget,
                                    const std::function<void(const branching::Budget&)>& decide) {
  if (set_aside.size() <= 1) {
    decide(budget);
    return;
  }
  const auto turn_to = [&](PositionId next) {
    set_aside[position] = {std::move(relaxed), std::move(opened)};
    position = next;
    std::tie(relaxed, opened) = std::move(set_aside[position]);
  };
  for (const PositionId each : set_aside.ids()) {
    turn_to(each);
    decide(budget.share(1.0 / static_cast<double>(std::ssize(set_aside) - each.index())));
  }
  turn_to(kFirstPosition);
}

bool SearchState::first_sight_of(Plan plan) {
  plan.moves.clear();
  const bool is_new = std::ranges::find(seen, plan) == seen.end();
  if (is_new) {
    seen.push_back(std::move(plan));
  }
  return is_new;
}

bool SearchState::offer(Plan plan) {
  if (const std::optional<int> most = context.incumbent.most_changes()) {
    plan = within_cap(context, waiting, std::move(plan), *most);
  }
  return context.incumbent.offer(std::move(plan));
}

}  // namespace irops
