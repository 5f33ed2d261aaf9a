#include "cli/parameters/days.hpp"

#include <fmt/core.h>

#include "instances/tables/text.hpp"
#include "report/summary.hpp"

namespace irops::cli {
namespace {

std::vector<std::string> subfolders(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename().string();
    if (std::error_code ignored; entry.is_directory(ignored) && !name.starts_with('.') && name != "__MACOSX") {
      names.push_back(name);
    }
  }
  if (names.empty()) {
    throw InputError(folder, 0, error ? "cannot be read: " + error.message() : "has no folder for any day",
                     "give a folder of disruption folders, as irops import bts --network writes");
  }
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace

Days read_days(Problem problem, const std::filesystem::path& folder, const Network& network, const ReadOptions& options,
               const std::vector<std::string>& only) {
  std::error_code ignored;
  const std::filesystem::path own = folder / problem_name(problem);
  const std::filesystem::path parent = std::filesystem::is_directory(own, ignored) ? own : folder;
  const std::vector<std::string> present = subfolders(parent);
  Days days{.names = only.empty() ? present : only};
  for (const std::string& name : days.names) {
    if (name == "crew" || name == "integrated") {
      throw InputError(folder, 0, fmt::format("has {} days, and none for the {} problem", name, problem_name(problem)),
                       fmt::format("add them in {}, or give {} itself", own.string(), (folder / name).string()));
    }
    if (std::ranges::count(present, name) == 0) {
      Nearest nearest(name);
      std::ranges::for_each(present, [&](const std::string& each) { nearest.consider(each); });
      throw InputError(parent, 0, "has no day " + quote(name), "the nearest is " + quote(nearest.best()));
    }
    days.folders.push_back(parent / name);
    if (!days.disruptions.emplace_back(read_disruption(parent / name, network, options)).movements.empty()) {
      throw InputError(parent / name / "movements.csv", 0, "fixes a past, but this command plans whole days",
                       "take the file out of this day");
    }
  }
  return days;
}

Parameter problem_parameter(Problem& problem) {
  return choice("PROBLEM", "The problem", problem, {{"crew", Problem::crew}, {"integrated", Problem::integrated}});
}

}  // namespace irops::cli
