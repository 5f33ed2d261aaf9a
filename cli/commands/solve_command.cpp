#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <limits>
#include <span>

#include "cli/commands/command.hpp"
#include "cli/output/choices_table.hpp"
#include "cli/output/plan_table.hpp"
#include "cli/output/progress_log.hpp"
#include "cli/output/wording.hpp"
#include "cli/output/writes.hpp"
#include "cli/parameters/guidance_parameters.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "cli/parameters/replanning_parameters.hpp"
#include "cli/parameters/search_parameters.hpp"
#include "cli/process/interrupt.hpp"
#include "instances/diversions.hpp"
#include "instances/files.hpp"
#include "instances/limits.hpp"
#include "instances/system/cores.hpp"
#include "recovery/solve.hpp"
#include "report/past_warnings.hpp"
#include "report/plan_document.hpp"
#include "report/plan_folder.hpp"
#include "report/reasons_text.hpp"

namespace irops::cli {
namespace {

constexpr int kMostConnections = 100'000;
constexpr std::size_t kMostDecisionsNamed = 8;

/// What writing a plan and leaving take, with a margin for a slow disk.
double seconds_to_write(const Network& network) {
  constexpr double kFixedSeconds = 0.03;
  constexpr double kSecondsPerRow = 2e-6;
  const std::size_t rows = network.flights.size() + network.crews.size() + network.itineraries.size();
  return kFixedSeconds + kSecondsPerRow * static_cast<double>(rows);
}

/// What the three solve commands share: their input, their limits and the way they stop.
class SolveCommand : public Command {
 public:
  SolveCommand() { options_.threads = default_threads(); }

  ExitStatus run() final {
    options_.interrupt = &catch_interrupts();
    options_.on_progress = [this](const Progress& progress) { show_progress(log_.report(progress)); };
    require_writable(out_, output_kind());
    search_.prepare();
    options_.strategy = search_.strategy();
    options_.trace = search_.trace();
    options_.node_limit = search_.node_limit();
    options_.cutoff = search_.cutoff();
    if (!tuning_file_.empty()) {
      options_.tuning = load_tuning(tuning_file_, read_options_);
    }
    Network network = read_network(network_folder_, read_options_);
    network.rules.forecast_error_minutes = forecast_error_.value_or(network.rules.forecast_error_minutes);
    options_.robust = options_.robust || forecast_error_;
    const Disruption disruption = read_disruption(disruption_folder_, network, read_options_);
    options_.time_limit = std::max(0.0, options_.time_limit - seconds_to_write(network));
    fmt::print("{}", solve_and_write(network, disruption));
    search_.finish();
    return ExitStatus::done;
  }

 protected:
  [[nodiscard]] virtual FolderKind output_kind() const = 0;

  /// Returns the closing text.
  [[nodiscard]] virtual std::string solve_and_write(const Network& network, const Disruption& disruption) = 0;

  [[nodiscard]] std::vector<Parameter> parameters(Parameter out, const std::vector<Parameter>& own) {
    std::vector<Parameter> all = {
        path("NETWORK", "The network folder", network_folder_),
        path("DISRUPTION", "The disruption folder", disruption_folder_),
        required(std::move(out)),
        number("--time-limit SECONDS", "For the whole command", options_.time_limit, 0, kLongestLimit),
        number("--work-limit UNITS", "Stop by work done, not by the clock, for a repeatable plan", options_.work_limit,
               0, kLongestLimit),
        number("--gap FRACTION", "Stop once this close to the lower bound", options_.gap, 0, 1),
        number("--threads N", "Threads to search with", options_.threads, 1, kMostThreads),
        number("--seed N", "Seeds the search", options_.seed, 0, std::numeric_limits<std::uint64_t>::max()),
        path("--tuning FILE", "How the methods spend their time: see docs/tuning.md", tuning_file_),
        flag("--quiet", "Print neither progress nor the closing table", quiet_)};
    const std::vector<Parameter> search = search_.parameters();
    all.insert(all.end(), own.begin(), own.end());
    all.insert(all.end(), search.begin(), search.end());
    return with_read_options(std::move(all), read_options_);
  }

  /// Progress is a courtesy: a closed stream does not stop the search.
  void show_progress(const std::string& lines) const {
    if (!quiet_) {
      std::fputs(lines.c_str(), stderr);
    }
  }

  [[nodiscard]] double elapsed_seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - options_.started).count();
  }

  std::filesystem::path network_folder_;
  std::filesystem::path disruption_folder_;
  std::filesystem::path out_;
  std::filesystem::path tuning_file_;
  std::optional<double> forecast_error_;
  ReadOptions read_options_;
  SolveOptions options_;
  SearchParameters search_;
  ProgressLog log_;
  bool quiet_ = false;
};

class SolvePlanCommand : public SolveCommand {
 public:
  explicit SolvePlanCommand(Problem problem) : problem_(problem) { search_.allow_learned_rule(); }

