#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/output/wording.hpp"
#include "cli/parameters/trial_parameters.hpp"
#include "recovery/plan/sampling.hpp"
#include "report/text_table.hpp"
#include "studies/simulation.hpp"

namespace irops::cli {
namespace {

class SimulateCommand : public Command {
 public:
  Usage usage() override {
    return {
        "simulate", "Fly days on noisy forecasts, re-planning every four hours, and report the realised cost",
        "irops simulate crew day/network day/history --methods joint,swap --time-limit 2 --update-limit 1",
        trial_.parameters(
            {words("--methods LIST", "For the first plan, named as in compare; by default the default one", methods_),
             number("--time-limit SECONDS", "For the first plan", first_limit_, 0, kLongestLimit),
             number("--update-limit SECONDS", "For each re-plan", update_limit_, 0, kLongestLimit),
             number("--noise FRACTION", "A forecast's error for each two hours ahead", noise_, 0, 1)})};
  }

  ExitStatus run() override {
    trial_.read();
    std::vector<Entrant> entrants;
    TextRows rows{{"Day"}};
    for (const std::string& name : methods_.empty() ? std::vector{method_names(trial_.problem()).front()} : methods_) {
      entrants.push_back(trial_.entrant(name));
      rows.front().insert(rows.front().end(), {name + ", planned", name + ", realised"});
    }
    const Days& days = trial_.days();
    std::vector<double> means(2 * entrants.size(), 0);
    for (std::size_t day = 0; day < days.names.size(); ++day) {
      const Disruption other = source_of_noise(day);
      rows.push_back({days.names[day]});
      for (const Entrant& entrant : entrants) {
        const SimulatedDay flown = blaming_usage([&] {
          return simulate_day(trial_.problem(), trial_.network(), days.disruptions[day], other, entrant,
                              {trial_.limits({first_limit_}), update_limit_, noise_});
        });
        trial_.show_progress(fmt::format("{}  {}: {}", days.names[day], entrant.name, grouped(flown.verdict.cost)));
        for (const double cost : {flown.planned_cost, flown.verdict.cost}) {
          means[rows.back().size() - 1] += cost / static_cast<double>(days.names.size());
          rows.back().push_back(grouped(cost));
        }
      }
    }
    rows.push_back({"Mean"});
    std::ranges::transform(means, std::back_inserter(rows.back()), grouped);
    fmt::print("{}", text_table(std::move(rows)));
    return ExitStatus::done;
  }

 private:
  /// Another of the days, at random. Every method gets the same.
  [[nodiscard]] Disruption source_of_noise(std::size_t day) const {
    const std::vector<Disruption>& days = trial_.days().disruptions;
    Random random(trial_.options().seed + day);
    return days.size() == 1 ? shuffled(days.front(), random())
                            : days[(day + 1 + draw_below(random, days.size() - 1)) % days.size()];
  }

  Trial trial_;
  std::vector<std::string> methods_;
  double first_limit_ = 15;
  double update_limit_ = 2;
  double noise_ = 0.05;
};

}  // namespace

void add_simulate_commands(Commands& commands) {
  commands.push_back(std::make_unique<SimulateCommand>());
}

}  // namespace irops::cli
