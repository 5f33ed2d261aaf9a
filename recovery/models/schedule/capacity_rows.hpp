#pragma once

#include <vector>

#include "recovery/models/block_model.hpp"
#include "recovery/plan/capacity_ledger.hpp"

namespace irops {

/// The airports' capacities, thesis (3.6) and (3.7), as lazy rows on what the flights that keep their times leave.
class CapacityRows final : public Block {
 public:
  CapacityRows(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
               double row_scale);

  [[nodiscard]] branching::Resource departures(AirportId airport) const { return departures_[airport.index()]; }
  [[nodiscard]] branching::Resource arrivals(AirportId airport) const { return arrivals_[airport.index()]; }
  [[nodiscard]] const CapacityLedger& left() const { return left_; }

  void add_uses(const Flight& flight, Time departure, Time arrival, branching::Column& column) const;
  void separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const override;

 private:
  CapacityLedger left_;
  double row_scale_;
  Resources departures_;
  Resources arrivals_;
};

}  // namespace irops