  Usage usage() override {
    std::vector<Parameter> own = joined({guidance_.parameters(), replanning_.parameters()});
    own.insert(own.begin(),
               {flag("--json", "Print summary.json in place of the closing table", json_),
                flag("--with-plan", "As --json, with the plan, its actions and decisions added", with_plan_),
                choice("--method NAME", "The method", options_.method, method_names(problem_)),
                flag("--robust", "Price each connection and duty limit by its chance of breaking", options_.robust),
                number("--forecast-error MINUTES", "Solve robustly, for this standard deviation of a flight's delay",
                       forecast_error_, 0, kMaxMinutes),
                number("--alternatives N", "Also find up to N plans that differ, within the same limit", alternatives_,
                       0, static_cast<int>(kAlternativeNames.size())),
                number("--target-connections N", "Adapt connection times to give each flight about N for crews",
                       options_.target_connections, 1, kMostConnections)});
    if (problem_ == Problem::integrated) {
      own.push_back(number("--capacity-error SHARE", "Hold back this share of what each capacity is short of normal",
                           options_.capacity_error, 0, 1));
    }
    return {"solve " + problem_name(problem_),
            problem_ == Problem::crew ? "Recover duties and departure times, on given rotations"
                                      : "Recover flights, aircraft, crews and passengers together",
            fmt::format("irops solve {0} day/network day/{0}/sample --out day/plan --time-limit 10",
                        problem_name(problem_)),
            parameters(path("--out PLAN", "The plan folder to write", out_), own)};
  }

 private:
  [[nodiscard]] FolderKind output_kind() const override { return FolderKind::plan; }

  std::string solve_and_write(const Network& network, const Disruption& disruption) override {
    if (problem_ == Problem::crew) {
      require_flyable_rotations(network_folder_, disruption_folder_, network, disruption, read_options_);
    }
    options_.replanning = replanning_.read(network, read_options_);
    options_.guidance = guidance_.read(read_options_);
    for (const std::string_view name :
         alternatives_ > 0 ? std::span(kAlternativeNames) : std::span<const std::string_view>()) {
      require_writable(alternative_folder(out_, name), FolderKind::plan);
    }
    const double kept_back =
        (1 + alternatives_) * seconds_for_reasons(network) + alternatives_ * seconds_to_write(network);
    options_.time_limit = std::max(0.0, options_.time_limit - kept_back);
    const Choices choices = solve_or_name_pins(network, disruption);
    const SolveResult& result = choices.main;
    show_progress(log_.finish());
    require_legal(result);
    for (const Alternative& alternative : choices.alternatives) {
      require_legal(alternative.result);
    }
    for (const std::string& warning : past_warnings(network, disruption, options_.replanning, result)) {
      read_options_.on_warning(warning);
    }
    warn_of_result(network.rules, result);
    const std::vector<PlanRecord> records =
        record_choices(problem_, network, disruption, options_, choices, search_.nodes());
    Writes writes;
    for (const PlanRecord& record : records) {
      writes([&] { write_record(out_, network, record); });
    }
    writes([&] { remove_stale_alternatives(out_, records); });
    const std::string& summary = records.front().summary;
    const Reasons& reasons = records.front().reasons.value();
    if (with_plan_) {
      return plan_document(summary, network, result.plan, reasons.actions, &reasons.decisions);
    }
    if (json_ || quiet_) {
      return json_ ? summary : "";
    }
    const FlownDay flown(network, disruption, result.plan);
    return fmt::format(
        "\n{}{}\n{}\n{}{}{}{}{} after {:.1f} s. The plan is in {}\n",
        plan_table(problem_, network, disruption, result.plan, result.verdict), action_table(reasons.actions),
        describe_reasons(Day(problem_, flown.network(), flown.disruption()), reasons, kMostDecisionsNamed),
        choices_table(choices, out_), saving_sentence(result.verdict.cost, result.waiting_cost),
        fixing_sentence(result), bound_sentence(result), ending(result), elapsed_seconds(), out_.string());
  }

  static void require_legal(const SolveResult& result) {
    if (!result.verdict.legal()) {
      throw std::logic_error("the plan failed its check, and was not written\n" + violation_list(result.verdict));
    }
  }

  [[nodiscard]] static std::string ending(const SolveResult& result) {
    const bool proves = result.status == SolveStatus::optimal || result.status == SolveStatus::gap_reached;
    return status_wording(result.status).sentence + (proves && result.bound_on != "cost" ? " for that estimate" : "");
  }

  [[nodiscard]] Choices solve_or_name_pins(const Network& network, const Disruption& disruption) const {
    try {
      return blaming_usage(
          [&] { return solve_with_alternatives(problem_, network, disruption, options_, alternatives_); });
    } catch (const PinConflict& conflict) {
      throw replanning_.as_input_error(network, conflict);
    }
  }

