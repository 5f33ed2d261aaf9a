#pragma once

#include "pricing/timing_slack.hpp"
#include "pricing/trip_network.hpp"
#include "recovery/models/journey_rows.hpp"
#include "recovery/plan/fleets.hpp"

namespace irops {

/// Who is booked on each timed flight, for a bound on the true cost: what their delay costs, what room they leave to
/// rebooked passengers, and the rows that hold those to the seats and to the times at which the flight leaves.
/// The model has the whole day, and its journeys are the itineraries, which break at the fee for moving.
class Cabins final : public Block {
 public:
  /// Passengers who may need a new trip for one reason.
  struct Group {
    ItineraryId itinerary;
    std::optional<branching::Term> share;  ///< Of the itinerary's passengers. Without it, they all do.
    bool all_at_once = false;              ///< Their flight is cancelled, so that either all need one or none does.
  };

  Cabins(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
         const JourneyRows& journeys, const Fleets& fleets);

  void separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const override;

  // For the flights' copies.

  /// Of the booked passengers. One who changes flights costs no more than breaking that connection does at the duals.
  void find_delay_cost(int position, FleetId fleet, const branching::Prices& duals, DelayCost& result) const;
  /// Adds that cost and the seats to a copy's column. Without duals, no connection is broken.
  void complete(int position, FleetId fleet, Time departure, Time arrival, const branching::Prices* duals,
                branching::Column& column) const;
  [[nodiscard]] branching::Resource seats(int position) const { return seats_[position]; }
  /// The fleet's most seats, less the non-stop passengers.
  [[nodiscard]] int room(int position, FleetId fleet) const { return sizes_[fleet].most - cabins_[position].non_stop; }
  [[nodiscard]] std::span<const TripNetwork::Node> nodes(int position) const;
  /// `values` has, by fleet and then node, the least pricing cost of a copy; `least` is the flight's least of all.
  /// What a copy costs beyond that is shared among its seats, and whoever takes one can be charged its share at no loss
  /// to a Lagrangian bound. This keeps trips away from times that no row has a dual for yet.
  void charge_for_seats(int position, const branching::Prices& duals, std::span<const double> values, double least);

  /// By timed flight. Where the model has crews, whoever operates a flight is charged a part of that, and seats the
  /// rest.
  [[nodiscard]] std::span<const TimingSlack> slacks() const { return slacks_; }

  // For the trips.

  [[nodiscard]] const TripNetwork& network() const { return network_; }
  /// By node, as of the flights' last pricing.
  [[nodiscard]] std::span<const double> charges() const { return charges_; }
  void add_use(int node, int passengers, branching::Column& column) const;
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  /// By flight, the most rebooked passengers that any aircraft could take.
  [[nodiscard]] const Table<FlightId, int>& most_room() const { return most_room_; }

 private:
  struct Size {
    int least = 0;
    int most = 0;
  };
  struct Cabin {
    int non_stop = 0;
    int connecting = 0;
    int may_be_bumped = 0;               ///< Of the non-stop passengers, on the smallest aircraft of all.
    Table<FleetId, int> sure_to_stay;    ///< Of them.
    std::vector<branching::Term> freed;  ///< The seats of the passengers who are moved.
  };

  [[nodiscard]] int position_of(FlightId original) const;
  void allow_bumping(int position, const std::vector<ItineraryId>& non_stops, branching::Formulation& formulation);
  void separate_flight(int position, const branching::FractionalSolution& solution,
                       std::vector<branching::Row>& rows) const;

  const Reduction& reduction_;
  const Day& whole_;
  const TimedFlights& timed_;
  const JourneyRows& journeys_;
  TripNetwork network_;
  Resources seats_;
  Resources rebooked_;
  Table<FleetId, Size> sizes_;
  std::vector<Cabin> cabins_;
  std::vector<Group> groups_;
  Table<FlightId, int> most_room_;
  std::vector<double> charges_;
  std::vector<TimingSlack> slacks_;
};

/// The least that it costs to take one passenger off their itinerary.
[[nodiscard]] inline double moving_fee(const Day& day) {
  return std::min(day.objective().rebooking(), day.objective().stranding());
}

/// What the terms add up to.
[[nodiscard]] double activity(std::span<const branching::Term> terms, const branching::FractionalSolution& solution);

}  // namespace irops
