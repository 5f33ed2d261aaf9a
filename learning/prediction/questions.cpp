#include "learning/prediction/questions.hpp"

#include <algorithm>

namespace irops::learning {

const FeatureNames& feature_names_of(Subject subject) {
  return is_for_crews(subject) ? crew_feature_names(subject) : schedule_feature_names(subject);
}

void AirportEvents::sort() {
  std::ranges::for_each(times_, std::ranges::sort);
}

double AirportEvents::before(AirportId airport, Time time) const {
  return static_cast<double>(std::ranges::lower_bound(times_[airport], time) - times_[airport].begin());
}

}  // namespace irops::learning
