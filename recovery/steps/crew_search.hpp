#pragma once

#include "recovery/local_search/crew_neighbourhoods.hpp"

namespace irops {

/// The searches for duties. With `retime` they move departures too, as only the crew problem allows.
class CrewSearch {
 public:
  CrewSearch(const Context& context, bool retime);
  CrewSearch(const CrewSearch&) = delete;
  CrewSearch& operator=(const CrewSearch&) = delete;

  /// Gives a legal plan new duties, and returns whether they are proved the cheapest at its times.
  /// With `retime` they may count on holds that the plan does not have yet.
  bool choose_duties(Plan& plan, const branching::Budget& budget);
  /// Takes a new guide from the relaxation of duties and times together.
  void relax_jointly(const branching::Budget& budget);
  /// Dives on the times, and on the crews whose duty in the incumbent has less than `agreement` of the guide's weight.
  void dive_where_guide_differs(double agreement, const branching::Budget& budget);
  /// Neighbourhood search on the incumbent.
  void improve(const branching::Budget& budget);
  /// Null until a first-order relaxation has been solved.
  [[nodiscard]] const RelaxedDuties* guide() const { return guide_.duties.empty() ? nullptr : &guide_; }

 private:
  [[nodiscard]] branching::NeighbourhoodSearch neighbourhood_search(bool retime);

  const Context& context_;
  bool retime_;
  const Fixings* fixings_;  ///< For the next choice of duties. Those of the integrated problem say nothing of crews.
  Random random_;
  RelaxedDuties guide_;
  CrewNeighbourhoods neighbourhoods_;
  branching::NeighbourhoodSearch at_fixed_times_;
  branching::NeighbourhoodSearch with_retiming_;
};

}  // namespace irops
