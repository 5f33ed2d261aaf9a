#pragma once

#include "recovery/models/schedule/cabins.hpp"

namespace irops {

/// The new trips of the passengers who are moved, and their stranding, at what each costs beyond the fee for moving.
/// A subproblem is a group of `Cabins`, and a column places all its passengers. With a column for each trip, a flight
/// that is cancelled in part would find seats for that part on the very next one.
class TripColumns final : public Block {
 public:
  /// It comes after the flights' copies, whose pricing sets the charges for seats.
  TripColumns(const Reduction& reduction, branching::Formulation& formulation, const Cabins& cabins);

  void price(const branching::PricingRequest& request, branching::PricingResult& result) override;
  void separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const override;

 private:
  [[nodiscard]] const Itinerary& booked(int group) const {
    return day_.network().itineraries[cabins_.groups()[group].itinerary];
  }
  [[nodiscard]] bool lacks_trips(int group, const branching::FractionalSolution& solution) const;
  [[nodiscard]] branching::Column column(int group, std::span<const RelaxedTripSearch::Path> paths) const;
  /// Returns the steps that it took.
  std::int64_t price_for(AirportId destination, RelaxedTripSearch& search, const branching::PricingRequest& request,
                         std::span<double> least_costs, std::vector<branching::Column>& columns) const;

  const Day& day_;
  const Cabins& cabins_;
  Resources placed_;
  Subproblems groups_;
  Table<AirportId, std::vector<int>> bound_for_;
  std::vector<RelaxedTripSearch> searches_;  ///< One for each thread.
};

}  // namespace irops
