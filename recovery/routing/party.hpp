#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "recovery/routing/setting.hpp"

namespace irops::routing {

using PartyId = Id<struct PartyTag>;

/// The legs that passengers have yet to fly.
class Trip {
 public:
  void add(FlightId flight, Cabin cabin) {
    flights_[size_] = flight;
    cabins_[size_++] = cabin;
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] FlightId flight(int leg) const { return flights_[leg]; }
  [[nodiscard]] Cabin cabin(int leg) const { return cabins_[leg]; }
  [[nodiscard]] std::span<const FlightId> flights() const { return {flights_.data(), size_}; }
  bool operator==(const Trip&) const = default;

 private:
  std::uint8_t size_ = 0;
  std::array<Cabin, kMostLegs> cabins_{};
  std::array<FlightId, kMostLegs> flights_;
};

/// The passengers of one itinerary who have taken the same flights so far, and what is still open to them.
struct Travellers {
  AirportId airport;
  AirportId destination;
  Time ready;   ///< For the first departure.
  Time latest;  ///< For the arrival.
  int passengers = 0;
  int most_legs = 0;     ///< Of a new trip.
  double stranding = 0;  ///< For each.
  ItineraryId itinerary;
  Trip booked;  ///< Empty if they can no longer take the rest of their booking.
  bool arrived = false;
  Legs flown;
};

/// From the re-plan's whereabouts if it has any, or else from the flights that leave before the recovery window.
[[nodiscard]] Table<PartyId, Travellers> find_travellers(const Setting& setting);

}  // namespace irops::routing
