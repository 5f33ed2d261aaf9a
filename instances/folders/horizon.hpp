#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "instances/network.hpp"
#include "instances/tables/diagnostics.hpp"

namespace irops {

/// Warns of times that lie far from the schedule, as after a slip in the year.
class Horizon {
 public:
  Horizon(const Network& network, const Diagnostics& diagnostics);

  /// A column gets a few warnings at most, since a far date may be its way to say "no limit".
  void check(const std::filesystem::path& file, std::size_t line, std::string_view column, Time time);

 private:
  const Diagnostics& diagnostics_;
  std::optional<Time> middle_;
  std::multiset<std::pair<std::string, std::string>> warned_;  ///< File and column.
};

}  // namespace irops
