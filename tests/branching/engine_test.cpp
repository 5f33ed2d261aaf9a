#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <stdexcept>

#include "branching/history.hpp"
#include "branching/neighbourhood_search.hpp"
#include "branching/search.hpp"

namespace irops::branching {
namespace {

constexpr int kWorkers = 4;
constexpr int kJobs = 7;
constexpr double kUndoneCost = 100;

/// No airline: workers each take one bundle of jobs, and a job that nobody does is paid for. Columns come only by
/// pricing, and with `lazy` the rows come only by separation.
class Workshop final : public Model {
 public:
  Workshop(unsigned seed, bool lazy) : lazy_(lazy) {
    std::mt19937 random(seed);
    for (int worker = 0; worker < kWorkers; ++worker) {
      bundles_.emplace_back(1, Column{.owner = Subproblem{worker}, .agent = Agent{worker}});
      for (int bundle = 0; bundle < 7; ++bundle) {
        Column column{
            .owner = Subproblem{worker}, .agent = Agent{worker}, .cost = static_cast<double>(20 + random() % 30)};
        for (int job = 0; job < kJobs; ++job) {
          if (random() % 3 == 0) {
            column.visits.push_back({Task{job}});
            column.uses.push_back({Resource{job}});
          }
        }
        bundles_.back().push_back(column);
      }
    }
  }

  Formulation formulate() override {
    Formulation formulation{.subproblems = std::vector<ConvexityRow>(kWorkers),
                            .task_count = kJobs,
                            .resource_count = kJobs,
                            .penalty = 1e4};
    for (int job = 0; job < kJobs; ++job) {
      formulation.subproblems.push_back({.optional = true});
      formulation.columns.push_back(undone(job));
      if (!lazy_) {
        formulation.rows.push_back(row(job));
      }
    }
    return formulation;
  }

  void price(const PricingRequest& request, PricingResult& result) override {
    for (int worker = 0; worker < kWorkers; ++worker) {
      for (const Column& column : offers(worker)) {
        double value = column.cost;
        for (const Use& use : column.uses) {
          value -= request.prices.dual(use.resource, use.time);
        }
        if (request.decisions.admit(column)) {
          result.least_costs[worker] = std::min(result.least_costs[worker], value);
          if (value < request.prices.to_beat[worker] - request.margin) {
            result.columns.push_back(column);
          }
        }
      }
    }
  }

  std::vector<Row> separate(const FractionalSolution& solution) override {
    std::vector<Row> rows;
    for (int job = 0; job < kJobs; ++job) {
      double done = 0;
      for (const Mass& mass : solution.usage[Resource{job}]) {
        done += mass.amount;
      }
      if (std::abs(done - 1) > solution.tolerance) {
        rows.push_back(row(job));
      }
    }
    return rows;
  }

  void round(const FractionalSolution& solution) override {
    std::vector<const Column*> chosen;
    for (const auto& [column, value] : solution.columns) {
      if (value > 0.6 && index(column->owner) < kWorkers) {
        chosen.push_back(column);
      }
    }
    best_cost_ = std::min(best_cost_, cost(chosen, decisions_));
  }

  [[nodiscard]] double best_cost() const override { return best_cost_; }

  /// The least cost among the solutions that obey `decision`, which the model then keeps to.
  double brute_force(const std::vector<Decision>& decisions = {}) {
    for (const Decision& decision : decisions) {
      decisions_.take(decision);
    }
    const std::vector<double> all = costs(decisions_);
    return *std::min_element(all.begin(), all.end());
  }

  /// How many obey the decisions.
  [[nodiscard]] std::ptrdiff_t solutions(const std::vector<Decision>& list) const {
    Decisions decisions(kJobs, 0);
    for (const Decision& decision : list) {
      decisions.take(decision);
    }
    const std::vector<double> all = costs(decisions);
    return std::count_if(all.begin(), all.end(), [](double cost) { return cost < kInfinity; });
  }

