#include "recovery/steps/step.hpp"

#include <cmath>
#include <numeric>

namespace irops {
namespace {

/// No floor takes more than this share of a budget.
constexpr double kMostFloorShare = 0.5;
constexpr int kBisections = 60;

/// `claims` with no weight are left out.
std::vector<double> shares_of(const std::vector<Claim>& claims, double turns) {
  std::vector<double> shares(claims.size(), 0);
  const auto total_at = [&](double turns_per_weight) {
    std::ranges::transform(claims, shares.begin(), [&](const Claim& claim) {
      const double floor = claim.weight > 0 ? std::min(claim.floor, kMostFloorShare * turns) : 0;
      return std::min(claim.most, std::max(floor, claim.weight * turns_per_weight));
    });
    return std::accumulate(shares.begin(), shares.end(), 0.0);
  };
  double low = 0;
  double high = 0;
  for (const Claim& claim : claims) {
    high = std::max(high, claim.weight > 0 ? turns / claim.weight : 0);
  }
  for (int bisection = 0; bisection < kBisections; ++bisection) {
    const double middle = (low + high) / 2;
    (total_at(middle) > turns ? high : low) = middle;
  }
  total_at(high);
  return shares;
}

struct Record {
  double gain_rate = 0;  ///< Its recent gain for each unit of time.
  double spent = 0;      ///< Time, over the share of it that the step was due.
  int runs = 0;
  int fruitless = 0;
};

}  // namespace

void Step::run(SearchState& state, const branching::Budget& budget) const {
  Incumbent& incumbent = state.context.incumbent;
  if ((runs != Runs::always && budget.exhausted()) || (runs == Runs::while_searching && incumbent.good_enough())) {
    return;
  }
  if (name.empty()) {
    work(state, budget);
    return;
  }
  incumbent.begin_phase(name);
  const StepReport before{.work = budget.work_done(), .gain = incumbent.objective(), .rejected = incumbent.rejected()};
  const double seconds = branching::seconds_of([&] { work(state, budget); });
  auto report = std::ranges::find(state.reports, name, &StepReport::name);
  if (report == state.reports.end()) {
    report = state.reports.insert(report, {name});
  }
  ++report->runs;
  report->seconds += seconds;
  report->work += budget.work_done() - before.work;
  report->gain += before.gain - incumbent.objective();
  report->rejected += incumbent.rejected() - before.rejected;
}

std::vector<double> allowances(std::vector<Claim> claims, double turns) {
  while (true) {
    std::vector<double> shares = shares_of(claims, turns);
    // The step that falls furthest short goes first, which may leave the others enough.
    std::optional<std::size_t> neediest;
    for (std::size_t step = 0; step < claims.size(); ++step) {
      if (claims[step].weight > 0 && shares[step] < claims[step].least &&
          (!neediest || shares[step] / claims[step].least < shares[*neediest] / claims[*neediest].least)) {
        neediest = step;
      }
    }
    if (!neediest) {
      return shares;
    }
    claims[*neediest].weight = 0;
  }
}

Step in_order(std::vector<ClaimingStep> steps) {
  return {"", [steps = std::move(steps)](SearchState& state, const branching::Budget& budget) {
            for (auto step = steps.begin(); step != steps.end(); ++step) {
              std::vector<Claim> claims;
              std::transform(step, steps.end(), std::back_inserter(claims),
                             [](const auto& each) { return each.claim; });
              claims.front().least = step->claim.takes_leftovers ? 0 : step->claim.least;
              const double turns = allowances(std::move(claims), budget.left() / state.turn).front();
              const branching::Budget own = budget.share(1, turns * state.turn);
              step->step.run(state, own);
              state.cut_short =
                  state.cut_short || (state.fixed_lengths == 0 && own.exhausted() && turns < step->claim.most);
            }
          }};
}

Step by_gain(std::vector<RepeatedStep> steps, int patience, double negligible) {
  return {"", [steps = std::move(steps), patience, negligible](SearchState& state, const branching::Budget& budget) {
            const SearchTuning& tuning = state.context.tuning;
            const Incumbent& incumbent = state.context.incumbent;
            std::vector<Record> records(steps.size());
            ++state.fixed_lengths;
            while (state.context.keep_going()) {
              std::optional<std::size_t> next;
              for (std::size_t each = 0; each < steps.size(); ++each) {
                if (records[each].fruitless < patience && budget.left() > steps[each].least * state.turn &&
                    (!next || records[each].spent < records[*next].spent)) {
                  next = each;
                }
              }
              if (!next) {
                break;
              }
              const double before = incumbent.objective();
              const double left = budget.left();
              steps[*next].step.run(state, budget.share(1, steps[*next].length * state.turn));
              const double gain = before - incumbent.objective();
              const double time = std::max(left - budget.left(), tuning.least_share * steps[*next].length * state.turn);
              Record& record = records[*next];
              const double memory = record.runs++ == 0 ? 0 : tuning.gain_memory;
              record.gain_rate = memory * record.gain_rate + (1 - memory) * gain / time;
              const double best_rate = std::ranges::max(records, {}, &Record::gain_rate).gain_rate;
              record.spent += time / std::max(tuning.least_share, best_rate > 0 ? record.gain_rate / best_rate : 1);
              ++record.fruitless;
              if (gain > negligible * std::abs(before)) {
                for (Record& each : records) {  // Another step's gain may have opened moves for each.
                  each.fruitless = 0;
                }
              }
            }
            --state.fixed_lengths;
            state.cut_short = state.cut_short || std::ranges::min(records, {}, &Record::fruitless).fruitless < patience;
          }};
}

Step by_position(Step step) {
  return {"", [step = std::move(step)](SearchState& state, const branching::Budget& budget) {
            state.for_each_position(budget, [&](const branching::Budget& part) { step.run(state, part); });
          }};
}

}  // namespace irops
