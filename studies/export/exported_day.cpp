#include "studies/export/exported_day.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string_view>
#include <utility>
#include <vector>

namespace irops {

ExportedDay exported_day(const Network& network, const Disruption& disruption) {
  ExportedDay day{network, disruption};
  std::vector<std::string_view> names;
  if (!std::exchange(day.disruption.movements, {}).empty()) {
    names.emplace_back("movements.csv");
  }
  if (!std::exchange(day.disruption.absences, {}).empty()) {
    names.emplace_back("the absences that have times");
  }
  if (!std::exchange(day.network.rules.callouts, true)) {
    names.emplace_back("callouts = false");
  }
  if (!std::exchange(day.network.rules.callout_bases, {}).empty()) {
    names.emplace_back("callout_bases");
  }
  if (!names.empty()) {
    day.left_out = fmt::format("the model leaves out {}, so its solutions may not be legal", fmt::join(names, " and "));
  }
  return day;
}

}  // namespace irops
