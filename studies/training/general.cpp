#include "instances/generator/generator.hpp"
#include "learning/prediction/database.hpp"
#include "learning/trees/payload.hpp"
#include "recovery/learn.hpp"
#include "recovery/methods/approach.hpp"
#include "recovery/solve.hpp"
#include "studies/training/lessons.hpp"
#include "studies/training/scenarios.hpp"

namespace irops {
namespace {

/// Days go round them in turn, and every fourth is held out. So two whole airlines, one of each shape, calibrate.
constexpr std::array kGeneralAirlines{GeneratorOptions{2400, 101, AirlineShape::point_to_point},
                                      GeneratorOptions{2000, 102, AirlineShape::point_to_point},
                                      GeneratorOptions{1500, 103, AirlineShape::hub},
                                      GeneratorOptions{600, 104, AirlineShape::point_to_point},
                                      GeneratorOptions{1200, 105, AirlineShape::point_to_point},
                                      GeneratorOptions{900, 106, AirlineShape::hub},
                                      GeneratorOptions{600, 107, AirlineShape::hub},
                                      GeneratorOptions{3000, 108, AirlineShape::point_to_point}};
constexpr int kGeneralCrewDays = 32;
constexpr int kGeneralIntegratedDays = 16;
constexpr int kGeneralDifficulties = 5;
/// Sixteen days of a full search would take most of an hour, and give much the same delays.
constexpr double kGeneralIntegratedShare = 0.4;
constexpr double kRoutingShare = 0.3;

/// The generator keeps the planned rotations, which an airline that has recovered its aircraft does not.
void recover_aircraft(std::vector<LessonDay>& days, const LearnOptions& options, const TaskRunner& runner) {
  std::vector<LessonDay*> chosen;
  std::vector<std::string> keys;
  for (std::size_t day = 0; day < days.size(); day += 3) {
    chosen.push_back(&days[day]);
    keys.push_back(fingerprint(learning::encode(learning::encode_network(days[day].network),
                                                learning::encode_day({days[day].disruption}), options.seed)));
  }
  const std::vector<std::string> routed = runner.run("rotations", keys, [&](int each) {
    const auto& [network, disruption, work] = *chosen[each];
    return learning::encode_day({solve_aircraft(
        network, disruption,
        {.work_limit = kRoutingShare * work, .threads = 1, .seed = options.seed, .interrupt = options.interrupt})});
  });
  for (std::size_t each = 0; each < chosen.size(); ++each) {
    chosen[each]->disruption = learning::decode_day(routed[each]).disruption;
  }
}

}  // namespace

LearnedModel learn_general(Problem problem, const LearnOptions& options) {
  const bool crews = problem == Problem::crew;
  const TaskRunner runner(options);
  std::vector<Network> networks;
  std::ranges::transform(kGeneralAirlines, std::back_inserter(networks), generate_network);
  std::vector<LessonDay> days;
  for (int day = 0; day < (crews ? kGeneralCrewDays : kGeneralIntegratedDays); ++day) {
    const Network& network = networks[day % networks.size()];
    days.push_back({network, harder_disruption(problem, network, options.seed + day, day % kGeneralDifficulties),
                    usual_scenario_work(problem, network) * (crews ? 1 : kGeneralIntegratedShare)});
  }
  if (crews) {
    recover_aircraft(days, options, runner);
  }
  const learning::Setting setting{first_plan_threshold(problem)};
  return std::make_shared<const learning::RecoveryModel>(
      learning::RecoveryModel{.for_crews = crews,
                              .scenarios = static_cast<int>(days.size()),
                              .calibrations = {{.search = setting, .learned = setting}},
                              .predictors = learn_predictors(problem, days, options, runner)});
}

}  // namespace irops
