#pragma once

#include <array>
#include <span>
#include <string_view>

#include "branching/candidates.hpp"
#include "branching/random.hpp"

// Public: what a branching rule sees. See docs/branching.md.

namespace irops::branching {

/// How much the bound rises in the child that requires a decision, and in the one that forbids it.
struct Gains {
  double required = 0;
  double forbidden = 0;
};

/// New ones come only at the end.
enum class Feature : std::uint8_t {
  value,            ///< The share of the solution that obeys the decision.
  fractionality,    ///< The distance from that to 0 or 1.
  kind,             ///< 0 for a follow-on, 1 for an assignment, 2 for a timing, 3 for two tasks together.
  columns_for,      ///< The solution's columns that forbidding it would cut off.
  columns_against,  ///< Those that requiring it would.
  cost_for,         ///< The mean cost of the first, weighted by value.
  cost_against,
  expected_required_gain,
  expected_forbidden_gain,
  observations,
};

inline constexpr std::array<std::string_view, 10> kFeatureNames{
    "value",        "fractionality",          "kind",
    "columns_for",  "columns_against",        "cost_for",
    "cost_against", "expected_required_gain", "expected_forbidden_gain",
    "observations"};

struct Features {
  std::array<double, kFeatureNames.size()> values{};

  [[nodiscard]] double operator[](Feature feature) const { return values[index(feature)]; }
};

/// A node whose relaxation is solved and fractional. It lasts only for the call that is given it.
class NodeView {
 public:
  virtual ~NodeView() = default;

  /// Never empty. Follow-ons come first, then assignments, then timings.
  [[nodiscard]] virtual std::span<const Candidate> candidates() const = 0;
  [[nodiscard]] virtual const FractionalSolution& solution() const = 0;
  [[nodiscard]] virtual const Prices& prices() const = 0;
  [[nodiscard]] virtual int depth() const = 0;
  [[nodiscard]] virtual double bound() const = 0;
  /// Of the best solution so far, or infinity.
  [[nodiscard]] virtual double best_cost() const = 0;
  [[nodiscard]] virtual Features features(const Candidate& candidate) const = 0;

  /// Pseudo-costs: what this tree's earlier branches and probes on this decision, or on like ones, lead it to expect.
  [[nodiscard]] virtual Gains expected_gains(const Candidate& candidate) const = 0;
  /// How often the less tried child of this decision has been seen.
  [[nodiscard]] virtual int observations(const Candidate& candidate) const = 0;
  /// Tries both children for a few pivots, on the columns at hand. It is an estimate, and costs about half a node.
  [[nodiscard]] virtual Gains probe(const Candidate& candidate) = 0;
  /// One number for two gains, by the score that the user chose.
  [[nodiscard]] virtual double score(const Gains& gains) const = 0;

  /// Seeded by the search, so that runs repeat.
  [[nodiscard]] virtual Random& random() = 0;
};

}  // namespace irops::branching
