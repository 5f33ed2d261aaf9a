#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace irops {

/// A position in one table. Ids of different tables do not convert to each other. The default id names nothing.
template <typename Tag>
class Id {
 public:
  constexpr Id() = default;
  template <typename Integer>
  constexpr explicit Id(Integer index) : index_(static_cast<std::int32_t>(index)) {}

  [[nodiscard]] constexpr std::int32_t index() const { return index_; }
  [[nodiscard]] constexpr bool valid() const { return index_ >= 0; }
  constexpr auto operator<=>(const Id&) const = default;

 private:
  std::int32_t index_ = -1;
};

using AirportId = Id<struct AirportTag>;
using FlightId = Id<struct FlightTag>;
using AircraftId = Id<struct AircraftTag>;
using FamilyId = Id<struct FamilyTag>;
using AircraftTypeId = Id<struct AircraftTypeTag>;
using CrewId = Id<struct CrewTag>;
using ItineraryId = Id<struct ItineraryTag>;
using PositionId = Id<struct PositionTag>;

/// The ids 0 to count - 1, for a range-based loop.
template <typename Key>
class IdRange {
 public:
  struct Iterator {
    std::int32_t index;
    Key operator*() const { return Key(index); }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };

  explicit IdRange(std::size_t count) : count_(static_cast<std::int32_t>(count)) {}
  [[nodiscard]] Iterator begin() const { return {0}; }
  [[nodiscard]] Iterator end() const { return {count_}; }

 private:
  std::int32_t count_;
};

/// A vector that only its own kind of id can index.
template <typename Key, typename Value>
class Table {
 public:
  Table() = default;
  explicit Table(std::size_t count, const Value& value = Value()) : values_(count, value) {}

  decltype(auto) operator[](Key key) { return values_[static_cast<std::size_t>(key.index())]; }
  decltype(auto) operator[](Key key) const { return values_[static_cast<std::size_t>(key.index())]; }

  Key add(Value value) {
    values_.push_back(std::move(value));
    return Key(values_.size() - 1);
  }

  [[nodiscard]] IdRange<Key> ids() const { return IdRange<Key>(values_.size()); }
  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] auto begin() { return values_.begin(); }
  [[nodiscard]] auto end() { return values_.end(); }
  [[nodiscard]] auto begin() const { return values_.begin(); }
  [[nodiscard]] auto end() const { return values_.end(); }
  bool operator==(const Table&) const = default;

 private:
  std::vector<Value> values_;
};

}  // namespace irops
