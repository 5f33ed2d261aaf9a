#include "report/plan_folder.hpp"

#include <fmt/format.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "instances/files.hpp"
#include "instances/folders/output_folder.hpp"
#include "report/reasons_json.hpp"
#include "report/summary.hpp"

namespace irops {
namespace {

using Json = nlohmann::ordered_json;

/// Null unless the folder's summary has the key.
Json in_summary(const std::filesystem::path& folder, const char* key) {
  Json summary = Json::parse(read_summary(folder), nullptr, false);
  return summary.is_object() && summary.contains(key) ? std::move(summary[key]) : Json();
}

bool holds_alternative(const std::filesystem::path& folder, std::string_view name) {
  return in_summary(folder, "alternative") == std::string(name);
}

std::string summary_text(const Json& summary) {
  return summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

std::vector<PlanRecord> record_choices(Problem problem, const Network& network, const Disruption& disruption,
                                       const SolveOptions& options, const Choices& choices, std::int64_t nodes) {
  const auto record_of = [&](const std::string& name, const SolveResult& result, std::int64_t own_nodes) {
    PlanRecord record{name, result.plan};
    record.reasons = find_reasons(problem, network, disruption, result.plan, options.replanning);
    record.decisions = reasons_json(*record.reasons, plan_fingerprint(disruption, result.plan, result.verdict.cost));
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - options.started;
    record.summary = summary_json(problem, options, result, seconds.count(), own_nodes);
    return record;
  };
  std::vector<PlanRecord> records(1);
  Json kept = Json::array();
  for (const auto& [name, result] : choices.alternatives) {
    PlanRecord& record = records.emplace_back(record_of(name, result, 0));
    Json summary = Json::parse(record.summary);
    summary["alternative"] = name;
    record.summary = summary_text(summary);
    kept.push_back({{"name", name},
                    {"cost", summary["cost"]},
                    {"changes", result.changes},
                    {"cancellations", count_cancelled(result.plan)}});
  }
  records.front() = record_of("", choices.main, nodes);
  if (!choices.alternatives.empty() || !choices.dropped.empty()) {
    Json summary = Json::parse(records.front().summary);
    summary["alternatives"] = std::move(kept);
    summary["dropped_alternatives"] = Json::array();
    for (const auto& [name, reason] : choices.dropped) {
      summary["dropped_alternatives"].push_back({{"name", name}, {"reason", reason}});
    }
    records.front().summary = summary_text(summary);
  }
  return records;
}

std::filesystem::path alternative_folder(const std::filesystem::path& plan_folder, std::string_view name) {
  return plan_folder / "alternatives" / name;
}

void write_record(const std::filesystem::path& plan_folder, const Network& network, const PlanRecord& record) {
  write_plan(record.name.empty() ? plan_folder : alternative_folder(plan_folder, record.name), network, record.plan,
             record.summary, record.reasons ? std::optional(record.reasons->actions) : std::nullopt, record.decisions);
}

void remove_stale_alternatives(const std::filesystem::path& plan_folder, const std::vector<PlanRecord>& records) {
  for (const std::string_view name : kAlternativeNames) {
    const std::filesystem::path folder = alternative_folder(plan_folder, name);
    if (std::ranges::count(records, name, &PlanRecord::name) == 0 && holds_alternative(folder, name)) {
      write_folder(folder, FolderKind::plan, {});
      for (const std::filesystem::path& each : {folder, folder.parent_path()}) {
        // It fails, as it should, where something of the user's is left.
        if (std::error_code not_empty; !std::filesystem::is_symlink(each, not_empty)) {
          std::filesystem::remove(each, not_empty);
        }
      }
    }
  }
}

std::string read_decisions(const std::filesystem::path& plan_folder) {
  constexpr std::uintmax_t kMostDecisionBytes = 200'000'000;  // Ours have a few hundred for each flight.
  const std::filesystem::path file = plan_folder / "decisions.json";
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  std::string text(error || size > kMostDecisionBytes ? 0 : size, ' ');
  if (!text.empty()) {
    std::ifstream(file, std::ios::binary).read(text.data(), std::ssize(text));
  }
  return text;
}

std::vector<PlanRecord> read_alternatives(const std::filesystem::path& plan_folder, const Network& network,
                                          const ReadOptions& options) {
  const Json listed = in_summary(plan_folder, "alternatives");
  std::vector<PlanRecord> records;
  for (const std::string_view name : kAlternativeNames) {
    const auto entry = std::find_if(listed.begin(), listed.end(), [&](const Json& each) {
      return each.contains("name") && each.contains("cost") && each["name"] == std::string(name);
    });
    if (entry == listed.end()) {
      continue;
    }
    const std::filesystem::path folder = alternative_folder(plan_folder, name);
    if (holds_alternative(folder, name) && in_summary(folder, "cost") == (*entry)["cost"]) {
      if (Plan plan = read_plan(folder, network, options); plan.mismatches.empty()) {
        records.push_back({std::string(name), std::move(plan), read_summary(folder), read_decisions(folder)});
        continue;
      }
    }
    if (options.on_warning) {
      options.on_warning(fmt::format(
          "{} no longer holds the alternative that was made with this plan, and is left out; solve again to have it",
          folder.string()));
    }
  }
  return records;
}

}  // namespace irops
