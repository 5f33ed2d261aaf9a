#include <fmt/format.h>

#include <limits>
#include <utility>

#include "cli/commands/command.hpp"
#include "cli/output/wording.hpp"
#include "cli/output/writes.hpp"
#include "instances/files.hpp"
#include "instances/generator/details.hpp"
#include "instances/generator/family.hpp"
#include "instances/generator/generator.hpp"
#include "instances/limits.hpp"

namespace irops::cli {
namespace {

constexpr int kFewestFlights = 20;
constexpr int kMostDays = 999;
constexpr int kLongestHorizon = 14;
constexpr int kMostFlights = 50'000;

class GenerateCommand : public Command {
 public:
  Usage usage() override {
    return {"generate",
            "Make up an airline of one day or several, with a sample storm for each problem",
            "irops generate --flights 1000 --seed 1 --out day",
            {number("--flights N", fmt::format("From {} to {}", kFewestFlights, kMostFlights), flights_, kFewestFlights,
                    kMostFlights),
             number("--horizon DAYS", "So many days of those flights, whose crews fly pairings", options_.days, 1,
                    kLongestHorizon),
             required(path("--out DIR", "Gets network, crew/sample and integrated/sample", out_)),
             number("--seed N", "The same seed gives the same files", options_.seed, 0,
                    std::numeric_limits<std::uint64_t>::max()),
             number("--days N", "Also a history of so many other storms, in history", days_, 0, kMostDays),
             number("--difficulty N", "More late flights and absent crews, for larger trees", difficulty_, 0,
                    kMostDifficulty),
             choice("--shape NAME", "The route map", options_.shape,
                    {{"point-to-point", AirlineShape::point_to_point}, {"hub", AirlineShape::hub}}),
             flag("--detailed", "With ranges, cabins, fares, maintenance, curfews and ferries", detailed_),
             choice_by_position("--family NAME", "In place of all that, a named set of days for experiments on trees",
                                {"three-regions"}, [this](std::size_t /*position*/) { family_ = true; })}};
  }

  ExitStatus run() override {
    if (family_) {
      write_family();
      return ExitStatus::done;
    }
    if (!flights_) {
      throw UsageError("--flights is required, unless --family is given");
    }
    options_.flights = *flights_;
    if (std::cmp_greater(options_.flights * options_.days, kMaxFlights)) {
      throw UsageError(
          fmt::format("--flights times --horizon is more than the {} flights that a network may have", kMaxFlights));
    }
    require_writable(out_ / "network", FolderKind::network);
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      require_writable(sample_folder(problem), FolderKind::disruption);
      for (int day = 1; day <= days_; ++day) {
        require_writable(history_folder(problem, day), FolderKind::disruption);
      }
    }
    Network network = generate_network(options_);
    if (detailed_) {
      network = with_made_up_details(std::move(network), options_.seed);
    }
    write_network(out_ / "network", network);
    after_writing([&] {
      for (const Problem problem : {Problem::crew, Problem::integrated}) {
        write_disruption(sample_folder(problem), network,
                         harder_disruption(problem, network, options_.seed, difficulty_));
        for (int day = 1; day <= days_; ++day) {
          write_disruption(history_folder(problem, day), network,
                           harder_disruption(problem, network, options_.seed + day, difficulty_));
        }
      }
    });
    const auto size = [](const auto& table) { return grouped(static_cast<double>(table.size())); };
    fmt::print("{} flights, {} airports, {} aircraft, {} crews and {} itineraries are in {}\n", size(network.flights),
               size(network.airports), size(network.aircraft), size(network.crews), size(network.itineraries),
               (out_ / "network").string());
    fmt::print("Sample storms are in {} and {}\n", sample_folder(Problem::crew).string(),
               sample_folder(Problem::integrated).string());
    if (days_ > 0) {
      fmt::print("{} more of each are in {}\n", days_, (out_ / "history").string());
    }
    return ExitStatus::done;
  }

 private:
  void write_family() const {
    if (flights_ || detailed_ || options_.seed != 0 || options_.shape != GeneratorOptions{}.shape || days_ > 0 ||
        difficulty_ > 0 || options_.days > 1) {
      throw UsageError("--family fixes the size, shape, seeds, days and difficulty; give only --out with it");
    }
    const InstanceFamily family = three_regions_family();
    std::vector<std::pair<std::filesystem::path, const Disruption*>> days;
    for (const auto& [name, set] : {std::pair("training", &family.training), std::pair("test", &family.test)}) {
      for (std::size_t day = 0; day < set->size(); ++day) {
        days.emplace_back(out_ / name / fmt::format("day-{:03}", day + 1), &(*set)[day]);
        require_writable(days.back().first, FolderKind::disruption);
      }
    }
    write_network(out_ / "network", family.network);
    after_writing([&] {
      for (const auto& [folder, disruption] : days) {
        write_disruption(folder, family.network, *disruption);
      }
    });
    fmt::print("The network is in {}, with {} days of the crew problem in training and {} in test\n",
               (out_ / "network").string(), family.training.size(), family.test.size());
  }

  [[nodiscard]] std::filesystem::path sample_folder(Problem problem) const {
    return out_ / problem_name(problem) / "sample";
  }

  [[nodiscard]] std::filesystem::path history_folder(Problem problem, int day) const {
    return out_ / "history" / problem_name(problem) / fmt::format("day-{:03}", day);
  }

  GeneratorOptions options_;
  std::optional<int> flights_;
  bool detailed_ = false;
  bool family_ = false;
  int days_ = 0;
  int difficulty_ = 0;
  std::filesystem::path out_;
};

}  // namespace

void add_generate_commands(Commands& commands) {
  commands.push_back(std::make_unique<GenerateCommand>());
}

}  // namespace irops::cli
