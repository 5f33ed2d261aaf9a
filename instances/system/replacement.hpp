#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "instances/system/disk.hpp"

namespace irops {

/// What becomes of some of a folder's files. The others stay as they are.
struct Replacement {
  /// Every name that changes. One that has neither text nor a file to keep is removed.
  /// The first is a table that readers open whenever it is there.
  std::vector<std::string> names;
  std::map<std::string, std::string_view> texts;
  std::map<std::string, std::string> kept_from;  ///< For a new name, the old file that stays under it.
};

/// Changes all the files in one step: whenever the process dies, the folder's path shows the old ones or the new.
/// Only a file system with neither exchanges nor links is left otherwise, with a note that readers refuse.
/// Throws std::system_error, and then the folder shows the old files.
void replace_files(const std::filesystem::path& folder, const Replacement& replacement);

/// Makes a folder that is missing, with the text of each file by name, in one step. Throws std::system_error.
void create_folder(const Destination& destination, const std::map<std::string, std::string>& files);

/// Whether this is a link that a killed `replace_files` has left in place of a file. If it leads nowhere, it stands
/// for the absence of that file.
[[nodiscard]] bool is_staged_link(const std::filesystem::path& path);

}  // namespace irops
