#pragma once

#include <memory>

#include "branching/neighbourhood_search.hpp"
#include "recovery/models/crew/crew_models.hpp"
#include "recovery/plan/context.hpp"
#include "recovery/plan/sampling.hpp"

namespace irops {

/// Large-neighbourhood search on the incumbent's duties. A neighbourhood has crews that meet at airports, and so could
/// trade flights.
class CrewNeighbourhoods {
 public:
  /// With `retiming`, the aircraft that those crews fly may change their times too.
  enum class Kind { fixed_times, retiming };

  /// `relaxed` steers the choice of crews. It may be empty, and may change between runs.
  CrewNeighbourhoods(const Context& context, const RelaxedDuties& relaxed);
  CrewNeighbourhoods(const CrewNeighbourhoods&) = delete;
  CrewNeighbourhoods& operator=(const CrewNeighbourhoods&) = delete;

  void improve(Kind kind, PositionId position, const branching::Budget& budget);

  /// Call it whenever the incumbent has changed, and not while neighbourhoods are open.
  void refresh();
  /// A reduction to `size` crews and call-outs. The time that it takes does not grow with the day.
  [[nodiscard]] std::unique_ptr<branching::Neighbourhood> open(int size, Kind kind, Random& random) const;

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
  [[nodiscard]] std::optional<Presence> draw_from_relaxation(const Presence& presence, Random& random) const;
  [[nodiscard]] double regret(CrewId crew) const;
  [[nodiscard]] Scope draw_scope(int size, Random& random) const;
  [[nodiscard]] branching::NeighbourhoodSearch search_of(Kind kind) const;

  const Context& context_;
  const RelaxedDuties& relaxed_;
  std::unique_ptr<IndexedPlan> base_;
  PositionId position_ = kFirstPosition;
  int base_revision_ = 0;
  Table<AirportId, std::vector<Presence>> at_airport_;  ///< By time.
  Table<CrewId, std::vector<Presence>> of_crew_;
  Roulette<Presence> seeds_;
  branching::NeighbourhoodSearch at_fixed_times_;
  branching::NeighbourhoodSearch with_retiming_;
};

}  // namespace irops