  void warn_of_result(const Rules& rules, const SolveResult& result) const {
    // The first plan of a crew problem may have call-outs that are not to be had.
    const bool callouts_limited = !rules.callouts || !rules.callout_bases.empty() || rules.callout_notice_minutes;
    constexpr double kCent = 0.01;
    if (result.no_news) {
      read_options_.on_warning(
          "--start was made for this same disruption, so nothing is changed; add --change-cost 0 to search on from it");
    }
    if (result.changes > options_.replanning.max_changes.value_or(result.changes)) {
      read_options_.on_warning(
          fmt::format("letting delays run already takes more changes than --max-changes {}; the plan has {}",
                      *options_.replanning.max_changes, result.changes));
    }
    if (result.verdict.cost > result.waiting_cost + kCent && options_.replanning.pins.empty() && !options_.robust &&
        (problem_ == Problem::integrated || !callouts_limited)) {
      read_options_.on_warning(fmt::format(
          "this plan costs {}, which is more than the {} of letting delays run: the method {} minimises an estimate, "
          "not the cost; use the default method for a plan to issue",
          grouped(result.verdict.cost), grouped(result.waiting_cost), result.method));
    }
  }

  [[nodiscard]] std::string fixing_sentence(const SolveResult& result) const {
    if (result.fixed.size() == 0) {
      if (std::ranges::count(result.steps, "predictions", &StepReport::name) > 0) {
        return "The model predicted dual values for the first plan, and no decision surely enough to fix it.\n";
      }
      return options_.guidance.model && result.method == method_names(problem_).front()
                 ? "The model fixed nothing at this limit; --threshold overrides its calibration.\n"
                 : "";
    }
    const bool crews = problem_ == Problem::crew;
    const bool one_kind = result.fixed.size() == (crews ? result.fixed.follow_ons.size() : result.fixed.limits.size());
    const char* const kind = crews ? "follow-ons" : "delay limits";
    return fmt::format("{} {} were fixed before the search, and {} hold in the plan.\n",
                       grouped(static_cast<double>(result.fixed.size())), one_kind ? kind : "decisions",
                       grouped(static_cast<double>(result.fixed_and_held)));
  }

  [[nodiscard]] std::string bound_sentence(const SolveResult& result) const {
    if (!result.lower_bound) {
      return "";
    }
    const std::string bounded =
        result.bound_on == "schedule_objective" && result.verdict.schedule_objective
            ? fmt::format("the schedule objective of {}", grouped(*result.verdict.schedule_objective))
            : result.bound_on;
    Replanning replanning = options_.replanning;
    replanning.now = result.plan.now ? result.plan.now : replanning.now;
    const std::string given = result.bound_given_fixed ? ", given the fixed decisions" : "";
    const std::string gap = result.gap ? ", a gap of " + percent(*result.gap) : "";
    return fmt::format("Lower bound on {}{}: {}{}.{}\n", bounded,
                       replanning.restricts() ? ", given the " + restriction_name(replanning) : given,
                       grouped(*result.lower_bound),
                       says_little(result.gap) ? ", which is too weak to judge the plan by" : gap,
                       result.bound_on == "cost" ? "" : " That is an estimate, and not the cost.");
  }

  Problem problem_;
  GuidanceParameters guidance_;
  ReplanningParameters replanning_;
  int alternatives_ = 0;
  bool json_ = false;
  bool with_plan_ = false;
};

class SolveAircraftCommand : public SolveCommand {
 public:
  Usage usage() override {
    return {"solve aircraft", "Add rotations and cancellations to a disruption, for solve crew",
            "irops solve aircraft day/network day/integrated/sample --out day/routed --time-limit 10",
            parameters(path("--out DISRUPTION", "The disruption folder to write", out_), {})};
  }

 private:
  [[nodiscard]] FolderKind output_kind() const override { return FolderKind::disruption; }

  std::string solve_and_write(const Network& network, const Disruption& disruption) override {
    const Disruption routed = blaming_usage([&] { return solve_aircraft(network, disruption, options_); });
    show_progress(log_.finish());
    try {
      require_flyable_rotations(network_folder_, disruption_folder_, network, routed, read_options_);
    } catch (const InputError& error) {
      throw std::logic_error(fmt::format("the rotations failed their check, and were not written\n{}", error.what()));
    }
    write_disruption(out_, network, routed);
    if (quiet_) {
      return "";
    }
    return fmt::format("\n{}\nDone after {:.1f} s. The disruption, with its rotations, is in {}\n",
                       rotation_table(network, disruption, routed), elapsed_seconds(), out_.string());
  }
};

}  // namespace

void add_solve_commands(Commands& commands) {
  commands.push_back(std::make_unique<SolvePlanCommand>(Problem::crew));
  commands.push_back(std::make_unique<SolvePlanCommand>(Problem::integrated));
  commands.push_back(std::make_unique<SolveAircraftCommand>());
}

}  // namespace irops::cli
