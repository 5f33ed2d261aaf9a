#include "branching/partitioning/scaled_search.hpp"

#include <algorithm>
#include <cmath>

#include "branching/partitioning/best_choice.hpp"
#include "branching/partitioning/core_dives.hpp"
#include "branching/partitioning/listed_nodes.hpp"
#include "branching/partitioning/priced_partition.hpp"
#include "branching/tree.hpp"

namespace irops {
namespace {

using branching::Budget;

/// Before the tree, dives go on until this many in a row have gained nothing, within a share of the budget.
constexpr int kFruitlessFirstDives = 5;
constexpr double kFirstDivesShare = 0.3;
/// Work for dives, for each unit of the tree's: while the tree may yet finish, and once it plainly will not.
constexpr double kDivingBesideTree = 0.15;
constexpr double kDivingBesideHopelessTree = 8;
/// Of the budget, what has to be spent before the tree's pace is judged.
constexpr double kShareBeforeJudging = 0.1;

class ScaledSearch {
 public:
  ScaledSearch(const PartitionInstance& instance, double constant, const PartitionOptions& options,
               const Budget& budget)
      : instance_(instance),
        options_(options),
        budget_(budget),
        whole_(budget.left()),
        best_(instance, constant, options.cutoff, options.on_improvement),
        dives_(instance, best_.cost_step(), options.seed, budget.share(kFirstDivesShare)),
        tree_options_{.strategy = options.strategy,
                      .trace = {[this](const branching::NodeRecord& record) { note(record); },
                                options.trace.with_candidates, options.trace.with_program_of},
                      .node_limit = options.node_limit,
                      .gap = options.gap,
                      .seed = options.seed} {}

  PartitionResult run() && {
    if (options_.heuristics && !budget_.exhausted()) {
      bound_ = best_.constant() + dives_.root().bound();
      const Budget first = budget_.share(kFirstDivesShare);
      for (int fruitless = 0; fruitless < kFruitlessFirstDives && !first.exhausted() && !good_enough();) {
        fruitless = dive(first) ? 0 : fruitless + 1;
      }
    }
    if (!good_enough()) {
      search_on();
    }
    result_.proved = bound_ >= best_.pruning_bound();
    if (const std::optional<std::vector<int>>& columns = best_.columns()) {
      result_.columns = *columns;
      result_.cost = best_.cost();
    }
    result_.cut_off = result_.proved && !result_.cost && best_.has_cutoff();
    if (result_.cut_off || (!result_.proved && std::isfinite(bound_))) {
      result_.lower_bound = result_.cut_off ? options_.cutoff : bound_;
    }
    return std::move(result_);
  }

 private:
  void note(const branching::NodeRecord& record) {
    result_.branched += record.branchings();
    if (options_.trace.on_node) {
      options_.trace.on_node(record);
    }
  }

  [[nodiscard]] bool good_enough() const {
    return bound_ >= best_.pruning_bound() ||
           (best_.columns() && best_.cost() - bound_ <= options_.gap * std::abs(best_.cost()));
  }

  /// Returns whether it gained.
  bool dive(const Budget& budget) {
    const double before = best_.cost();
    if (best_.columns() && before < known_to_dives_) {
      dives_.adopt(*best_.columns());
    }
    if (const std::optional<std::vector<int>> columns = dives_.dive(budget)) {
      best_.offer(*columns);
    }
    known_to_dives_ = best_.cost();
    return best_.cost() < before;
  }

  /// Whether, at the pace so far, the tree's bound would not reach the best cost within the budget.
  [[nodiscard]] bool is_hopeless(const branching::TreeResult& tree) const {
    const double spent = whole_ - budget_.left();
    const double tree_spent = spent * tree_work_ / budget_.work_done();
    return spent > kShareBeforeJudging * whole_ &&
           (tree.bound - tree.root_bound) * budget_.left() < (best_.pruning_bound() - tree.bound) * tree_spent;
  }

  void search_on() {
    if (instance_.row_count <= options_.most_dense_rows) {
      search_listed();
    } else if (!instance_.covering) {
      search_priced();
    } else {
      while (!budget_.exhausted() && !good_enough()) {
        dive(budget_);
      }
    }
  }

  void search_listed() {
    ListedNodes nodes(instance_, best_, dives_.root().duals());
    branching::TreeMemory memory(nodes, tree_options_);
    double work_before = budget_.work_done();
    double owed_to_dives = 0;
    const branching::TreeResult tree = explore_tree(memory, budget_, [&](const branching::TreeResult& so_far) {
      bound_ = std::max(bound_, so_far.bound);
      if (options_.heuristics && so_far.nodes > 0) {
        const double work = budget_.work_done() - work_before;
        tree_work_ += work;
        owed_to_dives += work * (is_hopeless(so_far) ? kDivingBesideHopelessTree : kDivingBesideTree);
        while (owed_to_dives > 0 && !budget_.exhausted() && !good_enough()) {
          owed_to_dives += budget_.work_done();
          dive(budget_);
          owed_to_dives -= budget_.work_done();
        }
      }
      work_before = budget_.work_done();
      return so_far.nodes < options_.node_limit && !good_enough();
    });
    bound_ = std::max(bound_, tree.bound);
    keep({tree.nodes, nodes.pivots(), nodes.pricing_rounds(),
          std::isfinite(tree.root_bound) ? std::optional(std::min(tree.root_bound, best_.cost())) : std::nullopt});
  }

  void search_priced() {
    const branching::SearchResult searched =
        search_priced_partition(instance_, best_, dives_.root().duals(), tree_options_, budget_);
    bound_ = std::max(bound_, searched.bound);
    keep(searched.tree);
  }

  void keep(const branching::TreeStatistics& tree) {
    result_.nodes = tree.nodes;
    result_.lp_iterations = tree.lp_iterations;
    result_.pricing_rounds = tree.pricing_rounds;
    result_.root_bound = tree.root_bound;
  }

  const PartitionInstance& instance_;
  const PartitionOptions& options_;
  const Budget& budget_;
  double whole_;
  BestChoice best_;
  CoreDives dives_;
  branching::SearchOptions tree_options_;
  double known_to_dives_ = branching::kInfinity;
  double tree_work_ = 0;
  double bound_ = -branching::kInfinity;
  PartitionResult result_;
};

}  // namespace

PartitionResult search_scaled(const PartitionInstance& instance, double constant, const PartitionOptions& options,
                              const Budget& budget) {
  std::vector<bool> has_column(instance.row_count, false);
  std::ranges::for_each(instance.entries, [&](int row) { has_column[row] = true; });
  if (std::find(has_column.begin(), has_column.end(), false) != has_column.end()) {
    return {.proved = true};
  }
  if (instance.row_count > 0) {
    return ScaledSearch(instance, constant, options, budget).run();
  }
  if (constant >= options.cutoff) {
    return {.lower_bound = options.cutoff, .proved = true, .cut_off = true};
  }
  if (options.on_improvement) {
    options.on_improvement(constant);
  }
  return {.cost = constant, .proved = true};
}

}  // namespace irops
