#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "rulebook/objective.hpp"

namespace irops {

/// Where and when an aircraft's rotation ends.
struct RotationEnd {
  AircraftId tail;
  AirportId airport;
  Time landed;

  bool operator==(const RotationEnd&) const = default;
};

/// What the aircraft's last positions cost: by end_positions.csv if there is one, and else by their own end airports.
class EndPositions {
 public:
  /// The day has to outlive it.
  explicit EndPositions(const Day& day);

  /// Whether it matters when a rotation ends.
  [[nodiscard]] bool timed() const { return day_.network().end_positions.empty(); }
  /// Of the wants for a family at an airport, where `ends` are those of the family there.
  [[nodiscard]] double cost(AirportId airport, FamilyId family, std::span<const RotationEnd> ends) const;
  /// Of an aircraft that is flagged for maintenance, and is not at its end airport in time.
  [[nodiscard]] double cost(const RotationEnd& end) const;
  /// Each airport with a family that is wanted there.
  [[nodiscard]] std::vector<std::pair<AirportId, FamilyId>> places() const;

 private:
  struct TypeWants {
    AircraftTypeId type;
    int any_layout = 0;
    std::map<Layout, int> layouts = {};
    std::vector<Time> due = {};  ///< Of the aircraft whose end airport it is.
  };
  struct Wants {
    int any_type = 0;
    std::vector<TypeWants> types;
  };

  TypeWants& wants_for(AirportId airport, FamilyId family, AircraftTypeId type);
  [[nodiscard]] double listed_cost(const Wants& wants, std::span<const RotationEnd> ends) const;
  [[nodiscard]] double timed_cost(const Wants& wants, std::span<const RotationEnd> ends) const;

  const Day& day_;
  std::map<std::pair<AirportId, FamilyId>, Wants> wants_;
};

}  // namespace irops
