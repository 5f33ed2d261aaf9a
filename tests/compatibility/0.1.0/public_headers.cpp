// A program written against the public headers of irops 0.1.0. It names their functions, and their structs' fields in
// order, so it stops compiling if one is removed, renamed or moved. Its argument is the folder that holds it.

#include <stdexcept>

#include "branching/node_view.hpp"
#include "branching/plugins.hpp"
#include "branching/trace.hpp"
#include "instances/checker.hpp"
#include "instances/files.hpp"
#include "instances/generator/generator.hpp"
#include "instances/pins.hpp"
#include "learning/classifier.hpp"
#include "learning/dataset.hpp"
#include "learning/model_file.hpp"
#include "learning/options.hpp"
#include "learning/rules.hpp"
#include "learning/tuning.hpp"
#include "recovery/guidance.hpp"
#include "recovery/learn.hpp"
#include "recovery/solve.hpp"
#include "report/report.hpp"
#include "report/summary.hpp"

using namespace irops;
using Path = std::filesystem::path;

template <typename... Values>
void use(const Values&... /*values*/) {}

void require(bool holds, const char* what) {
  if (!holds) {
    throw std::runtime_error(what);
  }
}

class Rule final : public branching::BranchingRule {
 public:
  void score(branching::NodeView& node, std::span<double> scores) override {
    using enum branching::Feature;
    static_assert(static_cast<int>(observations) == 9 && branching::kFeatureNames[3] == "columns_for");
    use(value, fractionality, kind, columns_for, columns_against, cost_for, cost_against, expected_required_gain,
        expected_forbidden_gain);
    const branching::Candidate& first = node.candidates().front();
    const branching::Gains gains = node.expected_gains(first);
    use(node.depth(), node.bound(), node.best_cost(), node.observations(first), node.random()(), first.value,
        gains.required, gains.forbidden, opposite(first.decision), node.features(first).values,
        node.prices().credit(branching::Resource{0}, 0), node.solution().tolerance);
    for (const auto& each : node.solution().columns) {
      const branching::Column& column = *each.column;
      use(each.value, column.owner, column.agent, column.cost, column.visits, column.uses,
          breaks(column, first.decision));
    }
    scores[0] = node.score(node.probe(first)) + node.features(first)[fractionality];
  }
};

class Sum final : public branching::GainScore {
 public:
  double score(const branching::Gains& gains) const override { return gains.required + gains.forbidden; }
};

class Deepest final : public branching::NodeSelection {
 public:
  double priority(const branching::OpenNode& node) override { return node.estimate - node.bound - node.depth; }
  bool plunges_into(const branching::OpenNode& /*child*/) override { return false; }
};

void on_node(const branching::NodeRecord& node) {
  using namespace branching;
  use(node.node, node.parent, node.depth, node.decision, node.outcome, node.bound, node.tree_bound, node.bounds_hold,
      node.best_cost, node.seconds.linear_programs, node.seconds.pricing, node.seconds.separation,
      node.seconds.branching, node.candidates, node.chosen, &ScoredCandidate::candidate, &ScoredCandidate::features,
      &ScoredCandidate::score, NodeOutcome::branched, NodeOutcome::pruned, NodeOutcome::solved, NodeOutcome::infeasible,
      NodeOutcome::unresolved, NodeOutcome::open, Decision{FollowOn{Task{0}, Task{1}, Sense::forbid}},
      Decision{Assignment{Task{0}, Agent::any, Sense::require}}, Decision{Timing{Resource{0}, 5, Sense::forbid}},
      Decision{Together{Task{0}, Task{1}, Sense::forbid}});
}

