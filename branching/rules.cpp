#include <algorithm>
#include <limits>
#include <numeric>

#include "branching/imitation_tree.hpp"
#include "branching/plugins.hpp"

namespace irops::branching {
namespace {

double fractionality(const Candidate& candidate) {
  return std::min(candidate.value, 1 - candidate.value);
}

/// Scores the follow-ons; where none is left, who covers a task, and then when.
template <typename Score>
void score_first_kind(const NodeView& node, std::span<double> scores, const Score& score) {
  const std::span<const Candidate> candidates = node.candidates();
  for (std::size_t each = 0; each < scores.size(); ++each) {
    if (candidates[each].decision.index() == candidates.front().decision.index()) {
      scores[each] = score(candidates[each]);
    }
  }
}

/// A tree wants a choice that changes both children, and a dive the one that it is least likely to regret.
class SurestInDives : public BranchingRule {
 public:
  void order_dive(NodeView& node, std::span<double> scores) override {
    std::ranges::transform(node.candidates(), scores.begin(), [](const Candidate& candidate) {
      return std::holds_alternative<Timing>(candidate.decision) ? 1 - fractionality(candidate) : candidate.value;
    });
  }
};

class MostFractionalFollowOn final : public SurestInDives {
 public:
  void score(NodeView& node, std::span<double> scores) override { score_first_kind(node, scores, fractionality); }
};

class LargestFollowOn final : public SurestInDives {
 public:
  void score(NodeView& node, std::span<double> scores) override {
    score_first_kind(node, scores, [](const Candidate& candidate) { return candidate.value; });
  }
};

class MostFractional final : public BranchingRule {
 public:
  void score(NodeView& node, std::span<double> scores) override {
    std::transform(node.candidates().begin(), node.candidates().end(), scores.begin(), fractionality);
  }
};

class RandomChoice final : public BranchingRule {
 public:
  void score(NodeView& node, std::span<double> scores) override {
    std::generate(scores.begin(), scores.end(), [&] { return draw_fraction(node.random()); });
  }
};

/// Reliability branching (Achterberg, Koch and Martin, 2005): candidates in order of pseudo-cost, probed unless they
/// have been seen `enough` times, until `patience` probes in a row find no better one.
/// Choices near the root matter most, so patience is less by `fading` at each level.
template <int enough, int patience, int fading, bool first_kind_only = false>
class Reliability : public SurestInDives {
 public:
  void score(NodeView& node, std::span<double> scores) override {
    const std::span<const Candidate> candidates = node.candidates();
    std::vector<double> expected;
    for (const Candidate& candidate : candidates) {
      if (first_kind_only && candidate.decision.index() != candidates.front().decision.index()) {
        break;
      }
      expected.push_back(node.score(node.expected_gains(candidate)));
    }
    std::vector<int> order(expected.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<double> weights(expected.size(), 1);
    weigh(node, weights);
    const auto promise = [&](int each) { return expected[each] * weights[each] * weights[each]; };
    std::stable_sort(order.begin(), order.end(), [&](int left, int right) { return promise(left) > promise(right); });
    double best = -kInfinity;
    int fruitless = 0;
    for (const int each : order) {
      if (node.observations(candidates[each]) >= enough) {
        scores[each] = expected[each] * weights[each] / weights[order.front()];
      } else if (fruitless < patience - fading * node.depth()) {
        scores[each] = node.score(node.probe(candidates[each]));
        fruitless = scores[each] > best ? 0 : fruitless + 1;
      }
      best = std::max(best, scores[each]);
    }
    if (best == -kInfinity) {
      std::ranges::for_each(order, [&](int each) { scores[each] = promise(each); });
    }
  }

 private:
  /// May trust some candidates' pseudo-costs more than others'. Weights are positive.
  virtual void weigh(const NodeView& /*node*/, std::span<double> /*weights*/) const {}
};

/// The default, whose probes are cheap enough for every tree.
using QuickReliability = Reliability<1, 24, 3>;

/// Weighs each pseudo-cost by a learned tree's chance that full strong branching favours the candidate. That finds a
/// good one in a third of the probes.
class Imitation final : public Reliability<1, 8, 1> {
  void weigh(const NodeView& node, std::span<double> weights) const override {
    for (std::size_t each = 0; each < weights.size(); ++each) {
      weights[each] = chance_near_best(node.features(node.candidates()[each]));
    }
  }
};

using PseudoCost = Reliability<0, 0, 0>;
using Strong = Reliability<std::numeric_limits<int>::max(), 20, 0>;

/// Keeps a child that gains nothing from hiding what the other gains.
constexpr double kLeastGain = 1e-6;
/// The weight that Linderoth and Savelsbergh (1999) give the smaller gain.
constexpr double kWeightOfSmallerGain = 2.0 / 3;

class ProductScore final : public GainScore {
 public:
  [[nodiscard]] double score(const Gains& gains) const override {
    return std::max(gains.required, kLeastGain) * std::max(gains.forbidden, kLeastGain);
  }
};

class SmallerScore final : public GainScore {
 public:
  [[nodiscard]] double score(const Gains& gains) const override { return std::min(gains.required, gains.forbidden); }
};

class WeightedScore final : public GainScore {
 public:
  [[nodiscard]] double score(const Gains& gains) const override {
    const auto [smaller, larger] = std::minmax(gains.required, gains.forbidden);
    return kWeightOfSmallerGain * smaller + (1 - kWeightOfSmallerGain) * larger;
  }
};

class Plunge : public NodeSelection {
 public:
  double priority(const OpenNode& node) override { return node.bound; }
};

class BestBound final : public Plunge {
 public:
  bool plunges_into(const OpenNode& /*child*/) override { return false; }
};

class BestEstimate final : public NodeSelection {
 public:
  double priority(const OpenNode& node) override { return node.estimate; }
};

class DepthFirst final : public NodeSelection {
 public:
  double priority(const OpenNode& node) override { return -node.depth; }
};

Plugins make_built_in_plugins() {
  Plugins plugins;
  plugins.rules.add<QuickReliability>("reliability");
  plugins.rules.add<MostFractionalFollowOn>("follow-on");
  plugins.rules.add<LargestFollowOn>("follow-on-largest");
  plugins.rules.add<MostFractional>("most-fractional");
  plugins.rules.add<PseudoCost>("pseudo-cost");
  plugins.rules.add<Strong>("strong");
  plugins.rules.add<RandomChoice>("random");
  plugins.rules.add<Reliability<std::numeric_limits<int>::max(), 8, 0, true>>("follow-on-strong");
  plugins.rules.add<Reliability<1, 8, 0, true>>("follow-on-reliability");
  plugins.rules.add<Imitation>("imitation");
  plugins.scores.add<ProductScore>("product");
  plugins.scores.add<SmallerScore>("smaller");
  plugins.scores.add<WeightedScore>("weighted");
  plugins.selections.add<Plunge>("plunge");
  plugins.selections.add<BestBound>("best-bound");
  plugins.selections.add<BestEstimate>("best-estimate");
  plugins.selections.add<DepthFirst>("depth-first");
  return plugins;
}

}  // namespace

const Plugins& built_in_plugins() {
  static const Plugins plugins = make_built_in_plugins();
  return plugins;
}

void Strategy::check() const {
  static_cast<void>(plugins->rules.make(rule));
  static_cast<void>(plugins->scores.make(score));
  static_cast<void>(plugins->selections.make(selection));
}

}  // namespace irops::branching
