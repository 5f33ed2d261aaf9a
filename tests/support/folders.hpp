#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace irops::test {

/// A new empty folder, removed with all that is in it at the end of the scope.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

/// Writes a file, and makes the folders above it.
void write_text(const std::filesystem::path& file, std::string_view text);
[[nodiscard]] std::string read_text(const std::filesystem::path& file);

/// The reference data at ../shared, beside the repository. A test that needs it skips where it is absent.
[[nodiscard]] std::optional<std::filesystem::path> shared_folder();

}  // namespace irops::test
