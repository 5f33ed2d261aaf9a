#pragma once

#include <vector>

#include "recovery/models/numbering.hpp"

namespace irops {

/// Flights that someone means to take in turn, an itinerary or a duty, and what delaying or breaking it costs.
struct Journey {
  Legs legs;
  std::vector<Minutes> connections;  ///< The least time after each leg but the last.
  Time start = kDistantPast;         ///< For the first departure.
  Time deadline = kDistantFuture;    ///< For the last arrival.
  double delay_rate = 0;             ///< For each minute that the last flight is late.
  double break_cost = 0;
  bool pays_delay_if_broken = false;
  bool broken_anyway = false;

  [[nodiscard]] bool works(const Timetable& timetable) const;
  [[nodiscard]] double cost(const Day& day, const Timetable& timetable) const;
};

[[nodiscard]] Journey itinerary_journey(const Day& day, const Legs& legs, int passengers);
/// A duty's connections, deadline and delay rate. The caller prices a break.
[[nodiscard]] Journey duty_journey(const Day& day, CrewId crew, const Legs& legs,
                                   const Table<FlightId, FlightId>& next_on_aircraft);

/// The part of a model that prices journeys. It replaces the big-M rows (2.8) and (3.9) to (3.13) of the thesis by
/// lazy ones: for a connection from i to j and any time t, broken >= P(i is ready after t) - P(j leaves after t).
class JourneyRows {
 public:
  /// A journey whose last flight's column may declare it broken, and so spare its delay.
  struct Breakable {
    branching::Resource broken{};
    double delay_rate = 0;
    double break_cost = 0;
  };

  /// Flights that are not timed keep their times in `base`.
  JourneyRows(const Day& day, const Timetable& base, const TimedFlights& timed, std::vector<Journey> journeys,
              branching::Formulation& formulation);

  // What the journeys add to the columns of the timed flight at `position`.
  [[nodiscard]] double delay_rate(int position) const { return delay_rates_[position]; }
  [[nodiscard]] double cancellation_cost(int position) const { return cancellation_costs_[position]; }
  [[nodiscard]] const std::vector<Breakable>& breakables(int position) const { return breakables_[position]; }

  void separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const;
  [[nodiscard]] double cost(const Timetable& timetable) const;

 private:
  /// A connection with at least one timed end. An end that is not timed has position -1, and `time` stands for it.
  struct Link {
    int from = -1;
    int to = -1;
    Minutes connection{0};
    Time time;
    branching::Resource broken{};
    double scale = 0;
  };

  /// Returns false, and adds none, if the flights that are not timed already break the journey.
  bool add_links(const Journey& journey, const Timetable& base, branching::Resource broken);
  void add_costs(const Journey& journey, const Timetable& base, bool alive, bool linked,
                 branching::Subproblem subproblem, branching::Resource broken, branching::Formulation& formulation);
  void separate(const Link& link, const branching::FractionalSolution& solution,
                std::vector<branching::Row>& rows) const;

  const Day& day_;
  const TimedFlights& timed_;
  std::vector<Journey> journeys_;
  std::vector<Link> links_;
  std::vector<double> delay_rates_;
  std::vector<double> cancellation_costs_;
  std::vector<std::vector<Breakable>> breakables_;
};

/// The amount of a resource that is used at or after `from`.
[[nodiscard]] double amount_from(std::span<const branching::Mass> masses, branching::Tick from);

}  // namespace irops
