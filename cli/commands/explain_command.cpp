#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/output/output_file.hpp"
#include "cli/parameters/guidance_parameters.hpp"
#include "cli/parameters/plan_parameters.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "instances/diversions.hpp"
#include "instances/files.hpp"
#include "instances/tables/text.hpp"
#include "learning/trees/picture.hpp"
#include "report/explanation.hpp"
#include "report/reasons_text.hpp"

namespace irops::cli {
namespace {

FlightId flight_asked_for(const Network& network, const std::string& name) {
  Nearest nearest(name);
  for (const FlightId flight : network.flights.ids()) {
    if (network.flights[flight].name == name) {
      return flight;
    }
    nearest.consider(network.flights[flight].name);
  }
  throw UsageError(
      fmt::format("--flight {} is not in the network; the nearest is {}", quote(name), quote(nearest.best())));
}

class ExplainPlanCommand : public Command {
 public:
  Usage usage() override {
    return {"explain plan", "List a plan's decisions, or say why a flight is cancelled, late or swapped",
            "irops explain plan integrated day/network day/integrated/sample day/plan --flight F0012",
            input_.parameters({text("--flight NAME", "Explain what becomes of this flight", flight_),
                               flag("--json", "Print one JSON object", json_)})};
  }

  ExitStatus run() override {
    input_.read();
    if (!input_.verdict.legal()) {
      throw InputError(input_.plan_folder, 0,
                       "is not a legal plan for this day: " + input_.verdict.violations.front().message,
                       "give the problem and the disruption that it was made for; irops check lists all its faults");
    }
    const FlownDay flown(input_.network, input_.disruption, input_.plan);
    const Day day(input_.problem, flown.network(), flown.disruption());
    const Reasons& reasons = input_.reasons;
    if (!flight_.empty()) {
      const FlightId flight = flight_asked_for(flown.network(), flight_);
      fmt::print("{}", (json_ ? flight_document : describe_flight)(day, input_.plan, reasons, flight));
    } else if (json_) {
      fmt::print("{}", reasons_document(day, reasons, input_.verdict.cost));
    } else {
      fmt::print("{}{}", describe_reasons(day, reasons, reasons.decisions.size()),
                 saving_sentence(input_.verdict.cost, reasons.waiting.cost));
    }
    return ExitStatus::done;
  }

 private:
  PlanInput input_;
  std::string flight_;
  bool json_ = false;
};

class ExplainModelCommand : public Command {
 public:
  Usage usage() override {
    return {"explain model",
            "Show a model's precision, variable importance and calibration",
            "irops explain model day/crew.model",
            {path("MODEL", "A model from irops learn, or general-crew or general-integrated", model_),
             flag("--json", "Print one JSON object", json_)}};
  }

  ExitStatus run() override {
    const auto model = load_model(model_);
    fmt::print("{}", json_ ? model_json(*model) : describe_model(*model));
    return ExitStatus::done;
  }

 private:
  std::filesystem::path model_;
  bool json_ = false;
};

class ExplainDayCommand : public Command {
 public:
  Usage usage() override {
    std::vector<Parameter> prediction = guidance_.prediction_parameters();
    prediction.front() = required(prediction.front());
    return {"explain day", "Say what a model fixes on one day, and why",
            "irops explain day day/network day/crew/sample --model day/crew.model --flight F0012",
            with_read_options(
                joined({{path("NETWORK", "The network folder", network_),
                         path("DISRUPTION", "The disruption folder", disruption_)},
                        prediction,
                        {choice("--method NAME", "Whose calibration applies", method_, {"ml", "default"}),
                         number("--time-limit SECONDS", "And for which limit", options_.time_limit, 0, kLongestLimit),
                         text("--flight NAME", "Explain the predictions on this flight", flight_),
                         path("--draw FILE", "Draw the tree behind the surest of them as SVG", picture_),
                         flag("--json", "Print one JSON object", json_)}}),
                read_options_)};
  }

  ExitStatus run() override {
    if (!picture_.empty() && flight_.empty()) {
      throw UsageError("--draw needs --flight");
    }
    const Network network = read_network(network_, read_options_);
    const Disruption disruption = read_disruption(disruption_, network, read_options_);
    options_.guidance = guidance_.read(read_options_);
    options_.method = method_ == "default" ? method_names(options_.guidance.model->problem()).front() : method_;
    const DayExplanation explanation(network, disruption, options_);
    const FlightId flight = flight_.empty() ? FlightId() : flight_asked_for(network, flight_);
    if (!picture_.empty()) {
      const std::optional<learning::Classifier> tree = explanation.tree_of(flight);
      if (!tree) {
        throw UsageError(
            fmt::format("--draw: no single tree speaks for {}; try --readable, or leave it out", quote(flight_)));
      }
      require_replaceable(picture_, "<svg");
      write_file(picture_, learning::draw_tree(*tree));
    }
    fmt::print("{}", json_ ? explanation.json(flight)
                           : explanation.overview() + (flight.valid() ? explanation.of_flight(flight) : ""));
    return ExitStatus::done;
  }

 private:
  std::filesystem::path network_;
  std::filesystem::path disruption_;
  std::filesystem::path picture_;
  std::string method_ = "ml";
  std::string flight_;
  bool json_ = false;
  GuidanceParameters guidance_;
  SolveOptions options_;
  ReadOptions read_options_;
};

class ExplainOverlapCommand : public Command {
 public:
  Usage usage() override {
    return {"explain overlap", "Count the decisions that two plans share",
            "irops explain overlap day/network day/plan day/other-plan",
            with_read_options({path("NETWORK", "The network folder", network_), path("PLAN", "A plan folder", first_),
                               path("OTHER", "Another", second_), flag("--json", "Print one JSON object", json_)},
                              read_options_)};
  }

  ExitStatus run() override {
    const Network network = read_network(network_, read_options_);
    const auto read = [&](const std::filesystem::path& folder) {
      Plan plan = read_plan(folder, network, read_options_);
      if (!plan.mismatches.empty()) {
        throw InputError(folder, 0, plan.mismatches.front(), "give a plan of this network");
      }
      return plan;
    };
    fmt::print("{}", (json_ ? overlap_json : describe_overlap)(network, read(first_), read(second_)));
    return ExitStatus::done;
  }

 private:
  std::filesystem::path network_;
  std::filesystem::path first_;
  std::filesystem::path second_;
  bool json_ = false;
  ReadOptions read_options_;
};

}  // namespace

void add_explain_commands(Commands& commands) {
  commands.push_back(std::make_unique<ExplainPlanCommand>());
  commands.push_back(std::make_unique<ExplainModelCommand>());
  commands.push_back(std::make_unique<ExplainDayCommand>());
  commands.push_back(std::make_unique<ExplainOverlapCommand>());
}

}  // namespace irops::cli
