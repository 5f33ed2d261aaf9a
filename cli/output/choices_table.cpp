#include "cli/output/choices_table.hpp"

#include <fmt/format.h>

#include "cli/output/wording.hpp"
#include "report/plan_folder.hpp"
#include "report/text_table.hpp"

namespace irops::cli {

std::string choices_table(const Choices& choices, const std::filesystem::path& plan_folder) {
  TextRows rows{{"Plan", "Folder", "Cost ($)", "Changes", "Cancelled"}};
  const auto add = [&](const std::string& name, const std::filesystem::path& folder, const SolveResult& result) {
    rows.push_back({name, folder.string(), grouped(result.verdict.cost), grouped(result.changes),
                    grouped(count_cancelled(result.plan))});
  };
  add("main", plan_folder, choices.main);
  std::string notes;
  for (const auto& [name, result] : choices.alternatives) {
    add(name, alternative_folder(plan_folder, name), result);
    if (result.verdict.cost >= result.waiting_cost + 1) {
      notes += fmt::format("The {} plan costs more than letting delays run.\n", name);
    }
  }
  for (const auto& [name, reason] : choices.dropped) {
    notes += fmt::format("No {} plan is given: {}.\n", name, reason);
  }
  const std::string text = (choices.alternatives.empty() ? "" : text_table(std::move(rows), 2)) + notes;
  return text.empty() ? "" : text + "\n";
}

}  // namespace irops::cli
