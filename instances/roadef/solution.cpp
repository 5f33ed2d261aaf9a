#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <tuple>

#include "instances/diversions.hpp"
#include "instances/roadef/fields.hpp"
#include "instances/roadef/roadef.hpp"
#include "instances/tables/text.hpp"
#include "instances/time_zone.hpp"

namespace irops::roadef {
namespace {

bool is_number(std::string_view text) {
  constexpr std::size_t kMostDigits = 9;
  return !text.empty() && text.size() <= kMostDigits && std::ranges::all_of(text, is_digit);
}

[[noreturn]] void refuse_name(std::string_view noun, std::string_view name, std::string_view example) {
  throw std::invalid_argument(fmt::format("{} {} is not named like {}; give a network that irops import roadef made",
                                          noun, quote(name), example));
}

class SolutionWriter {
 public:
  SolutionWriter(const Network& network, const Plan& plan) : network_(network), plan_(plan) {
    int highest = 0;
    for (const Flight& flight : network.flights) {
      const std::string number = flight.name.substr(0, flight.name.find('-'));
      if (!flight.added && !is_number(number)) {
        refuse_name("flight", flight.name, "4344-20060107");
      }
      // Added flights come last.
      highest = std::max(highest, numbers_[numbers_.add(flight.added ? highest + 1 : std::stoi(number))]);
    }
  }

  [[nodiscard]] std::string rotations() const {
    Table<FlightId, int> previous(network_.flights.size(), 0);
    for (const ThroughFlight& through : network_.through_flights) {
      previous[through.second] = numbers_[through.first];
    }
    std::vector<std::tuple<bool, AircraftId, Time, FlightId>> order;
    for (const FlightId id : network_.flights.ids()) {
      const FlightPlan& flown = plan_.flights[id];
      order.emplace_back(!flown.operated, flown.operated ? flown.tail : AircraftId{},
                         flown.operated ? flown.departure : network_.flights[id].departure, id);
    }
    std::ranges::sort(order);
    std::string text;
    for (const auto& [cancelled, tail, departure, id] : order) {
      const Flight& flight = network_.flights[id];
      text += fmt::format("{} {} {} {} {} {} {} {}\n", numbers_[id], network_.airports[flight.origin].name,
                          network_.airports[flight.destination].name, clock(id, departure),
                          clock(id, cancelled ? flight.arrival : plan_.flights[id].arrival), previous[id], date(id),
                          cancelled ? "cancelled" : network_.aircraft[tail].name);
    }
    return text + "#\n";
  }

  /// The lines with no legs come first, or the organisers' checker would price them by the line before.
  [[nodiscard]] std::string itineraries() const {
    Table<ItineraryId, std::vector<const Move*>> moves(network_.itineraries.size());
    for (const Move& move : plan_.moves) {
      moves[move.itinerary].push_back(&move);
    }
    std::string not_begun;
    std::string others;
    for (const ItineraryId id : moves.ids()) {
      const Itinerary& booked = network_.itineraries[id];
      int staying = booked.passengers;
      for (const Move* move : moves[id]) {
        staying -= move->passengers;
        if (move->flights.empty()) {
          (move->flown.empty() ? not_begun : others) +=
              heading(booked, move->passengers) + legs(move->flown, booked) + " cancelled\n";
        } else {
          others += heading(booked, move->passengers) + legs(move->flights, *move) + "\n";
        }
      }
      others += staying > 0 ? heading(booked, staying) + legs(booked.flights, booked) + "\n" : "";
    }
    return not_begun + others + "#\n";
  }

 private:
  [[nodiscard]] std::chrono::sys_days day(FlightId id) const {
    return std::chrono::floor<std::chrono::days>(network_.flights[id].departure);
  }

  [[nodiscard]] std::string date(FlightId id) const {
    const std::chrono::year_month_day own{day(id)};
    return fmt::format("{:02}/{:02}/{:02}", static_cast<unsigned>(own.day()), static_cast<unsigned>(own.month()),
                       static_cast<int>(own.year()) % 100);
  }

  [[nodiscard]] std::string clock(FlightId id, Time time) const {
    const Minutes since = time - Time{day(id)};
    const int days = since / kDay;
    if (since < Minutes{0} || days > 2) {
      throw std::invalid_argument(
          fmt::format("{} flies at {}, which the challenge's files cannot give for its date; lower max_delay_minutes "
                      "and solve again",
                      network_.flights[id].name, format_time(time)));
    }
    return fmt::format("{:02}:{:02}{}", (since % kDay).count() / 60, since.count() % 60,
                       days > 0 ? fmt::format("+{}", days) : "");
  }

  [[nodiscard]] static std::string heading(const Itinerary& booked, int passengers) {
    if (!(booked.name.starts_with('A') || booked.name.starts_with('R')) || !is_number(booked.name.substr(1))) {
      refuse_name("itinerary", booked.name, "A12 or R13");
    }
    const std::string fare = fmt::format("{}", booked.fare);
    return fmt::format("{} {} {}{} {}", booked.name.substr(1), booked.name.front(), fare,
                       fare.find('.') == std::string::npos ? ".0" : "", passengers);
  }

  /// `seated` is the itinerary or the move that has their cabins.
  template <typename Seated>
  [[nodiscard]] std::string legs(const Legs& flights, const Seated& seated) const {
    std::string text;
    for (std::size_t leg = 0; leg < flights.size(); ++leg) {
      const Cabin cabin = seated.cabin(std::min(leg, seated.flights.size() - 1));
      text += fmt::format(" {} {} {}", numbers_[flights[leg]], date(flights[leg]),
                          kCabinLetters[static_cast<std::size_t>(cabin)]);
    }
    return text;
  }

  const Network& network_;
  const Plan& plan_;
  Table<FlightId, int> numbers_;
};

}  // namespace

Solution solution_of(const Network& network, const Plan& plan) {
  if (!plan.diversions.empty()) {
    throw std::invalid_argument("the plan diverts a flight, which the challenge's files cannot say");
  }
  const FlownNetwork flown(network, plan);
  const SolutionWriter writer(flown.network(), plan);
  return {writer.rotations(), writer.itineraries()};
}

}  // namespace irops::roadef
