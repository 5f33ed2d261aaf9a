#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "instances/plan.hpp"

namespace irops {

enum class ActionKind : std::uint8_t {
  cancel,
  restore,
  retime,
  swap_aircraft,
  call_out,
  change_duty,
  move_passengers,
  hold_in_air,
  divert,
  send_home,
  add_flight
};

/// One thing that a control centre has to do to get from one plan to another.
struct Action {
  Time due;  ///< The first departure that it concerns, under either plan.
  ActionKind kind = ActionKind::cancel;
  std::string subject;  ///< A flight, a crew or an itinerary.
  std::string from;
  std::string to;
  // The subject: just one of these is valid.
  FlightId flight = {};
  CrewId crew = {};
  ItineraryId itinerary = {};
  // Of the decision that it belongs to, once the plan has been explained.
  int decision = 0;  ///< Counted from 1.
  bool forced = false;
  std::string cause = {};
};

/// As written in actions.csv.
[[nodiscard]] std::string_view action_name(ActionKind kind);

/// The schedule, with its planned tails and duties. It need not be legal.
[[nodiscard]] Plan schedule_as_plan(const Network& network);

/// The most urgent first.
[[nodiscard]] std::vector<Action> list_actions(const Network& network, const Plan& before, const Plan& after);

}  // namespace irops
