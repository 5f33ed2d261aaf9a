#pragma once

#include "learning/classifier.hpp"
#include "learning/prediction/database.hpp"
#include "learning/rulesets/ruleset.hpp"

namespace irops::learning {

struct AggregateTree {
  std::string name;  ///< "quarter-1" or "limit-30".
  Classifier classifier;
};

struct Insights {
  std::vector<AggregateTree> trees;
  Ruleset ruleset;  ///< Each rule's remark has its support and precision, on days that the trees did not see.
};

/// Trains the aggregate trees of thesis 4.2.2 or 4.3.2, and reads the best short paths off them as rules.
[[nodiscard]] Insights extract_rules(Problem problem, const Network& network, Database database, std::uint64_t seed,
                                     int threads);

}  // namespace irops::learning
