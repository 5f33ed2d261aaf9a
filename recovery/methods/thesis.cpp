#include "learning/prediction/predict.hpp"
#include "recovery/methods/registry.hpp"
#include "recovery/steps/crew_steps.hpp"

// What the thesis's methods have in common.

namespace irops {

Method thesis_method(Problem problem, std::string_view name, Needs needs) {
  Method method = problem == Problem::crew ? joint_method() : staged_method();
  method.name = name;
  method.setting = [](const learning::Calibration& all) { return all.learned; };
  method.needs = needs;
  method.predicts = needs == Needs::predictions;
  method.binding = true;
  method.proves = problem == Problem::crew;
  return method;
}

Fixings with_usual_duties(Fixings fixings, const Evidence& evidence) {
  if (evidence.day.problem() == Problem::crew && evidence.match != nullptr && evidence.match->same_network() &&
      !evidence.guidance.general) {
    const Network& network = evidence.day.network();
    fixings.menus =
        learning::usual_duties(*evidence.guidance.model, *evidence.match, network, evidence.day.disruption());
    // A duty that the day breaks seldom has a repair in the database, as no two days break it alike.
    const Plan running = earliest_crew_plan(evidence.day);
    for (const CrewId crew : network.crews.ids()) {
      fixings.unlisted.add(running.duties[crew] != network.crews[crew].flights);
    }
  }
  return fixings;
}

}  // namespace irops
