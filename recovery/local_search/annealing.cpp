#include "recovery/local_search/annealing.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "parallel/team.hpp"
#include "recovery/local_search/edits.hpp"
#include "recovery/local_search/pinned_duties.hpp"

namespace irops {
namespace {

constexpr double kCooling = 0.06;
/// For each flight off its planned tail, where changes have no price. It keeps swaps that gain nothing away.
constexpr double kTailChangeCost = 10;
/// A batch's edits are all tried on the same draft, so there have to be too few for the good ones to collide often.
constexpr int kFlightsPerEditOfBatch = 4;
constexpr int kLeastEditsPerBatch = 16;
constexpr int kEditsPerTake = 8;
/// An edit is given up once its delays alone cost this much too much, divided by a random fraction. Few of those would
/// pass, and they are the ones that take longest. The fraction leaves a chance to the few that save far more elsewhere.
/// Around a small event there is time to price them all.
constexpr Minutes kLeastAllowanceInDelay{1500};
/// Until it has settled, an edit may yet win much of that back.
constexpr double kAllowancesWhileSettling = 2;
/// Refocusing takes a pass over the plan, which this many edits a flight make up for.
constexpr int kEditsPerFlightBetweenRefocus = 4;
/// A hot chain crosses dearer barriers, and a cool one leaves fewer idle swaps behind.
constexpr std::array kChainHeats{0.7, 2.0};
constexpr int kEditsBetweenRefocus = 1000;
/// More than this is of no use, however much time is left.
constexpr double kMostEditsPerFlight = 4000;

/// One thread's copy of the draft. All copies are equal between batches.
class Replica {
 public:
  Replica(const Day& day, const RouteMap& routes, const Plan& plan, const AnnealingOptions& options)
      : draft_(day, routes, plan, options.repair_share, kTailChangeCost),
        edits_(draft_, options.keep_times, options.focused),
        least_allowance_(options.focused ? branching::kInfinity
                                         : day.objective().passenger_delay()(kLeastAllowanceInDelay)) {}

  /// Makes the edit that `seed` stands for, and says whether it changes anything and is worth keeping.
  bool passes(std::uint64_t seed, double temperature) {
    Random random(seed);
    const double most = -temperature * std::log(1 - draw_fraction(random));
    const double allowance = least_allowance_ / (1 - draw_fraction(random));
    if (!edits_.make_one(random, most + kAllowancesWhileSettling * allowance)) {
      return false;
    }
    change_ = draft_.price(most, allowance);
    return change_ <= most && (change_ != 0 || draft_.timetable_changed());
  }

  [[nodiscard]] double last_change() const { return change_; }
  [[nodiscard]] Draft& draft() { return draft_; }
  [[nodiscard]] Edits& edits() { return edits_; }

