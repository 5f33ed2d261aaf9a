#include "cli/output/writes.hpp"

#include <fmt/format.h>

#include <optional>
#include <set>
#include <utility>

#include "cli/process/usage_error.hpp"
#include "instances/input_error.hpp"

namespace irops::cli {
namespace {

void noting_changes(const std::function<void()>& work, const std::function<bool()>& changed, std::string_view kept) {
  const auto note = [&](const std::exception& error) {
    if (changed()) {
      throw PartlyWritten(fmt::format("{}\n{}", error.what(), kept));
    }
  };
  try {
    work();
  } catch (const InputError& error) {
    note(error);
    throw;
  } catch (const UsageError& error) {
    note(error);
    throw;
  }
}

/// None if there is no such folder.
auto dated_files(const std::filesystem::path& folder) {
  std::optional<std::set<std::pair<std::filesystem::path, std::filesystem::file_time_type>>> files;
  std::error_code error;
  if (std::filesystem::directory_iterator entry(folder, error); !error) {
    for (files.emplace(); entry != end(entry); entry.increment(error)) {
      files->emplace(entry->path(), entry->last_write_time(error));
    }
  }
  return files;
}

}  // namespace

void after_writing(const std::function<void()>& rest) {
  noting_changes(
      rest, [] { return true; }, "What the command wrote before this is whole, and is kept.");
}

void Writes::operator()(const std::function<void()>& write) {
  if (std::exchange(begun_, true)) {
    after_writing(write);
  } else {
    write();
  }
}

void storing_tasks(const std::filesystem::path& work_folder, const std::function<void()>& work) {
  const auto before = dated_files(work_folder);
  noting_changes(
      work, [&] { return dated_files(work_folder) != before; },
      fmt::format("The tasks that were finished are kept in {}.", work_folder.string()));
}

}  // namespace irops::cli
