#include "cli/output/json_output.hpp"

#include <nlohmann/json.hpp>

#include "cli/output/wording.hpp"

namespace irops::cli {
namespace {

using Json = nlohmann::ordered_json;

Json decision_json(const branching::Decision& decision) {
  Json object;
  if (const auto* follow_on = std::get_if<branching::FollowOn>(&decision)) {
    object = {{"kind", "follow-on"}, {"first", index(follow_on->first)}, {"second", index(follow_on->second)}};
  } else if (const auto* assignment = std::get_if<branching::Assignment>(&decision)) {
    object = {{"kind", "assignment"}, {"task", index(assignment->task)}, {"agent", index(assignment->agent)}};
  } else if (const auto* together = std::get_if<branching::Together>(&decision)) {
    object = {{"kind", "together"}, {"first", index(together->first)}, {"second", index(together->second)}};
  } else {
    const auto& timing = std::get<branching::Timing>(decision);
    object = {{"kind", "timing"}, {"clock", index(timing.clock)}, {"by", timing.by}};
  }
  object["required"] = std::visit([](const auto& each) { return each.sense == branching::Sense::require; }, decision);
  return object;
}

}  // namespace

std::string partition_json(const PartitionSummary& summary) {
  const PartitionResult& result = summary.result;
  Json object;
  object["status"] = summary.status;
  object["cost"] = result.cost ? Json(*result.cost) : Json();
  object["lower_bound"] = result.lower_bound ? Json(*result.lower_bound) : Json();
  object["nodes"] = result.nodes;
  object["branched"] = result.branched;
  object["lp_iterations"] = result.lp_iterations;
  object["pricing_rounds"] = result.pricing_rounds;
  object["root_bound"] = result.root_bound ? Json(*result.root_bound) : Json();
  object["work"] = summary.work;
  object["seconds"] = summary.seconds;
  object["columns"] = Json::array();
  for (const int column : result.columns) {
    object["columns"].push_back(column + 1);
  }
  object["improvements"] = summary.improvements;
  return object.dump() + "\n";
}

std::string node_json_line(std::int64_t tree, const branching::NodeRecord& record) {
  // The library writes a number that is not finite as null.
  Json object = {{"tree", tree},
                 {"node", record.node},
                 {"parent", record.parent >= 0 ? Json(record.parent) : Json()},
                 {"depth", record.depth},
                 {"decision", record.decision ? decision_json(*record.decision) : Json()},
                 {"outcome", outcome_name(record.outcome)},
                 {"bound", record.bound},
                 {"tree_bound", record.tree_bound},
                 {"bounds_hold", record.bounds_hold},
                 {"best_cost", record.best_cost},
                 {"chosen", record.chosen >= 0 ? Json(record.chosen) : Json()}};
  object["seconds"] = {{"linear_programs", record.seconds.linear_programs},
                       {"pricing", record.seconds.pricing},
                       {"separation", record.seconds.separation},
                       {"branching", record.seconds.branching}};
  object["dive"] = record.in_dive();
  for (const branching::Decision& decision : record.batch) {
    object["batch"].push_back(decision_json(decision));
  }
  object["candidates"] = Json::array();
  for (const auto& [candidate, features, score] : record.candidates) {
    Json own = {{"decision", decision_json(candidate.decision)}, {"score", score}};
    for (std::size_t feature = 0; feature < features.values.size(); ++feature) {
      own["features"][std::string(branching::kFeatureNames[feature])] = features.values[feature];
    }
    object["candidates"].push_back(std::move(own));
  }
  return object.dump() + "\n";
}

}  // namespace irops::cli
