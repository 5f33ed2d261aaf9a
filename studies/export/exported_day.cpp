#include "studies/export/exported_day.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string_view>
#include <utility>
#include <vector>

#include "instances/features.hpp"

namespace irops {

ExportedDay exported_day(Problem problem, const Network& network, const Disruption& disruption) {
  ExportedDay day{network, disruption};
  std::vector<std::string_view> names = details_used(problem, network);
  day.network = without_details(std::move(day.network));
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
    const std::string_view last = names.back();
    names.pop_back();
    day.left_out = fmt::format("the model leaves out {}{}{}, so its solutions may not be legal", fmt::join(names, ", "),
                               names.empty() ? "" : " and ", last);
  }
  return day;
}

}  // namespace irops
