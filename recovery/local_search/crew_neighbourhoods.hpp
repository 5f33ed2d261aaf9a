#pragma once

#include <memory>

#include "branching/neighbourhood_search.hpp"
#include "recovery/models/crew/scope.hpp"
#include "recovery/plan/sampling.hpp"
#include "recovery/steps/context.hpp"

namespace irops {

/// Opens neighbourhoods of the incumbent: crews that meet at airports, and so could trade flights.
class CrewNeighbourhoods {
 public:
  /// The guide may be empty, and may change between refreshes.
  CrewNeighbourhoods(const Context& context, const RelaxedDuties& guide) : context_(context), guide_(guide) {}

  /// Call it whenever the incumbent has changed, and not while neighbourhoods are open.
  void refresh();
  /// With `retime`, the aircraft that those crews fly may change their times too.
  [[nodiscard]] std::unique_ptr<branching::Neighbourhood> open(int size, bool retime, Random& random) const;

 private:
  /// A crew on the ground, or a flight that waits for a call-out.
  struct Presence {
    AirportId airport;
    Time time;
    CrewId crew;
    FlightId flight;  ///< The one that it leaves on, if any.
  };

  void add_presence(const Presence& presence, double weight);
  [[nodiscard]] const Presence& draw_near(const Presence& presence, Random& random) const;
  [[nodiscard]] std::optional<Presence> draw_from_guide(const Presence& presence, Random& random) const;
  [[nodiscard]] double regret(CrewId crew) const;
  [[nodiscard]] std::vector<AircraftId> aircraft_around(const CrewScope& scope) const;

  const Context& context_;
  const RelaxedDuties& guide_;
  std::unique_ptr<CrewBase> base_;
  double base_cost_ = 0;
  Table<AirportId, std::vector<Presence>> at_airport_;  ///< By time.
  Table<CrewId, std::vector<Presence>> of_crew_;
  Roulette<Presence> seeds_;
};

}  // namespace irops
