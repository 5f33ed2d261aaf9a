#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace irops::branching {

/// Items filed by key in one array: cheap to build anew in every round.
template <typename Key, typename Item>
class Buckets {
 public:
  Buckets() = default;

  /// Items of one key keep their order.
  Buckets(int key_count, const std::vector<std::pair<Key, Item>>& items)
      : starts_(key_count + 2, 0), items_(items.size()) {
    for (const auto& [key, item] : items) {
      ++starts_[static_cast<int>(key) + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const auto& [key, item] : items) {
      items_[starts_[static_cast<int>(key) + 1]++] = item;
    }
  }

  std::span<const Item> operator[](Key key) const {
    return {items_.data() + starts_[static_cast<int>(key)], items_.data() + starts_[static_cast<int>(key) + 1]};
  }

  /// By key.
  [[nodiscard]] std::span<const Item> all() const { return items_; }

  template <typename Less>
  void sort_each(Less less) {
    for (int key = 0; key + 2 < std::ssize(starts_); ++key) {
      if (starts_[key + 1] - starts_[key] > 1) {
        std::sort(items_.begin() + starts_[key], items_.begin() + starts_[key + 1], less);
      }
    }
  }

 private:
  std::vector<int> starts_;
  std::vector<Item> items_;
};

}  // namespace irops::branching
