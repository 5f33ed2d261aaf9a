#pragma once

#include <algorithm>
#include <vector>

#include "branching/random.hpp"
#include "instances/ids.hpp"

namespace irops {

using branching::draw_below;
using branching::draw_fraction;
using branching::Random;

template <typename Item>
[[nodiscard]] const Item& draw_from(Random& random, const std::vector<Item>& items) {
  return items[draw_below(random, items.size())];
}

/// Draws items in proportion to their weights.
template <typename Item>
class Roulette {
 public:
  void add(Item item, double weight) {
    items_.push_back(item);
    totals_.push_back(weight + (totals_.empty() ? 0 : totals_.back()));
  }
  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] Item draw(Random& random) const {
    const double point = draw_fraction(random) * totals_.back();
    return items_[std::lower_bound(totals_.begin(), totals_.end(), point) - totals_.begin()];
  }

 private:
  std::vector<Item> items_;
  std::vector<double> totals_;
};

/// A growing set of ids that remembers their order.
template <typename Key>
class Selection {
 public:
  explicit Selection(std::size_t count) : chosen_(count, false) {}

  void add(Key key) {
    if (!chosen_[key]) {
      chosen_[key] = true;
      keys_.push_back(key);
    }
  }
  [[nodiscard]] bool contains(Key key) const { return chosen_[key]; }
  [[nodiscard]] int size() const { return static_cast<int>(keys_.size()); }
  [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }

 private:
  Table<Key, bool> chosen_;
  std::vector<Key> keys_;
};

}  // namespace irops
