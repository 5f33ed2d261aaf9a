#pragma once

#include <map>
#include <utility>
#include <vector>

#include "rulebook/objective.hpp"

namespace irops {

/// What one passenger of an itinerary costs, and may be given.
struct PassengerTerms {
  Time due;                      ///< The booked STA.
  Time latest;                   ///< For the arrival of a trip that has not begun.
  DelayCost delay;               ///< With its steps.
  double stranded = 0;           ///< At the origin, with the refund.
  double abandoned = 0;          ///< On the way.
  Cabin cabin = Cabin::economy;  ///< The best that is booked.

  [[nodiscard]] double arriving_at(Time arrival) const { return arrival > due ? delay(arrival - due) : 0; }
};

/// The rules of docs/details.md on passengers.
class PassengerRules {
 public:
  /// The day has to outlive it.
  explicit PassengerRules(const Day& day);

  [[nodiscard]] const PassengerTerms& operator[](ItineraryId id) const { return terms_[id]; }
  /// For one passenger in `cabin` of a flight on that route. A seat that was booked is no downgrade.
  [[nodiscard]] double downgrade(ItineraryId id, FlightId flight, std::pair<AirportId, AirportId> route,
                                 Cabin cabin) const;
  /// The cabin that the itinerary has on the flight, or else its best.
  [[nodiscard]] Cabin cabin_on(ItineraryId id, FlightId flight) const;

 private:
  using Prices = ByCabin<ByCabin<double>>;  ///< By the cabin booked, and then the cabin flown.

  const Day& day_;
  Table<ItineraryId, PassengerTerms> terms_;
  Prices usual_prices_;
  std::vector<Prices> haul_prices_;
  std::map<std::pair<AirportId, AirportId>, std::size_t> hauls_;
};

}  // namespace irops
