#include "branching/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace irops::branching {
namespace {

double distance_from_half(const Candidate& candidate) {
  return std::abs(candidate.value - 0.5);
}

/// The most fractional follow-on; where none is left, who covers a task, and then when.
class FollowOnRule final : public BranchingRule {
 public:
  Candidate choose(const NodeView& node) override {
    return *std::min_element(node.candidates.begin(), node.candidates.end(), [](const auto& left, const auto& right) {
      return std::pair(left.decision.index(), distance_from_half(left)) <
             std::pair(right.decision.index(), distance_from_half(right));
    });
  }
};

/// The most fractional decision of any kind.
class MostFractionalRule final : public BranchingRule {
 public:
  Candidate choose(const NodeView& node) override {
    return *std::min_element(node.candidates.begin(), node.candidates.end(), [](const auto& left, const auto& right) {
      return distance_from_half(left) < distance_from_half(right);
    });
  }
};

struct NamedRule {
  std::string_view name;
  std::unique_ptr<BranchingRule> (*make)();
};

template <typename Rule>
std::unique_ptr<BranchingRule> construct() {
  return std::make_unique<Rule>();
}

constexpr std::array kRules{NamedRule{"follow-on", construct<FollowOnRule>},
                            NamedRule{"most-fractional", construct<MostFractionalRule>}};

}  // namespace

std::vector<std::string> rule_names() {
  std::vector<std::string> names;
  names.reserve(kRules.size());
  for (const NamedRule& rule : kRules) {
    names.emplace_back(rule.name);
  }
  return names;
}

std::unique_ptr<BranchingRule> make_rule(std::string_view name) {
  for (const NamedRule& rule : kRules) {
    if (name.empty() || name == rule.name) {
      return rule.make();
    }
  }
  throw std::invalid_argument(
      fmt::format("\"{}\" is not a branching rule; expected one of: {}", name, fmt::join(rule_names(), ", ")));
}

}  // namespace irops::branching
