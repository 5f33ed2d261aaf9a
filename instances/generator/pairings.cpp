#include "instances/generator/pairings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "instances/duty_limits.hpp"

namespace irops {
namespace {

constexpr int kMostPlannedDuties = 4;
/// Planners leave room for an evening's ordinary delays.
constexpr Minutes kRestBuffer{60};
/// A crew whose next duty would be later than this after its least rest goes home.
constexpr Minutes kLongestIdleRest{12 * 60};

struct OpenPairing {
  CrewId crew;
  int duties = 1;
};

}  // namespace

void join_duties_into_pairings(Network& network) {
  const Rules& rules = network.rules;
  const Minutes least =
      std::max(rules.min_rest_minutes.value_or(kUsualRest), rules.part117 ? kPart117Rest : Minutes{0}) +
      rules.briefing_minutes + kRestBuffer;
  const auto start = [&](const Crew& crew) { return network.flights[crew.flights.front()].departure; };
  const auto end = [&](const Crew& crew) { return network.flights[crew.flights.back()].arrival; };
  std::vector<Crew> duties;
  std::vector<Crew> reserves;
  for (Crew& crew : network.crews) {
    (crew.flights.empty() ? reserves : duties).push_back(std::move(crew));
  }
  std::ranges::stable_sort(duties, {}, start);
  Table<CrewId, Crew> crews;
  std::map<std::pair<AirportId, FamilyId>, std::vector<OpenPairing>> resting;
  for (Crew& duty : duties) {
    std::vector<OpenPairing>& there = resting[{duty.start_airport, duty.family}];
    std::erase_if(there,
                  [&](OpenPairing each) { return start(duty) - end(crews[each.crew]) > least + kLongestIdleRest; });
    const auto fits = [&](OpenPairing each) {
      const Minutes length = end(duty) - start(crews[each.crew]) + rules.briefing_minutes;
      return start(duty) - end(crews[each.crew]) >= least && length <= rules.max_pairing_minutes.value_or(length);
    };
    auto found = std::ranges::find_if(
        there, [&](OpenPairing each) { return crews[each.crew].start_airport == duty.end_airport && fits(each); });
    found = found == there.end() ? std::ranges::find_if(there, fits) : found;
    OpenPairing pairing;
    if (found == there.end()) {
      duty.name = fmt::format("L{:04}", crews.size() + 1);
      pairing.crew = crews.add(std::move(duty));
    } else {
      pairing = {found->crew, found->duties + 1};
      there.erase(found);
      Crew& crew = crews[pairing.crew];
      crew.flights.insert(crew.flights.end(), duty.flights.begin(), duty.flights.end());
      crew.end_airport = duty.end_airport;
      crew.due_by = duty.due_by;
      crew.max_duty = std::max(crew.max_duty, duty.max_duty);
    }
    const Crew& crew = crews[pairing.crew];
    const bool is_home = pairing.duties > 1 && crew.end_airport == crew.start_airport;
    if (!is_home &&
        pairing.duties < std::min(kMostPlannedDuties, rules.max_pairing_duties.value_or(kMostPlannedDuties))) {
      resting[{crew.end_airport, crew.family}].push_back(pairing);
    }
  }
  for (Crew& reserve : reserves) {
    crews.add(std::move(reserve));
  }
  network.crews = std::move(crews);
}

}  // namespace irops
