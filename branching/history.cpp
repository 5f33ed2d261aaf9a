#include "branching/history.hpp"

namespace irops::branching {
namespace {

/// From the broadest likeness to the narrowest: the decision's kind, its task or clock, and the decision itself.
std::array<std::uint64_t, 3> history_keys(const Decision& decision) {
  int subject = 0;
  int other = 0;
  if (const auto* follow_on = std::get_if<FollowOn>(&decision)) {
    subject = index(follow_on->first);
    other = index(follow_on->second);
  } else if (const auto* assignment = std::get_if<Assignment>(&decision)) {
    subject = index(assignment->task);
    other = index(assignment->agent) + 1;
  } else if (const auto* together = std::get_if<Together>(&decision)) {
    subject = index(together->first);
    other = index(together->second);
  } else {
    subject = index(std::get<Timing>(decision).clock);
  }
  const std::uint64_t kind = static_cast<std::uint64_t>(decision.index()) << 62U;
  const std::uint64_t of_subject = kind | static_cast<std::uint64_t>(subject + 1) << 31U;
  return {kind, of_subject, of_subject | static_cast<std::uint64_t>(other + 1)};
}

double distance_moved(const Candidate& candidate, Sense sense) {
  return sense == Sense::require ? 1 - candidate.value : candidate.value;
}

}  // namespace

void History::record(const Candidate& candidate, Sense sense, double gain) {
  for (const std::uint64_t key : history_keys(candidate.decision)) {
    Mean& mean = means_[key][index(sense)];
    mean.sum += gain / distance_moved(candidate, sense);
    ++mean.count;
  }
}

History::Means History::means(std::uint64_t key) const {
  const auto found = means_.find(key);
  return found == means_.end() ? Means{} : found->second;
}

Gains History::expected_gains(const Candidate& candidate) const {
  std::array<double, 2> rates{1, 1};
  for (const std::uint64_t key : history_keys(candidate.decision)) {
    const Means own = means(key);
    for (std::size_t sense = 0; sense < rates.size(); ++sense) {
      rates[sense] = own[sense].count > 0 ? own[sense].sum / own[sense].count : rates[sense];
    }
  }
  return {rates[index(Sense::require)] * distance_moved(candidate, Sense::require),
          rates[index(Sense::forbid)] * distance_moved(candidate, Sense::forbid)};
}

int History::observations(const Candidate& candidate) const {
  const Means own = means(history_keys(candidate.decision).back());
  return std::min(own[0].count, own[1].count);
}

}  // namespace irops::branching
