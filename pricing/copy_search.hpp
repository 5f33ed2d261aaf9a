#pragma once

#include <array>
#include <limits>
#include <span>
#include <vector>

#include "rulebook/objective.hpp"

namespace irops {

/// A cost that changes with time in steps.
class StepCost {
 public:
  struct Step {
    Time from;
    double cost = 0;  ///< A change until `finish`, and the whole cost after it.
  };

  void clear() { steps_.clear(); }
  void add(Time from, Time to, double cost);
  /// Call it between the last `add` and the first look-up.
  void finish();
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }

 private:
  std::vector<Step> steps_;
};

/// A flight at one departure and arrival.
struct FlightCopy {
  Time departure;
  Time arrival;
  double value = std::numeric_limits<double>::infinity();  ///< Infinity if there is none.
};

struct CopyQuery {
  FlightId flight;
  Window departure;
  Window arrival;
  double cost = 0;  ///< At any time.
  const DelayCost& delay;
  std::array<const StepCost*, 4> on_departure{};
  std::array<const StepCost*, 3> on_arrival{};
  std::span<const Outage> outages;
  /// If given, departures in order, the first no later than the window. The search lowers each of `least_from_cut` to
  /// the least value of a copy that leaves between that cut and the next.
  std::span<const Time> cuts;
  std::span<double> least_from_cut;
};

/// Finds a flight's cheapest copy, to the minute and over every cruise speed. One object serves one thread.
class CopySearch {
 public:
  explicit CopySearch(const Day& day) : day_(day) {}

  [[nodiscard]] FlightCopy run(const CopyQuery& query);

 private:
  struct Change {
    Time from;
    int outages = 0;
    double cost = 0;
  };

  void sweep(const CopyQuery& query, Minutes gained, FlightCopy& best);

  const Day& day_;
  std::vector<Change> changes_;
};

}  // namespace irops
