#include "studies/training/work_folder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdint>
#include <fstream>
#include <thread>

#include "instances/input_error.hpp"
#include "instances/system/disk.hpp"
#include "learning/envelope.hpp"

namespace irops {
namespace {

/// Since format 2, the payload starts with a line that names its task.
constexpr learning::BinaryFormat kTaskFormat{"IROPSTSK", 2};

std::string task_heading(const std::string& stage, const std::string& key) {
  return fmt::format("{} {}\n", stage, key);
}

InputError unusable_work_folder(const std::filesystem::path& path, std::error_code error) {
  return {path, 0, "cannot be written: " + error.message(), "choose a work folder with room and permission"};
}

}  // namespace

WorkFolder::WorkFolder(std::filesystem::path folder) : folder_(std::move(folder)) {
  try {
    try_writing_in(folder_);
  } catch (const std::system_error& error) {
    throw unusable_work_folder(folder_, error.code());
  }
}

std::filesystem::path WorkFolder::file_of(const std::string& stage, const std::string& key) const {
  return folder_ / fmt::format("{}-{}.task", stage, key);
}

std::optional<std::string> WorkFolder::find(const std::string& stage, const std::string& key, const Fits& fits) const {
  const std::filesystem::path file = file_of(stage, key);
  std::string bytes;
  try {
    bytes = learning::read_sealed(kTaskFormat, file);
    if (const auto [version, result] = learning::unseal({kTaskFormat.magic, UINT32_MAX}, bytes, file); version == 1) {
      return fits(result) ? std::optional<std::string>(result) : std::nullopt;
    }
  } catch (const InputError&) {
    return std::nullopt;  // A power cut can leave a file short, and the task is then done again.
  }
  const std::string_view payload = learning::unseal(kTaskFormat, bytes, file).bytes;
  const std::string heading = task_heading(stage, key);
  return payload.starts_with(heading) ? std::optional<std::string>(payload.substr(heading.size())) : std::nullopt;
}

void WorkFolder::store(const std::string& stage, const std::string& key, std::string_view result) const {
  if (std::error_code error; std::filesystem::create_directories(folder_, error), error) {
    throw unusable_work_folder(folder_, error);
  }
  const std::filesystem::path draft =
      folder_ / fmt::format(".{}-{:x}.part", getpid(), std::hash<std::thread::id>{}(std::this_thread::get_id()));
  std::ofstream stream(draft, std::ios::binary);
  stream << learning::seal(kTaskFormat, task_heading(stage, key).append(result));
  stream.close();
  std::error_code error(stream ? 0 : (errno != 0 ? errno : EIO), std::generic_category());
  if (!error) {
    std::filesystem::rename(draft, file_of(stage, key), error);
  }
  if (error) {
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    throw unusable_work_folder(folder_, error);
  }
}

}  // namespace irops
