#pragma once

#include <vector>

#include "recovery/models/numbering.hpp"
#include "recovery/plan/capacity_ledger.hpp"

namespace irops {

/// The airports' capacities, thesis (3.6) and (3.7), as lazy rows on what the flights that keep their times leave.
class CapacityRows {
 public:
  CapacityRows(const Day& day, const Timetable& base, const TimedFlights& timed, double row_scale,
               branching::Formulation& formulation);

  [[nodiscard]] branching::Resource departures(AirportId airport) const { return departures_[airport.index()]; }
  [[nodiscard]] branching::Resource arrivals(AirportId airport) const { return arrivals_[airport.index()]; }
  [[nodiscard]] const CapacityLedger& left() const { return left_; }

  void add_uses(const Flight& flight, Time departure, Time arrival, branching::Column& column) const;
  void separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const;

 private:
  CapacityLedger left_;
  double row_scale_;
  Resources departures_;
  Resources arrivals_;
};

}  // namespace irops
