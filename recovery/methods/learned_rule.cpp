#include "recovery/methods/learned_rule.hpp"

#include <map>

#include "recovery/models/numbering.hpp"

namespace irops {
namespace {

constexpr std::string_view kLearnedRuleName = "learned";
/// Among decisions of equal confidence, such as those with no prediction, the most fractional wins in a tree.
constexpr double kFractionalityWeight = 1e-3;

/// By follow-on. A flight's limit stands under the flight and none.
using Confidences = std::map<std::pair<FlightId, FlightId>, double>;

class LearnedRule final : public branching::BranchingRule {
 public:
  explicit LearnedRule(std::shared_ptr<const Confidences> confidences) : confidences_(std::move(confidences)) {}

  void score(branching::NodeView& node, std::span<double> scores) override {
    // A flight's copy is a column of one task, whose first use is its departure.
    std::map<branching::Resource, FlightId> flight_on_clock;
    for (const auto& [column, value] : node.solution().columns) {
      if (column->visits.size() == 1 && !column->uses.empty()) {
        flight_on_clock[column->uses.front().resource] = flight_of(column->visits.front().task);
      }
    }
    for (std::size_t each = 0; each < scores.size(); ++each) {
      const auto& [decision, value] = node.candidates()[each];
      std::pair<FlightId, FlightId> key;
      if (const auto* follow_on = std::get_if<branching::FollowOn>(&decision)) {
        key = {flight_of(follow_on->first), flight_of(follow_on->second)};
      } else if (const auto* timing = std::get_if<branching::Timing>(&decision)) {
        key.first = flight_on_clock[timing->clock];
      }
      const auto found = confidences_->find(key);
      const double doubt = node.in_dive() ? 0 : std::min(value, 1 - value);
      scores[each] = (found == confidences_->end() ? 0 : found->second) + kFractionalityWeight * doubt;
    }
  }

 private:
  std::shared_ptr<const Confidences> confidences_;
};

}  // namespace

bool wants_learned_rule(const branching::Strategy& strategy) {
  return strategy.rule == kLearnedRuleName && std::ranges::count(strategy.plugins->rules.names(), strategy.rule) == 0;
}

void add_learned_rule(const Predictions& predictions, branching::Plugins& plugins) {
  const auto confidences = std::make_shared<Confidences>();
  for (const auto& [first, second, confidence] : predictions.follow_ons) {
    (*confidences)[{first, second}] = confidence;
  }
  for (const PredictedLimit& limit : predictions.limits) {
    (*confidences)[{limit.flight, {}}] = limit.confidence;
  }
  plugins.rules.add(std::string(kLearnedRuleName),
                    [confidences] { return std::make_unique<LearnedRule>(confidences); });
}

}  // namespace irops
