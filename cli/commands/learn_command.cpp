#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/output/output_file.hpp"
#include "cli/output/writes.hpp"
#include "cli/parameters/days.hpp"
#include "cli/parameters/learn_parameters.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "cli/process/launcher.hpp"
#include "cli/process/mpi_cluster.hpp"
#include "report/explanation.hpp"

namespace irops::cli {
namespace {

class LearnCommand : public Command {
 public:
  Usage usage() override {
    constexpr double kShortestLimit = 1e-3;
    return {
        "learn", "Learn a model from a network's past disruptions",
        "irops learn crew day/network day/history --work day/work --out day/crew.model --scenarios 40",
        with_read_options(
            joined({{problem_parameter(problem_), path("NETWORK", "The network folder", network_),
                     path("HISTORY", "A folder with a disruption folder for each past day", history_),
                     required(path("--work DIR", "Keeps what is done, so that a second run goes on", options_.work)),
                     required(path("--out MODEL", "The model file to write", out_))},
                    database_parameters(options_),
                    {number("--hops N", "The reach of a follow-on's neighbourhood", options_.hops, 0, kMostHops),
                     number("--separator MINUTES", "The delay limit to predict, in place of the best by score",
                            separator_, 0, kLongestSeparator),
                     numbers("--time-limits LIST", "The seconds to calibrate for: 2,5,15 at 3,400 flights",
                             options_.time_limits, kShortestLimit, kLongestLimit),
                     number("--threads N", "For each process; 0 is its share of the cores", options_.threads, 0,
                            kMostThreads),
                     seed_parameter("The same seed gives the same model", options_.seed),
                     flag("--quiet", "Print neither progress nor the model's description", quiet_)}}),
            read_options_)};
  }

  ExitStatus run() override {
    const int share = claim_cores();
    options_.threads = options_.threads > 0 ? options_.threads : share;
    const std::unique_ptr<Cluster> cluster = join_cluster();
    const bool leads = !cluster || cluster->rank() == 0;
    if (leads) {
      require_replaceable(out_, learning::kRecoveryModelFormat.magic);
    } else {
      read_options_.on_warning = nullptr;
    }
    const Network network = read_network(network_, read_options_);
    const Days history = read_days(problem_, history_, network, read_options_);
    options_.cluster = cluster.get();
    if (separator_) {
      options_.separator = Minutes{*separator_};
    }
    if (!quiet_) {
      options_.on_progress = [this](const LearnProgress& progress) { log_.show(progress); };
    }
    LearnedModel model;
    storing_tasks(options_.work, [&] {
      model = blaming_usage([&] { return learn(problem_, network, history.disruptions, options_); });
      if (leads) {
        write_file(out_, model_bytes(model));
      }
    });
    if (leads && !quiet_) {
      fmt::print("\n{}\nThe model is in {}\n", describe_model(*model), out_.string());
    }
    return ExitStatus::done;
  }

 private:
  Problem problem_ = Problem::crew;
  std::filesystem::path network_;
  std::filesystem::path history_;
  std::filesystem::path out_;
  std::optional<int> separator_;
  LearnOptions options_;
  ReadOptions read_options_;
  LearnLog log_;
  bool quiet_ = false;
};

}  // namespace

void add_learn_commands(Commands& commands) {
  commands.push_back(std::make_unique<LearnCommand>());
}

}  // namespace irops::cli
