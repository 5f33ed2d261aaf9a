#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "instances/files.hpp"
#include "instances/tables/table_reader.hpp"

// Which files each kind of folder has, and their columns.

namespace irops {

struct FileLayout {
  std::string_view name;
  std::vector<Column> columns;  ///< In the order written. Empty for a file that is no table.
  bool required = false;
  std::size_t max_rows = kMaxRows;
};

[[nodiscard]] std::string_view kind_name(FolderKind kind);
[[nodiscard]] const std::vector<FileLayout>& folder_layout(FolderKind kind);
[[nodiscard]] const FileLayout& file_layout(FolderKind kind, std::string_view name);

/// Whether there is anything of this name, be it only a broken link.
[[nodiscard]] bool is_present(const std::filesystem::path& path);

/// A folder being read.
class InputFolder {
 public:
  /// Throws InputError if it is no folder, and reports files whose names look misspelt.
  InputFolder(std::filesystem::path folder, FolderKind kind, Diagnostics& diagnostics);

  [[nodiscard]] bool has(std::string_view file) const { return is_present(folder_ / file); }

  /// Calls `read_row` on each row of a table, if it is there. False if an error cut that short.
  bool read(std::string_view file, const std::function<void(TableReader&)>& read_row) const;

 private:
  void check_file_name(const std::filesystem::path& file) const;

  std::filesystem::path folder_;
  FolderKind kind_;
  Diagnostics& diagnostics_;
};

}  // namespace irops
