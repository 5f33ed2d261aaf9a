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
  std::vector<Column> also_read = {};  ///< Optional columns that are never written.
  /// How irops begins a file that is no table, or a table that leaves out the columns that it has gained.
  std::string_view beginning = {};
};

[[nodiscard]] std::string_view kind_name(FolderKind kind);
[[nodiscard]] const std::vector<FileLayout>& folder_layout(FolderKind kind);
[[nodiscard]] const FileLayout& file_layout(FolderKind kind, std::string_view name);

/// Every column that a file may have, with the other headings that each goes by.
[[nodiscard]] std::vector<Column> columns_read(const FileLayout& layout);

/// Whether there is anything of this name, be it only a broken link.
[[nodiscard]] bool is_present(const std::filesystem::path& path);

}  // namespace irops
