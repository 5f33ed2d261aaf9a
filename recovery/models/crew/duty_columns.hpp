#pragma once

#include <vector>

#include "pricing/duty_search.hpp"
#include "recovery/models/crew/scope.hpp"
#include "recovery/models/crew/time_links.hpp"
#include "recovery/models/journeys.hpp"

namespace irops {

/// The crew model's duties and call-outs, with the cover rows (2.2) of the thesis. An agent is a crew.
class DutyColumns {
 public:
  struct Choice {
    Legs legs;
    double cost = 0;
  };

  DutyColumns(const Day& day, const CrewBase& base, const CrewScope& scope, const TimedFlights& timed,
              const std::vector<Window>& windows, const TimeLinks& time_links, branching::Formulation& formulation);

  [[nodiscard]] std::vector<branching::Decision> fixed() const { return {fixed_.begin(), fixed_.end()}; }
  /// Releases the follow-ons whose flights the solution leaves to call-outs, which is where their prices peak.
  bool release_fixed(const branching::FractionalSolution& solution);
  void price(const branching::PricingRequest& asked, const std::vector<TimingSlack>& slacks,
             branching::PricingResult& result);
  /// Gives each crew of the scope its largest column that is legal at these times.
  [[nodiscard]] std::vector<Choice> round(const branching::FractionalSolution& solution,
                                          const Timetable& timetable) const;
  /// Of the scope's crews on these duties, and of the call-outs that they leave.
  [[nodiscard]] double cost(const Timetable& timetable, const std::vector<Choice>& duties) const;
  [[nodiscard]] RelaxedDuties guide(const branching::FractionalSolution& solution,
                                    const branching::Prices& prices) const;

 private:
  void find_flights_to_cover();
  void fix_follow_ons();
  void add_first_columns(branching::Formulation& formulation) const;
  void add_guided_columns(int crew, branching::Formulation& formulation) const;
  void update_times(const branching::PricingRequest& request, const std::vector<TimingSlack>& slacks);
  void update_cover(const branching::PricingRequest& request);
  void price_callouts(const branching::PricingRequest& request, branching::PricingResult& result) const;
  void price_menus(const branching::PricingRequest& request, branching::PricingResult& result) const;
  [[nodiscard]] branching::Column duty_column(int crew, const std::vector<DutyLeg>& legs) const;
  [[nodiscard]] branching::Column callout_column(int position, Time departure) const;
  [[nodiscard]] branching::Agent callout_agent() const {
    return branching::Agent{static_cast<int>(day_.network().crews.size())};
  }

  const Day& day_;
  const CrewBase& base_;
  const CrewScope& scope_;
  const TimedFlights& timed_;
  const std::vector<Window>& windows_;
  const TimeLinks& time_links_;
  Legs to_cover_;
  Table<FlightId, int> cover_position_;
  Table<CrewId, int> crew_position_;  ///< In the scope; -1 outside it.
  std::vector<std::vector<CrewId>> groups_;
  Resources covers_;
  Subproblems crews_;
  Subproblems callouts_;
  Table<FlightId, LegOffer> offers_;
  std::vector<branching::FollowOn> fixed_;
  int rounds_ = 0;
  std::vector<DutySearch> searches_;  ///< One for each thread.
};

}  // namespace irops
