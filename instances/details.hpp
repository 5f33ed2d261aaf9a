#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "instances/ids.hpp"
#include "instances/time.hpp"

// The optional tables of a network that describe its aircraft, airports and passengers. See docs/details.md.

namespace irops {

/// The better cabin is the greater.
enum class Cabin : std::uint8_t { economy, business, first };

inline constexpr std::array kCabins{Cabin::economy, Cabin::business, Cabin::first};
inline constexpr std::array<std::string_view, kCabins.size()> kCabinNames{"economy", "business", "first"};

[[nodiscard]] constexpr std::string_view cabin_name(Cabin cabin) {
  return kCabinNames[static_cast<std::size_t>(cabin)];
}

template <typename Value>
struct ByCabin {
  std::array<Value, kCabins.size()> values{};

  Value& operator[](Cabin cabin) { return values[static_cast<std::size_t>(cabin)]; }
  const Value& operator[](Cabin cabin) const { return values[static_cast<std::size_t>(cabin)]; }
  bool operator==(const ByCabin&) const = default;
};

/// The seats of an aircraft.
struct Layout {
  int seats = 0;  ///< In all cabins.
  int business = 0;
  int first = 0;

  [[nodiscard]] int in(Cabin cabin) const {
    return cabin == Cabin::economy ? seats - business - first : (cabin == Cabin::business ? business : first);
  }
  auto operator<=>(const Layout&) const = default;
};

/// The aircraft is at the airport throughout.
struct Maintenance {
  AircraftId tail;
  AirportId airport;
  Time from;
  Time to;
  std::optional<Minutes> flying = {};  ///< The most block time before it, counted from the network's first flight.

  bool operator==(const Maintenance&) const = default;
};

/// Flights that a tail may not fly: those that match every field which is valid.
struct Restriction {
  AircraftId tail;
  AirportId airport;        ///< At either end.
  AirportId other_airport;  ///< At the other end.
  FamilyId family;          ///< Of the flight's planned aircraft.

  bool operator==(const Restriction&) const = default;
};

/// Two legs that keep their aircraft.
struct ThroughFlight {
  FlightId first;
  FlightId second;

  bool operator==(const ThroughFlight&) const = default;
};

/// Aircraft that are wanted at an airport when the horizon ends.
struct WantedPosition {
  AirportId airport;
  int aircraft = 0;
  FamilyId family;
  AircraftTypeId type;  ///< Not valid if any of the family will do.
  std::optional<Layout> layout = {};

  bool operator==(const WantedPosition&) const = default;
};

/// What an added flight takes, in one direction.
struct Route {
  AirportId origin;
  AirportId destination;
  Minutes block{0};
  std::string haul = {};  ///< Picks the cost of a downgrade.

  bool operator==(const Route&) const = default;
};

/// The most movements in each hour from `from` until `to`, which are minutes since local midnight.
struct DailyCapacity {
  AirportId airport;
  Minutes from{0};
  Minutes to{0};  ///< After `from`, and at most a day after.
  std::optional<int> departures;
  std::optional<int> arrivals;

  bool operator==(const DailyCapacity&) const = default;
};

/// A flight that has slots leaves within one of them, both ends included.
struct Slot {
  FlightId flight;
  Time from;
  Time to;

  bool operator==(const Slot&) const = default;
};

/// The time that a plan may change. Flights scheduled before it are fixed, and every other flies within it.
struct RecoveryWindow {
  Time from;
  Time to;

  bool operator==(const RecoveryWindow&) const = default;
};

/// Owed to each passenger of a scale who lands more than `over` late.
struct DelayStep {
  std::string scale;
  Minutes over{0};
  double cost = 0;

  bool operator==(const DelayStep&) const = default;
};

/// For each passenger and leg.
struct Downgrade {
  Cabin booked = Cabin::business;
  Cabin flown = Cabin::economy;
  std::string haul;  ///< Empty for the routes that no other row prices.
  double cost = 0;

  bool operator==(const Downgrade&) const = default;
};

}  // namespace irops
