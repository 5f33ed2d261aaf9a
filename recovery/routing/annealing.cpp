#include "recovery/routing/annealing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "parallel/team.hpp"
#include "recovery/routing/edits.hpp"

namespace irops::routing {
namespace {

using branching::Budget;
using branching::draw_below;
using branching::draw_fraction;

constexpr int kEditsPerBatch = 64;
/// A day has few enough plans that edits beyond this many, times its open flights squared, find nothing more.
constexpr double kMostEditsPerPair = 150;
constexpr double kFewestEdits = 20'000;
constexpr int kMostStages = 12;
/// Between stages, plans are copied and checked. A stage lasts at least this long for each flight, in seconds or work.
constexpr double kLeastStagePerFlight = 3e-4;
constexpr double kPassengerEditShare = 0.3;
/// Passengers move in small groups, so the aircraft's temperature would scatter them.
constexpr double kPassengerTemperatureShare = 0.03;

/// The median of what a flight costs to operate, or of what its passengers would cost if that is more.
double usual_flight_cost(const Setting& setting) {
  constexpr Minutes kUsualDelay{30};
  std::vector<double> costs{0};
  for (const FlightTerms& flight : setting.fleet.flights()) {
    double delay = 0;
    for (const ItineraryId id : setting.day.itineraries(flight.id)) {
      delay += setting.day.network().itineraries[id].passengers * setting.passengers[id].delay(kUsualDelay);
    }
    if (!flight.surface) {
      costs.push_back(std::max(delay, setting.fleet.operating_cost(setting.day.flight(flight.id).tail, flight.block)));
    }
  }
  std::ranges::sort(costs);
  return costs[costs.size() / 2];
}

class Chain {
 public:
  Chain(const Setting& setting, const Plan& plan, double repair_share, std::uint64_t seed)
      : random_(seed), draft_(setting, plan, repair_share), edits_(draft_, random_) {}

  /// Cools from one temperature to the other over the budget, or over `most_edits` if that is sooner.
  void run(double from, double to, double most_edits, const Budget& budget) {
    const double length = budget.left();
    const int batches_per_refresh = 2 + static_cast<int>(draft_.parties().size()) / (24 * kEditsPerBatch);
    for (int batch = 0; length > 0; ++batch) {
      const double progress = std::max(1 - budget.left() / length, batch * (kEditsPerBatch / most_edits));
      if (progress >= 1) {
        break;
      }
      const double temperature = from > 0 ? from * std::pow(to / from, progress) : 0;
      const double work = draft_.work();
      if (batch % batches_per_refresh == 0) {
        draft_.refresh_demand();
      }
      for (int edit = 0; edit < kEditsPerBatch; ++edit) {
        try_edit(temperature);
      }
      budget.charge(draft_.work() - work + kWorkPerDraw * kEditsPerBatch);
    }
    draft_.time_ferries(random_);
  }

  [[nodiscard]] const Draft& draft() const { return draft_; }
  [[nodiscard]] std::size_t open_flights() const { return edits_.open_flights(); }

 private:
  static constexpr double kWorkPerDraw = 2e-6;

  void try_edit(double temperature) {
    constexpr std::array<int, 4> kTolls{0, 30, 120, 600};
    Trial trial{-temperature * std::log(1 - draw_fraction(random_)),
                {.toll = Minutes{kTolls[draw_below(random_, kTolls.size())]}}};
    if (draw_fraction(random_) >= kPassengerEditShare) {
      if (const std::span<const Reroute> reroutes = edits_.draw(); !reroutes.empty()) {
        draft_.reroute(reroutes, edits_.may_drop(), trial, random_);
      }
      return;
    }
    const PartyId party = draft_.demand().draw(random_);
    if (!party.valid() || draft_.bookings().dearest(party) == 0) {
      return;
    }
    trial.allowance *= kPassengerTemperatureShare;
    trial.search.most_legs += draw_below(random_, 2);
    if (draw_fraction(random_) < 0.6) {
      draft_.displace_for(party, trial, random_);
    } else {
      draft_.reseat({&party, 1}, trial, random_);
    }
  }

  branching::Random random_;
  Draft draft_;
  Edits edits_;
};

}  // namespace

Plan anneal(const Setting& setting, Plan plan, const AnnealingOptions& options, const Budget& budget,
            const std::function<bool(const Plan&)>& offer) {
  const auto flights = static_cast<double>(setting.fleet.flights().size());
  const int stages =
      static_cast<int>(std::clamp<double>(budget.left() / (kLeastStagePerFlight * flights), 1, kMostStages));
  const double unit = usual_flight_cost(setting);
  const auto temperature = [&](int stage) {
    return unit * options.first_temperature *
           std::pow(options.last_temperature / options.first_temperature, static_cast<double>(stage) / stages);
  };
  branching::Random random(options.seed);
  std::vector<std::unique_ptr<Chain>> chains(budget.tasks_for(options.threads, 1));
  const int count = static_cast<int>(chains.size());
  for (int stage = 0; stage < stages && !budget.exhausted(); ++stage) {
    const Budget share = budget.share(1.0 / (stages - stage));
    const std::uint64_t seed = random();
    std::vector<double> work(chains.size());
    parallel::for_each(count, options.threads, [&](int task, int /*thread*/) {
      if (!chains[task]) {
        chains[task] = std::make_unique<Chain>(setting, plan, options.repair_share, seed + task);
      }
      const auto open = static_cast<double>(chains[task]->open_flights());
      const Budget own = share.part(task, count, options.threads);
      chains[task]->run(temperature(stage), temperature(stage + 1),
                        (kFewestEdits + kMostEditsPerPair * open * open) / stages, own);
      work[task] = own.work_done();
    });
    budget.charge(std::ranges::max(work));
    std::swap(chains.front(),
              *std::ranges::min_element(chains, {}, [](const auto& each) { return each->draft().cost(); }));
    std::for_each(chains.begin() + 1, chains.end(), [](auto& each) { each.reset(); });
    plan = chains.front()->draft().plan();
    if (!offer(plan)) {
      break;
    }
  }
  return plan;
}

}  // namespace irops::routing