 private:
  /// Where a job may be done twice, a worker can pass through any of its own, as a crew deadheads. Without that, a
  /// decision on who covers a job would rule out solutions.
  [[nodiscard]] std::vector<Column> offers(int worker) const {
    std::vector<Column> all = bundles_[worker];
    for (int job = 0; job < kJobs && !lazy_; ++job) {
      for (std::size_t each = all.size(); each-- > 0;) {
        Column column = all[each];
        if (std::erase(column.uses, Use{Resource{job}}) > 0) {
          std::find_if(column.visits.begin(), column.visits.end(), [&](const Visit& visit) {
            return visit.task == Task{job};
          })->covers = false;
          all.push_back(std::move(column));
        }
      }
    }
    return all;
  }

  [[nodiscard]] std::vector<double> costs(const Decisions& decisions) const {
    std::vector<double> all;
    std::vector<const Column*> chosen(kWorkers);
    for (int code = 0; code < 1 << (3 * kWorkers); ++code) {
      for (int worker = 0; worker < kWorkers; ++worker) {
        chosen[worker] = &bundles_[worker][(code >> (3 * worker)) & 7];
      }
      all.push_back(cost(chosen, decisions));
    }
    return all;
  }

  static Column undone(int job) {
    return {Subproblem{kWorkers + job}, Agent{kWorkers}, kUndoneCost, {{Task{job}}}, {{Resource{job}}}, true};
  }

  [[nodiscard]] Row row(int job) const {
    return {
        .terms = {{Resource{job}}}, .bound = 1, .scale = 30, .shape = lazy_ ? RowShape::exactly : RowShape::at_least};
  }

  [[nodiscard]] double cost(const std::vector<const Column*>& chosen, const Decisions& decisions) const {
    double total = 0;
    bool allowed = true;
    std::vector<int> done(kJobs, 0);
    for (const Column* column : chosen) {
      total += column->cost;
      allowed = allowed && decisions.admit(*column);
      for (const Visit& visit : column->visits) {
        allowed = (++done[index(visit.task)] == 1 || !lazy_) && allowed;
      }
    }
    for (int job = 0; job < kJobs; ++job) {
      total += done[job] == 0 ? kUndoneCost : 0;
      allowed = allowed && (done[job] > 0 || decisions.admit(undone(job)));
    }
    if (!allowed) {
      return kInfinity;
    }
    return total;
  }

  bool lazy_;
  std::vector<std::vector<Column>> bundles_;
  Decisions decisions_{kJobs, 0};
  double best_cost_ = kInfinity;
};

/// Every strategy that differs from the default in one part.
std::vector<Strategy> strategies() {
  std::vector<Strategy> all;
  for (const std::string& rule : built_in_plugins().rules.names()) {
    all.push_back({.rule = rule});
  }
  for (const std::string& score : built_in_plugins().scores.names()) {
    all.push_back({.rule = "strong", .score = score});
  }
  for (const std::string& selection : built_in_plugins().selections.names()) {
    all.push_back({.selection = selection});
  }
  return all;
}

TEST(Contract, EveryStrategyProvesTheBruteForceOptimum) {
  for (const Strategy& strategy : strategies()) {
    SCOPED_TRACE(strategy.rule + " " + strategy.score + " " + strategy.selection);
    int nodes = 0;
    for (unsigned seed = 0; seed < 20; ++seed) {
      Workshop model(seed, true);
      const double optimum = model.brute_force();
      const auto check_bound = [&](const NodeRecord& node) { EXPECT_LE(node.tree_bound, optimum + 1e-6) << seed; };
      const SearchResult result = search(model, {.strategy = strategy, .trace = {check_bound}}, Budget::of_work(100));
      EXPECT_TRUE(result.proved) << seed;
      EXPECT_EQ(model.best_cost(), optimum) << seed;
      nodes += result.nodes;
    }
    EXPECT_GT(nodes, 35) << "the instances should need branching";
  }
}

/// Runs another rule, and checks the branch that it picks.
class CheckedRule final : public BranchingRule {
 public:
  CheckedRule(const std::string& name, const Workshop& model, int& checked)
      : rule_(built_in_plugins().rules.make(name)), model_(model), checked_(checked) {}

  void score(NodeView& node, std::span<double> scores) override {
    rule_->score(node, scores);
    const auto best = std::max_element(scores.begin(), scores.end());
    EXPECT_GT(*best, -kInfinity);
    const Decision decision = node.candidates()[best - scores.begin()].decision;
    for (const Decision& child : {decision, opposite(decision)}) {
      const std::vector<ColumnValue>& columns = node.solution().columns;
      EXPECT_TRUE(std::any_of(columns.begin(), columns.end(),
                              [&](const ColumnValue& each) { return breaks(*each.column, child); }));
    }
    EXPECT_EQ(model_.solutions({decision}) + model_.solutions({opposite(decision)}), model_.solutions({}));
    ++checked_;
  }

