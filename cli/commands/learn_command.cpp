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

/// What the two commands share: their ranks, their progress and the model's file.
class Learning {
 public:
  [[nodiscard]] std::vector<Parameter> file_parameters() {
    return {required(path("--work DIR", "Keeps what is done, so that a second run goes on", options.work)),
            required(path("--out MODEL", "The model file to write", out_))};
  }

  [[nodiscard]] std::vector<Parameter> process_parameters() {
    return {number("--threads N", "For each process; 0 is its share of the cores", options.threads, 0, kMostThreads),
            seed_parameter("The same seed gives the same model", options.seed),
            flag("--quiet", "Print neither progress nor the model's description", quiet_)};
  }

  /// `learn` is told whether this rank leads.
  ExitStatus run(const std::function<LearnedModel(bool)>& learn) {
    const int share = claim_cores();
    options.threads = options.threads > 0 ? options.threads : share;
    const std::unique_ptr<Cluster> cluster = join_cluster();
    const bool leads = !cluster || cluster->rank() == 0;
    if (leads) {
      require_replaceable(out_, learning::kRecoveryModelFormat.magic);
    }
    options.cluster = cluster.get();
    if (!quiet_) {
      options.on_progress = [this](const LearnProgress& progress) { log_.show(progress); };
    }
    LearnedModel model;
    storing_tasks(options.work, [&] {
      model = learn(leads);
      if (leads) {
        write_file(out_, model_bytes(model));
      }
    });
    if (leads && !quiet_) {
      fmt::print("\n{}\nThe model is in {}\n", describe_model(*model), out_.string());
    }
    return ExitStatus::done;
  }

  LearnOptions options;

 private:
  std::filesystem::path out_;
  LearnLog log_;
  bool quiet_ = false;
};

class LearnGeneralCommand : public Command {
 public:
  Usage usage() override {
    return {"learn general", "Learn a model for any network from generated airlines",
            "irops learn general crew --work day/general-work --out day/general.model",
            joined({{problem_parameter(problem_)}, learning_.file_parameters(), learning_.process_parameters()})};
  }

  ExitStatus run() override {
    return learning_.run([&](bool /*leads*/) { return learn_general(problem_, learning_.options); });
  }

 private:
  Problem problem_ = Problem::crew;
  Learning learning_;
};

class LearnCommand : public Command {
 public:
  Usage usage() override {
    constexpr double kShortestLimit = 1e-3;
    LearnOptions& options = learning_.options;
    return {"learn", "Learn a model from a network's past disruptions",
            "irops learn crew day/network day/history --work day/work --out day/crew.model --scenarios 40",
            with_read_options(
                joined({{problem_parameter(problem_), path("NETWORK", "The network folder", network_),
                         path("HISTORY", "A folder with a disruption folder for each past day", history_)},
                        learning_.file_parameters(),
                        database_parameters(options),
                        {number("--hops N", "The reach of a follow-on's neighbourhood", options.hops, 0, kMostHops),
                         number("--separator MINUTES", "The delay limit to predict, in place of the best by score",
                                separator_, 0, kLongestSeparator),
                         numbers("--time-limits LIST", "The seconds to calibrate for: 2,5,15 at 3,400 flights",
                                 options.time_limits, kShortestLimit, kLongestLimit)},
                        learning_.process_parameters()}),
                read_options_)};
  }

  ExitStatus run() override {
    if (separator_) {
      learning_.options.separator = Minutes{*separator_};
    }
    return learning_.run([&](bool leads) {
      if (!leads) {
        read_options_.on_warning = nullptr;
      }
      const Network network = read_network(network_, read_options_);
      const Days history = read_days(problem_, history_, network, read_options_);
      return blaming_usage([&] { return learn(problem_, network, history.disruptions, learning_.options); });
    });
  }

 private:
  Problem problem_ = Problem::crew;
  std::filesystem::path network_;
  std::filesystem::path history_;
  std::optional<int> separator_;
  ReadOptions read_options_;
  Learning learning_;
};

}  // namespace

void add_learn_commands(Commands& commands) {
  commands.push_back(std::make_unique<LearnGeneralCommand>());  // The first name that fits is taken.
  commands.push_back(std::make_unique<LearnCommand>());
}

}  // namespace irops::cli
