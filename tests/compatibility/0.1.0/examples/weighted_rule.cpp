// A branching rule that is built outside irops. See docs/branching.md.

#include "branching/plugins.hpp"

namespace {

using irops::branching::Candidate;
using irops::branching::Feature;
using irops::branching::NodeView;

/// Prefers fractional decisions that many of the solution's columns depend on. Near the root, where a choice matters
/// most, it tries both children instead.
class WeightedRule final : public irops::branching::BranchingRule {
 public:
  void score(NodeView& node, std::span<double> scores) override {
    constexpr int kProbedDepth = 2;
    for (std::size_t each = 0; each < scores.size(); ++each) {
      const Candidate& candidate = node.candidates()[each];
      const auto features = node.features(candidate);
      scores[each] = node.depth() < kProbedDepth
                         ? node.score(node.probe(candidate))
                         : features[Feature::fractionality] * features[Feature::columns_against];
    }
  }
};

}  // namespace

IROPS_REGISTER_PLUGINS(plugins) {
  plugins.rules.add<WeightedRule>("weighted");
}
