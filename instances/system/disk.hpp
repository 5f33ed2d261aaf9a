#pragma once

#include <filesystem>
#include <string_view>

// Small steps on disk. Each throws std::system_error.

namespace irops {

/// Writes a new file, and returns once its bytes would survive a power cut.
void write_durably(const std::filesystem::path& file, std::string_view bytes);

/// The same guarantee for a file that is already written, or for the names in a folder.
void flush_to_disk(const std::filesystem::path& path);

/// An output path, split into the part that exists and what must be made below it.
struct Destination {
  std::filesystem::path existing;
  std::filesystem::path missing;
};

[[nodiscard]] Destination destination_of(const std::filesystem::path& path);

/// Throws unless the folder takes new files, or could be made. It leaves nothing behind.
void try_writing_in(const std::filesystem::path& folder);

/// A hidden folder on the file system of the output, from which finished files are renamed into place.
class Staging {
 public:
  static constexpr std::string_view kPrefix = ".irops-";

  explicit Staging(const std::filesystem::path& parent);
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Whether the folder is left on disk.
  void keep(bool kept) { kept_ = kept; }

 private:
  std::filesystem::path path_;
  bool kept_ = false;
};

}  // namespace irops
