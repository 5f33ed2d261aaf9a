#pragma once

#include "learning/prediction/predictions.hpp"
#include "recovery/options/guidance.hpp"
#include "rulebook/day.hpp"

namespace irops {

/// A model whose predictors are still to be asked. Those for crews need the times at which the passengers are best
/// served, which only the search finds.
struct Consultation {
  LearnedModel model;
  double threshold = 0;
  bool readable = false;
};

/// The decisions that a method takes before the search starts. An empty table decides nothing.
struct Fixings {
  Predictions taken;  ///< Surest first.
  Table<FlightId, FlightId> next;
  Table<FlightId, std::optional<Minutes>> limits;
  Table<CrewId, bool> frozen;
  /// The only duties that each crew may take, besides the one that it has: what (2.15) leaves.
  Table<CrewId, std::vector<Legs>> menus;
  Table<CrewId, bool> unlisted;  ///< Those that may take any duty, whatever their menu has.
  /// The flights that go to a call-out, which meets (2.16) for the follow-ons on either side.
  Table<FlightId, bool> called_out;
  Table<AircraftId, bool> frozen_aircraft;
  Table<FlightId, bool> cancelled;
  Table<FlightId, double> cover_duals;  ///< Predicted ones, for a warm start.
  std::optional<Consultation> consultation;
  /// The thesis's methods keep them to the end. Otherwise they hold for the first plan, unless reduced costs
  /// speak against them.
  bool binding = false;

  [[nodiscard]] bool empty() const { return taken.size() == 0 && frozen.empty() && menus.empty(); }
};

/// Takes those with at least this confidence, surest first. It skips one that conflicts with a surer one, or that the
/// day rules out. Of a flight's limits it takes the tightest. Throws std::invalid_argument for a prediction that makes
/// no sense.
[[nodiscard]] Fixings fix_predictions(const Day& day, Predictions predictions, double threshold);

/// Unfreezes the crews whose planned duty the plan has had to cut back.
void unfreeze_broken_duties(const Day& day, const Plan& plan, Fixings& fixings);

/// A chain of fixed follow-ons is flown whole or not at all, but (2.16) is also met by a call-out on one flight of a
/// follow-on. So each chain that the plan leaves to call-outs gets one, on the flight after its tightest connection,
/// and crews may take the rest.
void call_out_of_uncovered_chains(const Plan& plan, Fixings& fixings);

}  // namespace irops
