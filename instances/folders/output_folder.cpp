#include "instances/folders/output_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <vector>

#include "instances/folders/layout.hpp"
#include "instances/folders/rules_file.hpp"
#include "instances/system/disk.hpp"
#include "instances/system/replacement.hpp"
#include "instances/tables/table_writer.hpp"

namespace irops {
namespace {

namespace fs = std::filesystem;

InputError unwritable(const fs::path& folder, const std::system_error& error) {
  return {folder, 0, "cannot be written: " + error.code().message(), "choose another folder, or make room or rights"};
}

bool has_columns(const fs::path& file, const FileLayout& layout) {
  try {
    const Diagnostics diagnostics({});
    const CsvReader header(file_source(file), layout.columns, diagnostics);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

void require_replaceable(const fs::path& folder, FolderKind kind) {
  const std::string remedy = fmt::format("write the {} to a folder of its own", kind_name(kind));
  const std::vector<FileLayout>& own = folder_layout(kind);
  for (const FolderKind other : {FolderKind::network, FolderKind::disruption, FolderKind::plan}) {
    for (const FileLayout& file : folder_layout(other)) {
      if (std::ranges::count(own, file.name, &FileLayout::name) == 0 && is_present(folder / file.name)) {
        throw InputError(folder, 0, fmt::format("holds {}, a file of a {}", file.name, kind_name(other)), remedy);
      }
    }
  }
  const bool has_first_file = is_present(folder / own.front().name);
  for (const FileLayout& file : own) {
    const fs::path path = folder / file.name;
    if (is_present(path) &&
        !(file.columns.empty() ? has_first_file && fs::is_regular_file(path) : has_columns(path, file))) {
      throw InputError(path, 0, fmt::format("would be replaced, but is no file of a {}", kind_name(kind)), remedy);
    }
  }
}

/// Whether a file starts exactly as irops writes it. One with a title or columns of its own is the user's work.
bool written_by_irops(const fs::path& file, const FileLayout& layout) {
  std::string expected = layout.name.ends_with(".toml") ? std::string(kRulesHeading) : std::string(layout.beginning);
  if (!layout.columns.empty()) {
    expected = TableWriter(layout.columns).text();
  }
  std::string found(expected.size(), '\0');
  std::ifstream(file, std::ios::binary).read(found.data(), static_cast<std::streamsize>(found.size()));
  // A table that has gained columns may end its header after any of them.
  const std::string header = found.substr(0, found.find('\n'));
  const bool as_earlier =
      !layout.beginning.empty() && (found.starts_with(layout.beginning) ||
                                    (header.size() >= layout.beginning.size() && expected.starts_with(header + ",")));
  return (found == expected || as_earlier) && (!fs::is_symlink(file) || is_staged_link(file));
}

fs::path backup_name(const fs::path& file) {
  fs::path backup = file.string() + ".bak";
  for (int number = 2; is_present(backup); ++number) {
    backup = fmt::format("{}.{}.bak", file.string(), number);
  }
  return backup;
}

Replacement replacement_in(const fs::path& folder, FolderKind kind, const FolderText& files,
                           const std::set<std::string>& left_alone) {
  Replacement replacement;
  for (const FileLayout& layout : folder_layout(kind)) {
    const std::string name(layout.name);
    const fs::path file = folder / name;
    if (left_alone.contains(name) && !is_staged_link(file)) {
      continue;
    }
    replacement.names.push_back(name);
    if (files.contains(name)) {
      replacement.texts.emplace(name, files.at(name));
    }
    if (is_present(file) && !written_by_irops(file, layout)) {
      replacement.names.push_back(backup_name(file).filename().string());
      replacement.kept_from.emplace(replacement.names.back(), name);
    }
  }
  return replacement;
}

}  // namespace

void require_writable(const fs::path& folder, FolderKind kind) {
  if (folder.empty()) {
    throw InputError("\"\"", 0, "is no path", "name a folder");
  }
  try {
    const auto [existing, missing] = destination_of(folder);
    if (!fs::is_directory(existing)) {
      throw InputError(existing, 0, "is not a folder", "name a folder, new or old, for the output");
    }
    if (missing.empty()) {
      require_replaceable(existing, kind);
    }
    try_writing_in(folder);
  } catch (const std::system_error& error) {
    throw unwritable(folder, error);
  }
}

void write_folder(const fs::path& folder, FolderKind kind, const FolderText& files,
                  const std::set<std::string>& left_alone) {
  require_writable(folder, kind);
  try {
    if (const Destination destination = destination_of(folder); destination.missing.empty()) {
      replace_files(destination.existing, replacement_in(destination.existing, kind, files, left_alone));
    } else {
      create_folder(destination, files);
    }
  } catch (const std::system_error& error) {
    throw unwritable(folder, error);
  }
}

}  // namespace irops
