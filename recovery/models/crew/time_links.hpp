#pragma once

#include <vector>

#include "pricing/duty_network.hpp"
#include "recovery/models/block_model.hpp"

namespace irops {

/// Time-linking rows, in place of the big-M rows (2.6), (2.10) and (2.11) of the thesis. Each duty assumes a departure
/// window for each of its flights. The rows, added when violated, limit the duty's value to the share of the flight
/// that departs in that window. Operators share their rows, since a flight has one; each deadheading crew has its own.
class TimeLinks final : public Block {
 public:
  TimeLinks(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed);

  /// Records that `column` counts on the flight leaving within `window`.
  void add_uses(FlightId flight, Window window, bool operates, branching::Column& column) const;
  /// What the rows charge for counting on the flight at `position`.
  void find_charges(int position, const branching::Prices& prices, std::vector<TimeCharge>& charges) const;
  void separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const override;

 private:
  struct Role {
    Resources not_before;
    Resources not_after;
  };

  void separate_flight(int position, const Role& role, branching::Agent agent,
                       const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const;

  const Reduction& reduction_;
  const TimedFlights& timed_;
  Role operating_;
  Role deadheading_;
};

}  // namespace irops
