#pragma once

#include "learning/prediction/predictions.hpp"
#include "rulebook/day.hpp"

namespace irops {

/// The decisions that a method takes before the search starts. An empty table decides nothing.
struct Fixings {
  Predictions taken;  ///< Surest first.
  Table<FlightId, FlightId> next;
  Table<FlightId, std::optional<Minutes>> limits;
  Table<CrewId, bool> frozen;
  /// The only duties that each crew may take, besides the one that it has: what (2.15) leaves.
  Table<CrewId, std::vector<Legs>> menus;
  /// The thesis's methods keep them to the end. Otherwise they hold for the first plan, unless reduced costs
  /// speak against them.
  bool binding = false;

  [[nodiscard]] bool empty() const { return taken.size() == 0 && frozen.empty() && menus.empty(); }
};

/// Takes those with at least this confidence, surest first. It skips one that conflicts with a surer one, or that the
/// day rules out. Throws std::invalid_argument for a prediction that makes no sense.
[[nodiscard]] Fixings fix_predictions(const Day& day, Predictions predictions, double threshold);

}  // namespace irops