 private:
  std::unique_ptr<BranchingRule> rule_;
  const Workshop& model_;
  int& checked_;
};

TEST(Contract, ChildrenCutOffTheFractionalPointAndShareOutEverySolution) {
  for (const std::string& name : built_in_plugins().rules.names()) {
    int checked = 0;
    for (unsigned seed = 0; seed < 8; ++seed) {
      Workshop model(seed, true);
      Plugins plugins = built_in_plugins();
      plugins.rules.add("checked", [&] { return std::make_unique<CheckedRule>(name, model, checked); });
      search(model, {.strategy = {.rule = "checked", .plugins = &plugins}}, Budget::of_work(100));
    }
    EXPECT_GT(checked, 2) << name;
  }
}

TEST(Contract, ARuleThatScoresNothingOrNonsenseStillReachesTheOptimum) {
  struct Nonsense final : BranchingRule {
    void score(NodeView& /*node*/, std::span<double> scores) override { scores.back() = std::nan(""); }
  };
  Plugins plugins = built_in_plugins();
  plugins.rules.add<Nonsense>("nonsense");
  EXPECT_THROW(plugins.rules.add<Nonsense>("strong"), std::invalid_argument);
  for (unsigned seed = 0; seed < 10; ++seed) {
    Workshop model(seed, true);
    search(model, {.strategy = {.rule = "nonsense", .plugins = &plugins}}, Budget::of_work(100));
    EXPECT_EQ(model.best_cost(), model.brute_force());
  }
}

TEST(History, FallsBackFromADecisionToItsTaskAndItsKind) {
  History history;
  history.record({FollowOn{Task{0}, Task{1}}, 0.5}, Sense::require, 10);
  history.record({FollowOn{Task{2}, Task{1}}, 0.5}, Sense::require, 30);
  EXPECT_DOUBLE_EQ(history.expected_gains({FollowOn{Task{0}, Task{1}}, 0.75}).required, 5);
  EXPECT_DOUBLE_EQ(history.expected_gains({FollowOn{Task{2}, Task{3}}, 0.5}).required, 30);
  EXPECT_DOUBLE_EQ(history.expected_gains({FollowOn{Task{4}, Task{3}}, 0.5}).required, 20);
  EXPECT_EQ(history.observations({FollowOn{Task{0}, Task{1}}, 0.5}), 0);
}

TEST(Search, ObeysDecisionsFixedBeforehand) {
  const std::vector<Decision> fixed{Assignment{Task{0}, Agent{1}}, FollowOn{Task{2}, Task{3}, Sense::forbid}};
  int dearer = 0;
  for (unsigned seed = 0; seed < 20; ++seed) {
    Workshop model(seed, true);
    const double unfixed = model.brute_force();
    const double optimum = model.brute_force(fixed);
    const SearchResult result = search(model, {.fixed = fixed}, Budget::of_work(100));
    EXPECT_EQ(model.best_cost(), optimum) << seed;
    EXPECT_TRUE(result.proved || optimum == kInfinity) << seed;
    dearer += optimum > unfixed ? 1 : 0;
  }
  EXPECT_GT(dearer, 5);
}

TEST(Search, ANodeLimitLeavesAValidBoundAndNoProof) {
  int unproved = 0;
  for (unsigned seed = 0; seed < 20; ++seed) {
    Workshop model(seed, true);
    const SearchResult result = search(model, {.node_limit = 1}, Budget::of_work(100));
    EXPECT_LE(result.bound, model.brute_force() + 1e-6);
    EXPECT_TRUE(!result.proved || model.best_cost() == model.brute_force());
    unproved += result.proved ? 0 : 1;
  }
  EXPECT_GT(unproved, 0);
}

TEST(Search, DivesAndPerturbationComeCloseUnderAValidBound) {
  for (const auto& [pool_depth, dive_share] : {std::pair(0.0, 0.0), std::pair(100.0, 0.0), std::pair(100.0, 0.5)}) {
    double found = 0;
    double least = 0;
    for (unsigned seed = 0; seed < 10; ++seed) {
      Workshop model(seed, false);
      const SearchResult result =
          search(model, {.method = LpMethod::first_order, .pool_depth = pool_depth, .dive_share = dive_share},
                 Budget::of_work(1));
      EXPECT_LE(result.bound, model.brute_force() + 1e-6);
      EXPECT_GT(result.bound, 0);
      found += model.best_cost();
      least += model.brute_force();
    }
    EXPECT_LT(found, 1.25 * least) << pool_depth;
  }
}

TEST(Search, RefusesAnUnknownRule) {
  Workshop model(0, true);
  EXPECT_THROW(search(model, {.strategy = {.rule = "follow_on"}}, Budget::of_work(1)), std::invalid_argument);
}

TEST(Decisions, AFollowOnBindsOnlyThoseWhoCover) {
  Decisions decisions(3, 0);
  ASSERT_TRUE(decisions.take(FollowOn{Task{0}, Task{1}}));
  EXPECT_TRUE(decisions.admit({.visits = {{Task{2}}, {Task{0}}, {Task{1}}}}));
  EXPECT_TRUE(decisions.admit({.visits = {{Task{0}, false}, {Task{2}}}}));
  EXPECT_FALSE(decisions.admit({.visits = {{Task{0}}}}));
  EXPECT_FALSE(decisions.admit({.visits = {{Task{2}}, {Task{1}}}}));
  EXPECT_FALSE(decisions.admit({.visits = {{Task{0}}, {Task{2}, false}, {Task{1}}}}));
}

TEST(Decisions, EachContradictsItsOpposite) {
  for (const Decision& decision : {Decision{FollowOn{Task{0}, Task{1}}}, Decision{Assignment{Task{0}, Agent{2}}},
                                   Decision{Timing{Resource{0}, 5}}}) {
    for (const Decision& first : {decision, opposite(decision)}) {
      Decisions decisions(2, 1);
      EXPECT_TRUE(decisions.take(first));
      EXPECT_FALSE(decisions.take(opposite(first)));
    }
  }
}

TEST(Decisions, ATimingSparesColumnsThatDoNotUseTheClock) {
  Decisions decisions(0, 1);
  decisions.take(Timing{Resource{0}, 5, Sense::forbid});
  EXPECT_FALSE(decisions.admit({.uses = {{Resource{0}, 5}}}));
  EXPECT_TRUE(decisions.admit({.uses = {{Resource{0}, 6}}}));
  EXPECT_TRUE(decisions.admit({.uses = {{Resource{1}, 0}}}));
}

TEST(Budget, AShareEndsEarlyOnTheSameMeter) {
  const Budget whole = Budget::of_work(10);
  const Budget part = whole.share(0.3);
  part.charge(4);
  EXPECT_TRUE(part.exhausted());
  EXPECT_DOUBLE_EQ(whole.left(), 6);
}

TEST(Budget, AnInterruptEndsEveryShareAndTask) {
  std::atomic<bool> interrupt{false};
  const Budget task = Budget::of_seconds(Budget::Clock::now(), 1e6, &interrupt).share(0.5).task(1);
  EXPECT_FALSE(task.exhausted());
  interrupt = true;
  EXPECT_TRUE(task.exhausted());
}

TEST(NeighbourhoodSearch, CommitsWhatImprovesInAnOrderThatThreadsDoNotChange) {
  struct Opened final : Neighbourhood {
    Opened(unsigned seed, std::vector<double>& log) : workshop(seed, true), committed(log) {}
    Model& model() override { return workshop; }
    void commit() override { committed.push_back(workshop.best_cost()); }
    Workshop workshop;
    std::vector<double>& committed;
  };
  const auto run = [](int threads) {
    std::vector<double> log;
    NeighbourhoodSearch lns([&](int /*size*/, Random& random) { return std::make_unique<Opened>(random() % 100, log); },
                            {.search = {.threads = threads}, .seed = 3});
    lns.run(Budget::of_work(10), [&] { return log.size() < 10; });
    return log;
  };
  EXPECT_GE(run(1).size(), 10U);
  EXPECT_EQ(run(1), run(2));
}

}  // namespace
}  // namespace irops::branching