void name_the_data() {
  const AirportId airport(0);
  const AircraftId tail(0);
  const Time time{};
  const Legs legs{FlightId(0)};
  use(Airport{"DEN", "America/Denver", Minutes{30}, 39.9, -104.7}, Flight{"F1", airport, airport, time, time, tail},
      Aircraft{"T1", FamilyId(0), AircraftTypeId(0), 137, 2500.0, airport, time, airport, time, true},
      Crew{"C1", FamilyId(0), CrewKind::reserve, airport, time, airport, time, Minutes{600}, legs},
      Itinerary{"P1", 3, legs}, FlightDisruption{Minutes{5}, time, true}, Capacity{airport, time, time, 1, 2},
      Outage{tail, time, time}, FlightPlan{true, time, time, tail, CrewId(0)}, Move{ItineraryId(0), 3, legs},
      Pin{FlightId(0), time, tail, CrewId(0), 2}, Action{time, ActionKind::retime, "F1", "from", "to"},
      Violation{"rule", "message"}, Network{.airports{}, .flights{}, .aircraft{}, .families{}, .types{}, .crews{},
                                            .itineraries{}, .rules{}},
      Disruption{.flights{}, .capacities{}, .outages{}, .absent{}, .rotations{}},
      Plan{.flights{}, .duties{}, .moves{}, .mismatches{}},
      Predictions{{{FlightId(0), FlightId(1), 0.5}}, {{FlightId(0), Minutes{60}, 0.5}}},
      Rules{.turn_minutes{}, .crew_connection_minutes{}, .aircraft_change_minutes{}, .passenger_connection_minutes{},
            .briefing_minutes{}, .max_sit_minutes{}, .max_duty_legs = 6, .max_itinerary_legs = 3, .max_delay_minutes{},
            .minimum_paid_minutes{}, .crew_cost_per_minute = 1, .reserve_pay_factor = 1, .callout_pay_factor = 1,
            .cancellation_cost = 1, .crew_change_cost = 1, .crew_transfer_cost = 1, .passenger_delay_cost_per_hour = 1,
            .stranded_passenger_cost = 1, .rebooked_passenger_cost = 1, .broken_itinerary_share = 1,
            .broken_duty_share = 1, .out_of_position_cost = 1, .wrong_type_cost = 1, .missed_maintenance_cost = 1,
            .max_speedup_percent = 1, .max_slowdown_percent = 1, .speedup_cost_per_minute = 1,
            .slowdown_saving_per_minute = 1, .part117 = true, .part117_extension_minutes{}});
}

/// Compiled and linked, but not run, as these write files or take long.
void write_and_learn(const Path& out, const Network& network, const Disruption& day, const Plan& plan) {
  require_writable(out, FolderKind::plan);
  write_network(out, network, {"a note"});
  write_disruption(out, network, day);
  write_plan(out, network, plan, "{}");
  write_plan(out, network, plan, "{}", list_actions(network, schedule_as_plan(network), plan));
  use(describe(network, read_pins(out, network).front()), action_name(ActionKind::move_passengers));
  const LearnOptions options{.work = out, .scenarios = 4, .scenario_work = 0.1, .hops = 1, .separator = Minutes{60},
                             .time_limits = {1}, .calibration_days = 1, .threads = 1, .seed = 1, .interrupt = nullptr,
                             .on_progress = [](const LearnProgress& progress) {
                               use(progress.stage, progress.done, progress.total, progress.resumed,
                                   progress.seconds_left);
                             }};
  try {
    use(model_bytes(learn(Problem::crew, network, std::span(&day, 1), options)));
  } catch (const LearningInterrupted&) {
  } catch (const InputError&) {
  } catch (const PinConflict& conflict) {
    use(conflict.faults().front().pin, conflict.faults().front().reason);
  }
}

