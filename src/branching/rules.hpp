#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "branching/candidates.hpp"

namespace irops::branching {

struct NodeView {
  std::span<const Candidate> candidates;  ///< Never empty.
  const FractionalSolution& solution;
  int depth = 0;
};

/// Picks what a node branches on. The engine makes the children, and takes the likelier one first.
class BranchingRule {
 public:
  virtual ~BranchingRule() = default;
  [[nodiscard]] virtual Candidate choose(const NodeView& node) = 0;
};

/// The first is the default.
[[nodiscard]] std::vector<std::string> rule_names();
/// An empty name gives the default. Throws std::invalid_argument for an unknown one.
[[nodiscard]] std::unique_ptr<BranchingRule> make_rule(std::string_view name);

}  // namespace irops::branching
