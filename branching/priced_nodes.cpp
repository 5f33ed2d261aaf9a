#include "branching/priced_nodes.hpp"

#include <algorithm>
#include <utility>

#include "branching/master_program.hpp"

namespace irops::branching {
namespace {

/// An integral answer that still misses a row shows that the penalty is too low, or that the node is infeasible.
/// A higher penalty settles which; the cap keeps it within the simplex method's precision.
constexpr double kPenaltyFactor = 10;
constexpr int kMostPenaltyRaises = 3;
constexpr double kMissedRow = 1e-4;

struct MasterStart final : NodeSolver::WarmStart {
  explicit MasterStart(Basis saved) : basis(std::move(saved)) {}

  Basis basis;
};

}  // namespace

bool PricedNodes::enter(std::span<const Decision> path, const WarmStart* start) {
  decisions_ = root_;
  if (!std::ranges::all_of(path, [&](const Decision& each) { return decisions_.take(each); })) {
    return false;
  }
  if (start != nullptr) {
    relaxation_.master().restore(static_cast<const MasterStart*>(start)->basis);
  }
  return true;
}

double PricedNodes::solve(const Budget& budget) {
  return relaxation_.solve(decisions_, {.want_bound = want_bound_}, budget).bound;
}

bool PricedNodes::raise_penalty() {
  if (relaxation_.master().shortfall() <= kMissedRow || penalty_raises_ == kMostPenaltyRaises) {
    return false;
  }
  ++penalty_raises_;
  relaxation_.master().raise_penalty(kPenaltyFactor);
  return true;
}

std::shared_ptr<const NodeSolver::WarmStart> PricedNodes::warm_start() const {
  return std::make_shared<const MasterStart>(relaxation_.master().basis());
}

std::optional<Task> PricedNodes::task_on(Resource clock) const {
  const std::vector<Task>& tasks = model_.clock_tasks();
  return index(clock) < std::ssize(tasks) ? std::optional(tasks[index(clock)]) : std::nullopt;
}

double PricedNodes::child_bound(const Decision& decision, bool with_pricing, const Budget& budget) const {
  Decisions child = decisions_;
  if (!child.take(decision)) {
    return kInfinity;
  }
  SearchedModel model = model_.for_trial(with_pricing);
  return Relaxation(model, relaxation_.master()).solve(child, {.want_bound = want_bound_}, budget).bound;
}

NodeProgram PricedNodes::program(std::span<const Candidate> candidates) const {
  return program_of(relaxation_.master(), candidates, Equalities::elastic);
}

NodeProgram PricedNodes::program_to_save(const Budget& budget) const {
  SearchedModel model = model_.for_trial(true);
  Relaxation copy(model, relaxation_.master());
  const double bound = copy.solve(decisions_, {.want_bound = want_bound_, .may_prune = false}, budget).bound;
  // No column of a cheaper solution has a reduced cost beyond the gap.
  if (const double gap = std::min(model.best_cost() - bound, copy.master().penalty()); gap > 0) {
    copy.deepen_pool(decisions_, gap, budget);
  }
  return program_of(copy.master(), {}, Equalities::hard);
}

}  // namespace irops::branching
