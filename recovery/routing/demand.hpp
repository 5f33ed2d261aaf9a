#pragma once

#include <span>
#include <vector>

#include "recovery/routing/bookings.hpp"

namespace irops::routing {

/// The parties that cost something, by where they want to go. It is as of the last `refresh`, which is good enough to
/// say whom an edit might help.
class Demand {
 public:
  /// Both have to outlive it.
  Demand(const Setting& setting, const Table<PartyId, Travellers>& parties);

  void refresh(const Bookings& bookings);

  /// Those that have the route in their booking, or want to go just there.
  [[nodiscard]] std::span<const PartyId> on_route(AirportId origin, AirportId destination) const {
    return routes_(origin, destination);
  }
  [[nodiscard]] std::span<const PartyId> leaving(AirportId airport) const { return leaving_[airport]; }
  [[nodiscard]] std::span<const PartyId> bound_for(AirportId airport) const { return bound_for_[airport]; }
  [[nodiscard]] bool lists(PartyId party) const { return is_listed_[party] != 0; }
  /// The dearer, the likelier. Not valid if none costs anything.
  [[nodiscard]] PartyId draw(branching::Random& random) const;

 private:
  template <typename Visit>
  void for_each_list(PartyId party, const Visit& visit);

  const Setting& setting_;
  const Table<PartyId, Travellers>& parties_;
  RouteTable<std::vector<PartyId>> routes_;
  Table<AirportId, std::vector<PartyId>> leaving_;
  Table<AirportId, std::vector<PartyId>> bound_for_;
  Table<PartyId, char> is_listed_;
  std::vector<PartyId> listed_;
  std::vector<double> weights_;  ///< Running totals.
};

}  // namespace irops::routing