 private:
  Draft draft_;
  Edits edits_;
  double least_allowance_;
  double change_ = 0;
};

using Replicas = std::vector<std::unique_ptr<Replica>>;

/// Few edits pass, so the threads share out the trying, and then each repeats those that passed, in order.
void run_batch(const Replicas& replicas, const std::vector<std::uint64_t>& seeds, double temperature, bool refocus,
               const branching::Budget& budget) {
  const int count = static_cast<int>(seeds.size());
  std::vector<char> passed(count, 0);
  std::vector<double> steps(replicas.size(), 0);
  const int threads = static_cast<int>(replicas.size());
  for (int thread = 0; thread < threads; ++thread) {
    steps[thread] = -replicas[thread]->draft().steps();
  }
  const auto try_edit = [&](int edit, int thread) {
    passed[edit] = replicas[thread]->passes(seeds[edit], temperature) ? 1 : 0;
    replicas[thread]->draft().roll_back();
  };
  parallel::for_each(count, threads, try_edit, kEditsPerTake);
  for (int thread = 0; thread < threads; ++thread) {
    steps[thread] += replicas[thread]->draft().steps();
  }
  const double before = replicas.front()->draft().steps();
  parallel::for_each(threads, threads, [&](int each, int /*thread*/) {
    Replica& replica = *replicas[each];
    for (int edit = 0; edit < count; ++edit) {
      if (passed[edit] == 0) {
        continue;
      }
      if (replica.passes(seeds[edit], temperature)) {
        replica.draft().commit();
      } else {
        replica.draft().roll_back();
      }
    }
    if (refocus) {
      replica.edits().refocus();
    }
  });
  budget.charge(Draft::kWorkPerStep *
                std::accumulate(steps.begin(), steps.end(), replicas.front()->draft().steps() - before));
}

/// Returns the change in cost.
double run_chain(Replica& replica, double first_temperature, Random random, const branching::Budget& budget) {
  const double whole = budget.left();
  const double most_edits = kMostEditsPerFlight * (1 + replica.edits().flights_in_focus());
  double change = 0;
  for (int edits = 0; !budget.exhausted() && edits < most_edits; edits += kEditsBetweenRefocus) {
    const double temperature =
        first_temperature * std::pow(kCooling, std::max(1 - budget.left() / whole, edits / most_edits));
    const double before = replica.draft().steps();
    for (int edit = 0; edit < kEditsBetweenRefocus; ++edit) {
      if (replica.passes(random(), temperature)) {
        change += replica.last_change();
        replica.draft().commit();
      } else {
        replica.draft().roll_back();
      }
    }
    replica.edits().refocus();
    budget.charge(Draft::kWorkPerStep * (replica.draft().steps() - before));
  }
  return change;
}

/// Around a small event there are too few edits to share out, so separate chains run, and the best one counts.
Plan anneal_in_focus(const Context& context, const Plan& plan, const AnnealingOptions& options,
                     const branching::Budget& budget) {
  const int chains = budget.tasks_for(context.options.threads, kChainHeats.size());
  std::vector<std::pair<double, Plan>> results(chains);
  std::vector<double> work(chains);
  parallel::for_each(chains, context.options.threads, [&](int chain, int /*thread*/) {
    const branching::Budget own = budget.part(chain, chains, context.options.threads);
    Replica replica(context.day, context.routes, plan, options);
    const double change = run_chain(replica, kChainHeats[chain % kChainHeats.size()] * options.temperature,
                                    Random(options.seed + chain), own);
    results[chain] = {change, replica.draft().plan()};
    work[chain] = own.work_done();
  });
  budget.charge(std::accumulate(work.begin(), work.end(), 0.0));
  return std::move(std::ranges::min_element(results, {}, [](const auto& each) { return each.first; })->second);
}

}  // namespace

Plan anneal(const Context& context, Plan plan, const AnnealingOptions& options, const branching::Budget& budget) {
  send_crews_to_their_pins(context.day, plan);
  budget.charge(Draft::kWorkPerFlight * static_cast<double>(plan.flights.size()));
  if (options.focused) {
    return anneal_in_focus(context, plan, options, budget);
  }
  Replicas replicas(budget.exhausted() ? 1 : context.options.threads);
  parallel::for_each(static_cast<int>(replicas.size()), context.options.threads, [&](int each, int /*thread*/) {
    replicas[each] = std::make_unique<Replica>(context.day, context.routes, plan, options);
  });
  const int flights = static_cast<int>(plan.flights.size());
  std::vector<std::uint64_t> seeds(std::max(kLeastEditsPerBatch, flights / kFlightsPerEditOfBatch));
  const double most_batches = kMostEditsPerFlight * flights / static_cast<double>(seeds.size());
  const int batches_between_refocus = 1 + kEditsPerFlightBetweenRefocus * flights / static_cast<int>(seeds.size());
  const double whole = budget.left();
  Random random(options.seed);
  for (int batch = 1; !budget.exhausted() && batch < most_batches; ++batch) {
    const double progress = std::max(1 - budget.left() / whole, batch / most_batches);
    std::generate(seeds.begin(), seeds.end(), std::ref(random));
    run_batch(replicas, seeds, options.temperature * std::pow(kCooling, progress), batch % batches_between_refocus == 0,
              budget);
    context.incumbent.report();
  }
  return replicas.front()->draft().plan();
}

}  // namespace irops
