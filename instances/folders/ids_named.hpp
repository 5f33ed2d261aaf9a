#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

#include "instances/ids.hpp"
#include "instances/tables/text.hpp"

namespace irops {

/// For names that a user gave to `option`. Throws std::invalid_argument for one that the table lacks.
template <typename Key, typename Item>
[[nodiscard]] std::vector<Key> ids_named(const Table<Key, Item>& items, const std::vector<std::string>& names,
                                         std::string_view option) {
  std::vector<Key> keys;
  for (const std::string& name : names) {
    const auto found = std::ranges::find(items, name, &Item::name);
    if (found == items.end()) {
      Nearest nearest(name);
      for (const Item& item : items) {
        nearest.consider(item.name);
      }
      throw std::invalid_argument(
          fmt::format("{} {} is not in the network; {}", option, quote(name),
                      items.empty() ? "leave it out" : fmt::format("did you mean {}?", nearest.best())));
    }
    keys.emplace_back(found - items.begin());
  }
  return keys;
}

}  // namespace irops
