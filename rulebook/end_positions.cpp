#include "rulebook/end_positions.hpp"

#include <algorithm>

#include "rulebook/rotation_state.hpp"

namespace irops {

EndPositions::EndPositions(const Day& day) : day_(day) {
  for (const WantedPosition& want : day.network().end_positions) {
    if (!want.type.valid()) {
      wants_[{want.airport, want.family}].any_type += want.aircraft;
      continue;
    }
    TypeWants& own = wants_for(want.airport, want.family, want.type);
    (want.layout ? own.layouts[*want.layout] : own.any_layout) += want.aircraft;
  }
  for (const Aircraft& aircraft : day.network().aircraft) {
    if (timed()) {
      wants_for(aircraft.end_airport, aircraft.family, aircraft.type).due.push_back(aircraft.due_by);
    }
  }
}

EndPositions::TypeWants& EndPositions::wants_for(AirportId airport, FamilyId family, AircraftTypeId type) {
  std::vector<TypeWants>& types = wants_[{airport, family}].types;
  const auto found = std::ranges::find(types, type, &TypeWants::type);
  return found != types.end() ? *found : types.emplace_back(TypeWants{type});
}

double EndPositions::cost(AirportId airport, FamilyId family, std::span<const RotationEnd> ends) const {
  const auto found = wants_.find({airport, family});
  if (found == wants_.end()) {
    return 0;
  }
  return timed() ? timed_cost(found->second, ends) : listed_cost(found->second, ends);
}

double EndPositions::cost(const RotationEnd& end) const {
  return RotationState::misses_maintenance(day_, end.tail, end.airport, end.landed)
             ? day_.objective().missed_maintenance()
             : 0;
}

std::vector<std::pair<AirportId, FamilyId>> EndPositions::places() const {
  std::vector<std::pair<AirportId, FamilyId>> places;
  places.reserve(wants_.size());
  for (const auto& [place, wants] : wants_) {
    places.push_back(place);
  }
  return places;
}

double EndPositions::listed_cost(const Wants& wants, std::span<const RotationEnd> ends) const {
  const auto& fleet = day_.network().aircraft;
  int wanted = wants.any_type;
  int by_type = wants.any_type;
  int by_layout = wants.any_type;
  for (const TypeWants& own : wants.types) {
    const auto count = [&](const Layout* layout) {
      return static_cast<int>(std::ranges::count_if(ends, [&](const RotationEnd& end) {
        return fleet[end.tail].type == own.type && (layout == nullptr || fleet[end.tail].layout() == *layout);
      }));
    };
    const int present = count(nullptr);
    int of_type = own.any_layout;
    int met = own.any_layout;
    for (const auto& [layout, aircraft] : own.layouts) {
      of_type += aircraft;
      met += present > 0 ? std::min(aircraft, count(&layout)) : 0;
    }
    wanted += of_type;
    by_type += std::min(present, of_type);
    by_layout += std::min(present, met);
  }
  const auto unmet = [&](int met) { return wanted - std::min(met, static_cast<int>(ends.size())); };
  return day_.objective().positions(unmet(wanted), unmet(by_type)) +
         (unmet(by_layout) - unmet(by_type)) * day_.rules().wrong_layout_cost;
}

double EndPositions::timed_cost(const Wants& wants, std::span<const RotationEnd> ends) const {
  std::vector<Time> due;
  std::vector<Time> standing;
  const auto unmet = [&](std::span<const TypeWants> types, bool any_type) {
    due.clear();
    standing.clear();
    for (const TypeWants& own : types) {
      due.insert(due.end(), own.due.begin(), own.due.end());
    }
    for (const RotationEnd& end : ends) {
      if (any_type || day_.network().aircraft[end.tail].type == types.front().type) {
        standing.push_back(RotationState::stands_in_from(day_, end.tail, end.landed));
      }
    }
    meet_wants(due, standing);
    return static_cast<int>(due.size());
  };
  int by_type = 0;
  for (const TypeWants& own : wants.types) {
    by_type += unmet({&own, 1}, false);
  }
  return day_.objective().positions(unmet(wants.types, true), by_type);
}

}  // namespace irops
