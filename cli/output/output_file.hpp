#pragma once

#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <string_view>

namespace irops::cli {

/// Throws InputError unless the file can be written, and is new or begins as one of its kind does.
/// It is cheap, so ask before long work.
void require_replaceable(const std::filesystem::path& file, std::string_view beginning);

/// Throws InputError unless the folder takes new files, or could be made.
void require_writable_folder(const std::filesystem::path& folder);

/// Writes all the files, by name, or none. It makes the folder if that is missing. Throws InputError.
void write_files(const std::filesystem::path& folder, const std::map<std::string, std::string>& files);

/// A file that is written bit by bit, and takes its name only once it is whole.
class DraftFile {
 public:
  explicit DraftFile(std::filesystem::path file);
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;
  ~DraftFile();

  [[nodiscard]] std::ostream& stream() { return stream_; }
  /// Throws InputError.
  void commit();

 private:
  std::filesystem::path file_;
  std::filesystem::path draft_;
  std::ofstream stream_;
};

/// Writes the file whole or not at all. Throws InputError.
void write_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace irops::cli
