#pragma once

#include <vector>

#include "pricing/duty_network.hpp"
#include "recovery/models/numbering.hpp"

namespace irops {

/// Ties duties to times, in place of the big-M rows (2.6), (2.10) and (2.11) of the thesis. A duty counts on each of
/// its flights leaving within a window, and lazy rows let it do so only as far as the flight does. Operators share
/// their rows, since a flight has one; each deadheading crew has its own.
class TimeLinks {
 public:
  TimeLinks(const TimedFlights& timed, const std::vector<Window>& windows, branching::Formulation& formulation);

  /// Records that `column` counts on the flight leaving within `window`.
  void add_uses(FlightId flight, Window window, bool operates, branching::Column& column) const;
  /// What the rows charge for counting on the flight at `position`.
  void find_charges(int position, const branching::Prices& prices, std::vector<TimeCharge>& charges) const;
  void separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const;

 private:
  struct Role {
    Resources not_before;
    Resources not_after;
  };

  void separate(int position, const Role& role, branching::Agent agent, const branching::FractionalSolution& solution,
                std::vector<branching::Row>& rows) const;

  const TimedFlights& timed_;
  const std::vector<Window>& windows_;
  Role operating_;
  Role deadheading_;
};

}  // namespace irops
