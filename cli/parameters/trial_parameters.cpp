#include "cli/parameters/trial_parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdio>

#include "cli/output/wording.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "learning/rules.hpp"
#include "recovery/methods/approach.hpp"

namespace irops::cli {

std::vector<Parameter> Trial::parameters(const std::vector<Parameter>& own) {
  return with_read_options(
      joined({{problem_parameter(problem_), path("NETWORK", "The network folder", network_folder_),
               path("DAYS", "A folder with a disruption folder for each day", days_folder_)},
              own,
              {words("--only LIST", "The days to run, if not all", only_),
               flag("--by-work", "Take limits as units of work, so that the runs repeat", by_work_),
               number("--threads N", "For each run; 0 is every core", options_.threads, 0, kMostThreads),
               seed_parameter("Seeds every run", options_.seed), flag("--quiet", "Print no progress", quiet_)},
              guidance_.parameters()}),
      read_options_);
}

void Trial::read() {
  network_ = read_network(network_folder_, read_options_);
  days_ = read_days(problem_, days_folder_, network_, read_options_, only_);
  for (std::size_t day = 0; day < days_.names.size() && problem_ == Problem::crew; ++day) {
    require_flyable_rotations(network_folder_, days_.folders[day], network_, days_.disruptions[day], read_options_);
  }
  options_.guidance = guidance_.read(read_options_);
  // Once is enough.
  options_.guidance.on_warning = [this, warned = std::make_shared<bool>(false)](const std::string& warning) {
    if (!std::exchange(*warned, true)) {
      read_options_.on_warning(warning);
    }
  };
}

Entrant Trial::entrant(const std::string& name) const {
  const Guidance& given = options_.guidance;
  const std::vector<std::string> methods = method_names(problem_);
  Entrant result{name, options_};
  result.options.guidance.rules = nullptr;
  for (const Method& method : methods_for(problem_)) {
    const auto is = [&](const std::string& suffix) { return name == std::string(method.name) + suffix; };
    if (is("")) {
      result.options.method = method.name;
      result.options.guidance = method.binding ? result.options.guidance : Guidance{.weights = given.weights};
    } else if (is("+model") && !method.binding && given.model) {
      result.options.method = method.name;
    } else if (is("+rules") && method.takes_rules && given.rules) {
      result.options.method = method.name;
      result.options.guidance.rules = given.rules;
    }
    for (int searches = 1; searches <= kMostSearches && method.searches != nullptr; ++searches) {
      if (is(fmt::format("-{}", searches))) {
        result.options.method = method.name;
        result.options.guidance.searches = searches;
      }
    }
  }
  if (result.options.method.empty()) {
    throw UsageError(
        fmt::format("--methods \"{}\" is unknown; choose from {} and mts-N, from {}+model with --model, and "
                    "from swap+rules with --rules",
                    name, fmt::join(methods, ", "), methods.front()));
  }
  blaming_usage([&] { require_suitable_guidance(method_named(problem_, result.options.method), result.options); });
  return result;
}

void Trial::show_progress(const std::string& line) const {
  if (!quiet_) {
    std::fputs((learning::printable(line) + "\n").c_str(), stderr);
  }
}

std::vector<Run> Trial::run(const std::vector<Entrant>& entrants, const Limits& limits) const {
  const std::size_t total = days_.names.size() * entrants.size() * limits.values.size() * limits.seeds;
  std::size_t done = 0;
  const auto show = [&](const Run& run) {
    show_progress(fmt::format("{:>4} of {}  {}  {} at {}: {}", ++done, total, days_.names[run.day],
                              entrants[run.entrant].name, limits.values[run.limit], grouped(run.cost)));
  };
  std::vector<Run> runs;
  for (std::size_t day = 0; day < days_.names.size(); ++day) {
    std::ranges::copy(blaming_usage([&] {
                        return compare_on_day(problem_, network_, days_.disruptions[day], day, entrants, limits, show);
                      }),
                      std::back_inserter(runs));
  }
  return runs;
}

}  // namespace irops::cli