void recover(const Path& data) {
  const ReadOptions reading{DateOrder::day_first, DecimalMark::point, RepeatedTime::first, "",
                            [](const std::string&) {}};
  const Network network = read_network(data / "day/network", reading);
  const Disruption day = read_disruption(data / "day/crew/sample", network, reading);
  require_flyable_rotations(data / "day/network", data / "day/crew/sample", network, day);
  const Plan start = read_plan(data / "plans/crew", network, reading);

  branching::Plugins plugins = branching::built_in_plugins();
  plugins.rules.add<Rule>("own");
  plugins.scores.add<Sum>("own");
  plugins.selections.add("own", [] { return std::make_unique<Deepest>(); });
  const SolveOptions options{
      .started = std::chrono::steady_clock::now(), .time_limit = 60, .work_limit = 0.01, .threads = 1, .seed = 1,
      .gap = 0, .method = "joint", .strategy = {"own", "own", "own", &plugins}, .trace = {on_node, true},
      .target_connections = std::nullopt, .interrupt = nullptr,
      .on_progress = [](const Progress& at) { use(at.seconds, at.phase, at.cost, at.improved, at.lower_bound, at.gap); },
      .replanning = {.start = start, .now = std::nullopt, .pins = {}, .change_cost = 0}};
  options.strategy.check();
  use(Guidance{.model = load_model(data / "models/crew.model"), .predictions = Predictions{}, .threshold = 0.9,
               .alpha = 1, .weights = BreakWeights{1, 1}, .general = false, .readable = false, .searches = 2,
               .swap_candidates = 2, .rules = load_rules_of_thumb(data / "crew.rules"), .on_warning = nullptr},
      options.guidance);
  const SolveResult result = solve(Problem::crew, network, day, options);
  const Verdict verdict = check_plan(Problem::crew, network, day, result.plan);
  require(verdict.legal() && verdict.cost <= check_plan(Problem::crew, network, day, start).cost + 0.01,
          "the plan is illegal, or dearer than its start");
  const std::string summary = summary_json(Problem::crew, options, result, 1.0, 0);
  require(html_report(Problem::crew, network, day, result.plan, summary).starts_with(kReportBeginning), "no report");
  use(result.method, result.verdict, result.lower_bound, result.bound_on, result.gap, result.progress, result.revised,
      result.fixed.size(), result.fixed_and_held, result.bound_given_fixed, verdict.violations, verdict.parts,
      verdict.schedule_objective, verdict_json(verdict), version(), problem_name(Problem::integrated),
      status_name(result.status), restriction_name(options.replanning), method_names(Problem::crew),
      read_summary(data / "plans/crew"), unrecovered_plan(Problem::crew, network, day), planned_rotations(network),
      given_rotations(network, no_disruption(network)), solve_aircraft(network, day, {.work_limit = 0, .threads = 1}),
      sample_disruption(Problem::crew, generate_network({20, 1, AirlineShape::hub}), 1), SolveStatus::optimal,
      SolveStatus::gap_reached, SolveStatus::finished, SolveStatus::time_limit, SolveStatus::work_limit,
      SolveStatus::interrupted);
}

void classify(const Path& data) {
  using namespace learning;
  const Dataset table{{"delay"}, {"no", "yes"}, {1, 2, 3, 7, 8, kMissing}, {0, 0, 0, 1, 1, 1}, {}};
  validate(table);
  const TrainingOptions options{.method = Method::exact, .depth = 1, .min_leaf_rows = 1, .split_cost = 0,
                                .class_weights = {}, .restarts = 0, .trees = 1, .learning_rate = 0.1, .ridge = 1,
                                .seed = 0, .threads = 1, .deadline = Deadline(60)};
  const Classifier stump = decode_classifier(encode_classifier(fit(table, options)), "memory");
  require(stump.optimal && stump.predict(table.row(3)) == 1, "the stump is wrong");
  const Tuned tuned = tune(hold_out(table, 0.34, 1), options, Tuning{Goal::accuracy, 1, 0.1, {1}, {1}});
  const Tree& tree = std::get<Tree>(stump.model);
  use(tuned.classifier, tuned.options, tuned.validation, stump.predict_proba(table.row(0)), stump.importance,
      stump.feature_names, stump.class_names, stump.class_weights, tree.leaves(), tree.leaf_of(table.row(0)),
      branch_condition(tree.nodes[0], true), printable("name"), kClassifierFormat.magic, kMaxDepth, kMaxClasses,
      learning::describe(load_classifier(data / "classifiers/forest.model")), Forest{}.trees, BoostedTrees{}.trees,
      Logistic{}.coefficients, Method::automatic, Method::local, Method::greedy, Method::forest, Method::boosted,
      Method::logistic);
}

int main(int /*argc*/, char** argv) {
  name_the_data();
  recover(argv[1]);
  classify(argv[1]);
}
