#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "instances/fingerprint.hpp"

namespace irops {

/// Results by stage and fingerprint, each in a file that appears whole or not at all. Threads may share it.
class WorkFolder {
 public:
  /// Whether a result could be that of the task at hand, going by what it holds.
  using Fits = std::function<bool(std::string_view result)>;

  /// Throws InputError if it cannot be written. The folder is made when the first result is stored.
  explicit WorkFolder(std::filesystem::path folder);

  /// None if the file is missing, damaged or of another task. A file of format 1 does not name its task, so `fits`
  /// judges it. Throws InputError if a newer irops wrote it.
  [[nodiscard]] std::optional<std::string> find(const std::string& stage, const std::string& key,
                                                const Fits& fits) const;
  /// Throws InputError.
  void store(const std::string& stage, const std::string& key, std::string_view result) const;

 private:
  [[nodiscard]] std::filesystem::path file_of(const std::string& stage, const std::string& key) const;

  std::filesystem::path folder_;
};

}  // namespace irops
