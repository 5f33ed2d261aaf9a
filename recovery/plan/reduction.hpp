#pragma once

#include "recovery/plan/fixings.hpp"
#include "recovery/plan/part_of_day.hpp"

namespace irops {

/// The part of a plan that is open to change. All else is taken as fixed.
struct Scope {
  std::vector<CrewId> crews;         ///< They get new duties.
  std::vector<AircraftId> aircraft;  ///< Their flights may change.
  /// Further open flights: call-outs that the crews may take over, or cancelled flights that the aircraft may take up.
  Legs flights;
  Legs fixed_flights;   ///< Further flights that stay as they are, for deadheads and connections.
  bool steered = true;  ///< If false, changes and risk are not priced, so that a bound is on the cost.
};

/// Adds a valid id that a scope's list lacks, and says whether it did.
template <typename Key>
bool add_new(std::vector<Key>& keys, Key key) {
  const bool is_new = key.valid() && std::ranges::count(keys, key) == 0;
  if (is_new) {
    keys.push_back(key);
  }
  return is_new;
}

/// Every crew and call-out that has something left to decide.
[[nodiscard]] Scope all_crews(const Day& day, const IndexedPlan& plan);
/// Every aircraft that has.
[[nodiscard]] std::vector<AircraftId> all_open_aircraft(const Day& day, const IndexedPlan& plan);
/// The aircraft of the flights that the scope's crews fly or may take over.
[[nodiscard]] std::vector<AircraftId> aircraft_around(const IndexedPlan& plan, const Scope& scope);

/// A smaller day with its own numbering: what a scope leaves open under fixed decisions, and what that touches. Every
/// crew and schedule model is built on one. The ids that it hands out are its own, unless they are called original.
class Reduction {
 public:
  /// `fixings` may be null. `whole` has to outlive it.
  Reduction(const Day& whole, const IndexedPlan& plan, Scope scope, const Fixings* fixings);
  Reduction(const Reduction&) = delete;
  Reduction& operator=(const Reduction&) = delete;

  [[nodiscard]] const Day& whole() const { return whole_; }
  [[nodiscard]] const Day& day() const { return part_.day; }
  [[nodiscard]] const IndexedPlan& base() const { return part_.plan; }
  [[nodiscard]] const Selections& ids() const { return selected_; }
  /// Less the crews and aircraft that are absent, kept or frozen.
  [[nodiscard]] const Scope& scope() const { return scope_; }

  /// The open aircraft's flights, one rotation after another.
  [[nodiscard]] Legs rotation_flights() const;
  /// The flights that no crew outside the scope stays to operate.
  [[nodiscard]] const Legs& to_cover() const { return to_cover_; }
  /// The flights that the open crews may be aboard.
  [[nodiscard]] const Legs& offered() const { return offered_; }
  /// The crews outside the scope that are aboard an open aircraft. Their duties have to stay legal.
  [[nodiscard]] const std::vector<CrewId>& bystanders() const { return bystanders_; }

  /// Fixed follow-ons join flights to cover into chains. A chain is one task, and has the name of its first flight.
  [[nodiscard]] FlightId next_in_chain(FlightId flight) const { return next_in_chain_[flight]; }
  [[nodiscard]] bool continues_chain(FlightId flight) const { return continues_chain_[flight]; }
  /// The latest departure, under the flight's fixed delay limit.
  [[nodiscard]] Time leave_by(FlightId flight) const { return leave_by_[flight]; }
  /// The only duties that each crew may take, its own among them. Empty for one that may take any, or if all may.
  [[nodiscard]] const Table<CrewId, std::vector<Legs>>& listed_duties() const { return listed_duties_; }
  [[nodiscard]] std::vector<CrewId> unlisted_crews() const;

  /// The way back: writes what is open, as `part` has it, into a plan of the whole day.
  void expand(const Plan& part, Plan& whole) const;

 private:
  [[nodiscard]] Selections select(const IndexedPlan& plan, const Fixings* fixings);
  void fix_follow_ons(const Table<FlightId, FlightId>& next);
  void fix(const Fixings& fixings);

  const Day& whole_;
  // These four are in the original numbering until the part is built.
  Scope scope_;
  Legs to_cover_;
  Legs offered_;
  std::vector<CrewId> bystanders_;
  Selections selected_;
  PartOfDay part_;
  Table<FlightId, FlightId> next_in_chain_;
  Table<FlightId, bool> continues_chain_;
  Table<FlightId, Time> leave_by_;
  Table<CrewId, std::vector<Legs>> listed_duties_;
};

}  // namespace irops
