#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "branching/candidates.hpp"
#include "branching/node_program.hpp"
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
  expected_score,  ///< Of the expected gains, as a share of the best among the candidates.
  tasks_for,       ///< The visits of the columns for it, weighted by value.
  tasks_against,
  cost_difference,  ///< Between the two mean costs, over the mean size of a fractional column's cost.
};

inline constexpr std::array<std::string_view, 14> kFeatureNames{
    "value",         "fractionality",          "kind",
    "columns_for",   "columns_against",        "cost_for",
    "cost_against",  "expected_required_gain", "expected_forbidden_gain",
    "observations",  "expected_score",         "tasks_for",
    "tasks_against", "cost_difference"};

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
  /// Probes at this node do not change them.
  [[nodiscard]] virtual Features features(const Candidate& candidate) const = 0;

  /// Pseudo-costs: what this tree's earlier branches and probes on this decision, or on like ones, lead it to expect.
  [[nodiscard]] virtual Gains expected_gains(const Candidate& candidate) const = 0;
  /// How often the less tried child of this decision has been seen.
  [[nodiscard]] virtual int observations(const Candidate& candidate) const = 0;
  /// Tries both children for a few pivots, on the columns at hand. It is an estimate, and costs about half a node.
  /// It feeds the pseudo-costs. Unless `can_probe`, it returns them.
  [[nodiscard]] virtual Gains probe(const Candidate& candidate) = 0;
  /// One number for two gains, by the score that the user chose.
  [[nodiscard]] virtual double score(const Gains& gains) const = 0;

  /// Seeded by the search, so that runs repeat.
  [[nodiscard]] virtual Random& random() = 0;

  // These have bodies so that a stand-in for this class need not define them.

  /// In a dive the bound is only an estimate, and the candidates are those that the solution mostly obeys.
  [[nodiscard]] virtual bool in_dive() const { return false; }
  /// False in a dive, and once the budget is spent.
  [[nodiscard]] virtual bool can_probe() const { return true; }
  /// Full strong branching: solves both children to the end, on the columns and rows at hand or `with_pricing` and
  /// separation. A gain stops at the best cost. The search goes on as if it had not been called, and no work is
  /// counted. Nothing in a dive, or once the time is up.
  [[nodiscard]] virtual std::optional<Gains> strong_gains(const Candidate& /*candidate*/, bool /*with_pricing*/) const {
    return std::nullopt;
  }
  /// The one or two tasks that the candidate concerns. For a timing, the task on that clock if the model names one.
  [[nodiscard]] virtual std::vector<Task> tasks(const Candidate& /*candidate*/) const { return {}; }
  /// The linear program, with its values, duals and reduced costs.
  [[nodiscard]] virtual NodeProgram program() const { return {}; }
};

}  // namespace irops::branching
