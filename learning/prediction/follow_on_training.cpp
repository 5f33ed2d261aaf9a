#include "learning/prediction/follow_on_training.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace irops::learning {
namespace {

/// A rarer follow-on does not make its flights neighbours.
constexpr double kRareShare = 0.01;
/// The nearest flights of a neighbourhood. With more features than this, a few hundred days give only noise.
constexpr std::size_t kMostNeighbours = 200;
/// A model holds thousands of ensembles, and has to load in half a second.
constexpr int kTreesInOwnEnsemble = 12;

std::vector<Tree*> trees_in(Classifier& classifier) {
  std::vector<Tree*> trees;
  std::visit(
      [&]<typename Kind>(Kind& kind) {
        if constexpr (std::is_same_v<Kind, Tree>) {
          trees.push_back(&kind);
        } else if constexpr (!std::is_same_v<Kind, Logistic>) {
          for (Tree& tree : kind.trees) {
            trees.push_back(&tree);
          }
        }
      },
      classifier.model);
  return trees;
}

/// Drops the neighbours that no split asks for.
void drop_unused_neighbours(KnownFollowOn& follow_on) {
  std::vector<std::uint32_t> kept(leading_feature_names().size());
  std::iota(kept.begin(), kept.end(), 0);
  Legs neighbours;
  for (RatedClassifier& rated : follow_on.panel) {
    for (Tree* tree : trees_in(rated.classifier)) {
      for (Tree::Node& node : tree->nodes) {
        if (!node.is_leaf() && std::ranges::count(kept, node.feature) == 0) {
          kept.push_back(node.feature);
          neighbours.push_back(follow_on.neighbours[node.feature - leading_feature_names().size()]);
        }
        node.feature = node.is_leaf() ? 0 : std::ranges::find(kept, node.feature) - kept.begin();
      }
    }
  }
  for (RatedClassifier& rated : follow_on.panel) {
    const std::vector<double> importance = std::exchange(rated.classifier.importance, {});
    for (const std::uint32_t feature : kept) {
      rated.classifier.importance.push_back(importance[feature]);
    }
    rated.classifier.feature_names.resize(kept.size());
  }
  follow_on.neighbours = std::move(neighbours);
}

}  // namespace

FollowOnTraining::FollowOnTraining(const Network& network, Database database)
    : network_(network), database_(database), connected_(network.flights.size()) {
  std::map<FlightPair, int> uses;
  for (const auto& [disruption, plan] : database) {
    features_.emplace_back(network, disruption);
    next_.push_back(follow_ons_of(plan));
    for (const FlightId first : network.flights.ids()) {
      if (next_.back()[first].valid()) {
        ++uses[{first, next_.back()[first]}];
      }
    }
  }
  for (const auto& entry : uses) {
    const auto days = std::ranges::count_if(features_, [&](const auto& day) { return day.flown(entry.first); });
    const KnownFollowOn follow_on{entry.first.first, entry.first.second, static_cast<int>(days), entry.second};
    if (follow_on.frequency() >= kRareShare) {
      connected_[follow_on.first].push_back(follow_on.second);
      connected_[follow_on.second].push_back(follow_on.first);
    }
    if (follow_on.frequency() >= kLeastFrequencyInBand) {
      follow_ons_.push_back(follow_on);
    }
  }
}

Legs FollowOnTraining::neighbourhood(const KnownFollowOn& follow_on, int hops) const {
  Legs flights{follow_on.first, follow_on.second};
  std::size_t expanded = 0;
  for (int hop = 0; hop < hops; ++hop) {
    for (const std::size_t end = flights.size(); expanded < end; ++expanded) {
      for (const FlightId other : connected_[flights[expanded]]) {
        if (flights.size() < kMostNeighbours && std::ranges::count(flights, other) == 0) {
          flights.push_back(other);
        }
      }
    }
  }
  return flights;
}

KnownFollowOn FollowOnTraining::trained(KnownFollowOn follow_on, int hops, std::uint64_t seed) const {
  if (follow_on.frequency() > kMostFrequencyInBand) {
    return follow_on;
  }
  follow_on.neighbours = neighbourhood(follow_on, hops);
  const FlightPair pair{follow_on.first, follow_on.second};
  Examples examples(std::vector<std::string>(leading_feature_names().size() + follow_on.neighbours.size()));
  for (std::size_t day = 0; day < database_.size(); ++day) {
    if (features_[day].flown(pair)) {
      examples.add(day, features_[day].own(pair, follow_on.neighbours), next_[day][pair.first] == pair.second);
    }
  }
  follow_on.panel = train_panel(examples, kTreesInOwnEnsemble, seed);
  drop_unused_neighbours(follow_on);
  return follow_on;
}

std::vector<KnownCrew> FollowOnTraining::crews() const {
  std::vector<KnownCrew> crews;
  for (const CrewId crew : network_.crews.ids()) {
    std::set<Legs> duties;
    for (const SolvedDay& day : database_) {
      duties.insert(day.plan.duties[crew]);
    }
    duties.erase(Legs{});
    crews.push_back({network_.crews[crew].name, {duties.begin(), duties.end()}});
  }
  return crews;
}

Examples FollowOnTraining::pooled(std::size_t features, int quarter) const {
  Examples examples(names_of(std::span(follow_on_feature_names()).first(features)));
  const std::size_t stride = pooling_stride(database_.size() * network_.flights.size() / (quarter > 0 ? kQuarters : 1));
  for (std::size_t day = 0; day < database_.size(); ++day) {
    const std::vector<FlightPair> pairs = features_[day].candidates();
    for (std::size_t position = day % stride; position < pairs.size(); position += stride) {
      if (const FlightPair pair = pairs[position]; quarter == 0 || features_[day].quarter(pair) == quarter) {
        examples.add(day, features_[day].general(pair), next_[day][pair.first] == pair.second);
      }
    }
  }
  return examples;
}

}  // namespace irops::learning
