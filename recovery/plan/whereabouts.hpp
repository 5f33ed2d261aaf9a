#pragma once

#include <vector>

#include "rulebook/day.hpp"

namespace irops {

/// Where each itinerary's passengers are at `now`, by the flights that they have really taken.
[[nodiscard]] Table<ItineraryId, std::vector<Party>> find_parties(const Day& day, const Plan& plan, Time now);

/// The number of those who have flown just these legs. It adds such a party if there is none.
[[nodiscard]] int& party_size(std::vector<Party>& parties, const Legs& flown);

/// Says of stranded passengers what they have flown, so that a later plan can take them on from there.
void locate_stranded(const Day& day, Plan& plan);

}  // namespace irops
