#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/phrases.hpp"
#include "rulebook/day.hpp"

namespace irops {

/// One thing that happened. Its times are kept apart from its words, so that they can be told in any zone.
struct Event {
  std::string words;  ///< "DEN is shut"
  std::optional<Time> from;
  std::optional<Time> to;
  AirportId airport;  ///< Where it happens, if in one place.
};

/// The disruption in a few sentences, the gravest kind first. Many events of one kind share a sentence.
[[nodiscard]] std::vector<Event> list_events(const Day& day);

/// Where no flight may leave, or land, or either. Windows that adjoin are one.
[[nodiscard]] std::vector<Event> list_closures(const Day& day);

/// Whose clock suits the day: that of the first event with a place, or else the busiest airport.
[[nodiscard]] AirportId focus_airport(const Network& network, const std::vector<Event>& events);

/// "DEN is shut from 12:00 to 15:00"
[[nodiscard]] std::string event_sentence(const Event& event, const WallClock& clock);

}  // namespace irops
