#include "instances/tables/archive.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "instances/input_error.hpp"
#include "instances/tables/packing.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/workbook.hpp"

namespace irops {
namespace {

/// Downloads come with a read-me and a list of terms, and macOS adds a hidden twin of each file.
bool is_table_member(const std::filesystem::path& member, const std::vector<std::string>& extensions) {
  const std::string stem = fold(member.stem().string());
  return std::ranges::count(extensions, fold(member.extension().string())) > 0 && !stem.starts_with('.') &&
         stem != "readme" && stem != "term" && stem != "documentation";
}

}  // namespace

std::vector<Source> unpack_tables(const std::filesystem::path& file, const std::vector<std::string>& extensions) {
  const Packing packing = packing_of(file);
  if (packing != Packing::zip) {
    return {packing == Packing::none ? file_source(file) : unpacked_stream(file)};
  }
  std::vector<Source> tables;
  const std::vector<ZipMember> members = zip_members(file);
  if (is_workbook(members)) {
    for (Sheet& sheet : read_workbook(file, members)) {
      tables.push_back(std::move(sheet.source));
    }
    return tables;
  }
  std::uint64_t bytes = 0;
  for (const ZipMember& member : members) {
    if (is_table_member(member.name, extensions)) {
      bytes += member.size;
      tables.push_back(member.source);
    }
  }
  require_unpacked_size(file, bytes);
  if (tables.empty()) {
    throw InputError(file, 0, fmt::format("holds no {} file", extensions.front()),
                     "give the archive as it was downloaded, or unpack it and give the plain file");
  }
  return tables;
}

Source unpack_table(const std::filesystem::path& file) {
  std::vector<Source> tables = unpack_tables(file);
  if (tables.size() > 1) {
    throw InputError(file, 0, fmt::format("holds {} tables", tables.size()),
                     "give the one that is meant as a file of its own");
  }
  return std::move(tables.front());
}

}  // namespace irops
