#pragma once

#include "recovery/crew/crew_neighbourhoods.hpp"

namespace irops {

/// The crew problem's first plan: delays run along the given rotations, and crews fly what they can of their duties.
[[nodiscard]] Plan first_crew_plan(const Day& day);

/// Improves the incumbent of the crew problem until the budget ends or the gap is small enough.
void recover_crews(const Context& context, const branching::Budget& budget);

/// The searches on the crew model. With `retime` they move departures too, as only the crew problem allows.
class CrewSearch {
 public:
  CrewSearch(const Context& context, bool retime);
  CrewSearch(const CrewSearch&) = delete;
  CrewSearch& operator=(const CrewSearch&) = delete;

  /// Solves the whole model on a legal plan: exactly if it is small, and otherwise by a dive.
  branching::SearchResult solve(Plan& plan, const branching::Budget& budget);
  /// Neighbourhood search on the incumbent.
  void improve(const branching::Budget& budget);

 private:
  [[nodiscard]] branching::NeighbourhoodSearch neighbourhood_search(bool retime);

  const Context& context_;
  bool retime_;
  CrewGuide guide_;
  CrewNeighbourhoods neighbourhoods_;
  branching::NeighbourhoodSearch at_fixed_times_;
  branching::NeighbourhoodSearch with_retiming_;
};

}  // namespace irops
