#pragma once

#include <optional>
#include <string_view>

namespace irops {

struct Airliner {
  std::string_view models;  ///< How the registry's names of its models start, without punctuation.
  std::string_view family;  ///< Types that one crew may fly.
  std::string_view type;
  int seats;  ///< A usual layout in the United States.
};

/// By a name such as 737-7H4, Boeing 737-800 or A320-232.
[[nodiscard]] std::optional<Airliner> airliner_of_model(std::string_view name);

/// By that, or by the code of a schedule, such as 73H, 320 or AT7.
[[nodiscard]] std::optional<Airliner> airliner_of_type(std::string_view name);

/// For an aircraft of which nothing is known.
inline constexpr int kDefaultSeats = 150;

/// $2,500 an hour for 150 seats.
[[nodiscard]] constexpr double made_up_hourly_cost(int seats) {
  constexpr double kOfAircraft = 1000;
  constexpr double kOfSeat = 10;
  return kOfAircraft + kOfSeat * seats;
}

}  // namespace irops
