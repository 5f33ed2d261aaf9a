#include <fmt/format.h>

#include <limits>

#include "cli/commands/command.hpp"
#include "cli/output/wording.hpp"
#include "cli/output/writes.hpp"
#include "instances/files.hpp"
#include "instances/generator/generator.hpp"

namespace irops::cli {
namespace {

constexpr int kFewestFlights = 20;
constexpr int kMostDays = 999;
constexpr int kMostFlights = 50'000;

class GenerateCommand : public Command {
 public:
  Usage usage() override {
    return {"generate",
            "Make up an airline's day, with a sample storm for each problem",
            "irops generate --flights 1000 --seed 1 --out day",
            {required(number("--flights N", fmt::format("From {} to {}", kFewestFlights, kMostFlights),
                             options_.flights, kFewestFlights, kMostFlights)),
             required(path("--out DIR", "Gets network, crew/sample and integrated/sample", out_)),
             number("--seed N", "The same seed gives the same files", options_.seed, 0,
                    std::numeric_limits<std::uint64_t>::max()),
             number("--days N", "Also a history of so many other storms, in history", days_, 0, kMostDays),
             choice("--shape NAME", "The route map", options_.shape,
                    {{"point-to-point", AirlineShape::point_to_point}, {"hub", AirlineShape::hub}})}};
  }

  ExitStatus run() override {
    require_writable(out_ / "network", FolderKind::network);
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      require_writable(sample_folder(problem), FolderKind::disruption);
      for (int day = 1; day <= days_; ++day) {
        require_writable(history_folder(problem, day), FolderKind::disruption);
      }
    }
    const Network network = generate_network(options_);
    write_network(out_ / "network", network);
    after_writing([&] {
      for (const Problem problem : {Problem::crew, Problem::integrated}) {
        write_disruption(sample_folder(problem), network, sample_disruption(problem, network, options_.seed));
        for (int day = 1; day <= days_; ++day) {
          write_disruption(history_folder(problem, day), network,
                           sample_disruption(problem, network, options_.seed + day));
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
  [[nodiscard]] std::filesystem::path sample_folder(Problem problem) const {
    return out_ / problem_name(problem) / "sample";
  }

  [[nodiscard]] std::filesystem::path history_folder(Problem problem, int day) const {
    return out_ / "history" / problem_name(problem) / fmt::format("day-{:03}", day);
  }

  GeneratorOptions options_;
  int days_ = 0;
  std::filesystem::path out_;
};

}  // namespace

void add_generate_commands(Commands& commands) {
  commands.push_back(std::make_unique<GenerateCommand>());
}

}  // namespace irops::cli
