#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/output/simulation_report.hpp"
#include "cli/output/wording.hpp"
#include "cli/parameters/trial_parameters.hpp"
#include "instances/limits.hpp"
#include "recovery/plan/sampling.hpp"
#include "studies/simulation.hpp"

namespace irops::cli {
namespace {

/// A flight is planned for the last time up to eight hours ahead, and the noise is that of two hours.
constexpr double kNoiseStepsWhenLastPlanned = 4;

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
             number("--noise FRACTION", "A forecast's error for each two hours ahead", noise_, 0, 1),
             flag("--robust", "Plan and re-plan as solve --robust does", robust_),
             number("--forecast-error MINUTES", "Plan robustly, for this standard deviation of a flight's delay",
                    forecast_error_, 0, kMaxMinutes),
             number("--capacity-error SHARE", "As in solve; a robust plan's default is four times the noise",
                    capacity_error_, 0, 1)})};
  }

  ExitStatus run() override {
    trial_.read();
    Network network = trial_.network();
    network.rules.forecast_error_minutes = forecast_error_.value_or(network.rules.forecast_error_minutes);
    std::vector<Entrant> entrants;
    std::vector<std::string> names;
    for (const std::string& name : methods_.empty() ? std::vector{method_names(trial_.problem()).front()} : methods_) {
      entrants.push_back(trial_.entrant(name));
      entrants.back().options.robust = robust_ || forecast_error_;
      entrants.back().options.capacity_error =
          capacity_error_.value_or(robust_ || forecast_error_ ? std::min(1.0, kNoiseStepsWhenLastPlanned * noise_) : 0);
      names.push_back(name);
    }
    const Days& days = trial_.days();
    const Simulation simulation{trial_.limits({first_limit_}), update_limit_, noise_};
    std::vector<DayOutcome> outcomes;
    for (std::size_t day = 0; day < days.names.size(); ++day) {
      const Disruption& real = days.disruptions[day];
      const Disruption other = source_of_noise(day);
      DayOutcome outcome{days.names[day]};
      for (const Entrant& entrant : entrants) {
        outcome.flown.push_back(
            blaming_usage([&] { return simulate_day(trial_.problem(), network, real, other, entrant, simulation); }));
        trial_.show_progress(
            fmt::format("{}  {}: {}", outcome.name, entrant.name, grouped(outcome.flown.back().verdict.cost)));
      }
      outcome.yardsticks = find_yardsticks(trial_.problem(), network, real, trial_.options(), simulation.first);
      trial_.show_progress(fmt::format("{}  hindsight: {}", outcome.name, grouped(outcome.yardsticks.hindsight.cost)));
      outcomes.push_back(std::move(outcome));
    }
    fmt::print("{}", simulation_report(names, outcomes));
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
  bool robust_ = false;
  std::optional<double> forecast_error_;
  std::optional<double> capacity_error_;
};

}  // namespace

void add_simulate_commands(Commands& commands) {
  commands.push_back(std::make_unique<SimulateCommand>());
}

}  // namespace irops::cli
