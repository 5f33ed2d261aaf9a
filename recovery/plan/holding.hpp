#pragma once

#include "rulebook/day.hpp"

namespace irops {

/// Holds flights until their crews and aircraft are ready, as far as the rotations' due times allow. Duties that count
/// on holds are then mostly legal, whether or not there is time to look for better times.
void hold_for_duties(const Day& day, Plan& plan);

}  // namespace irops
