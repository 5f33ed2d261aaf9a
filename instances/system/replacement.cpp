#include "instances/system/replacement.hpp"

#include <fcntl.h>

#include <algorithm>
#include <cstdio>
#include <system_error>

#include "instances/system/disk.hpp"

namespace irops {
namespace {

namespace fs = std::filesystem;
using FileNames = std::vector<std::string>;

template <typename Step>
bool succeeds(const Step& step) {
  try {
    step();
    return true;
  } catch (const std::system_error&) {
    return false;
  }
}

bool has_entry(const fs::path& path) {
  return fs::exists(fs::symlink_status(path));
}

/// A second name for a file or a symbolic link, or a copy where there are no hard links.
void duplicate(const fs::path& from, const fs::path& to) {
  if (!succeeds([&] { fs::create_hard_link(from, to); })) {
    fs::copy(from, to, fs::copy_options::copy_symlinks);
    if (!fs::is_symlink(to)) {
      flush_to_disk(to);
    }
  }
}

/// Puts the new files in a folder of their own.
fs::path stage_new_files(const fs::path& folder, const Replacement& replacement, const Staging& staging) {
  fs::path fresh = staging.path() / "new";
  fs::create_directory(fresh);
  for (const auto& [name, text] : replacement.texts) {
    write_durably(fresh / name, text);
  }
  for (const auto& [name, old_name] : replacement.kept_from) {
    duplicate(folder / old_name, fresh / name);
  }
  flush_to_disk(fresh);
  return fresh;
}

/// Makes each name in `folder` what it is in `version`, one at a time and the first last.
void install(const fs::path& version, const fs::path& folder, const FileNames& names, const Staging& staging) {
  const fs::path next = staging.path() / "next";
  for (auto name = names.rbegin(); name != names.rend(); ++name) {
    if (has_entry(version / *name)) {
      fs::remove(next);  // A rename onto the same file leaves it there.
      duplicate(version / *name, next);
      fs::rename(next, folder / *name);
    } else {
      fs::remove(folder / *name);
    }
  }
  flush_to_disk(folder);
}

bool exchange_folders(const fs::path& one, const fs::path& other) {
  return renameat2(AT_FDCWD, one.c_str(), AT_FDCWD, other.c_str(), RENAME_EXCHANGE) == 0;
}

/// Exchanges the folder for a twin that has the new files. The original is then updated out of sight and exchanged
/// back, so that it keeps its owner and rights, and a shell that is in it stays in it.
/// False, with nothing changed, for a mount point, a folder with subfolders, or a parent that cannot be written.
bool replace_by_exchange(const fs::path& folder, const Replacement& replacement) {
  const auto stays = [&](const fs::path& entry) {
    return std::ranges::count(replacement.names, entry.filename().string()) == 0;
  };
  bool replaced = false;
  succeeds([&] {
    const auto is_subfolder = [](const fs::directory_entry& entry) { return fs::is_directory(entry.symlink_status()); };
    if (fs::equivalent(folder, ".") || std::any_of(fs::directory_iterator(folder), {}, is_subfolder)) {
      return;
    }
    const Staging staging(folder.parent_path());
    const fs::path twin = staging.path() / "twin";
    fs::create_directory(twin, folder);
    for (const fs::path& entry : fs::directory_iterator(folder)) {
      if (stays(entry)) {
        fs::create_hard_link(entry, twin / entry.filename());
      }
    }
    const fs::path fresh = stage_new_files(folder, replacement, staging);
    install(fresh, twin, replacement.names, staging);
    replaced = exchange_folders(twin, folder);
    if (!replaced) {
      return;
    }
    // If the original cannot be updated, the twin serves as well.
    if (succeeds([&] { install(fresh, twin, replacement.names, staging); })) {
      exchange_folders(twin, folder);
    }
    // Another program may have added a file meanwhile to the one of the two that is about to go.
    for (const fs::path& entry : fs::directory_iterator(twin)) {
      if (stays(entry) && !has_entry(folder / entry.filename())) {
        fs::rename(entry, folder / entry.filename());
      }
    }
    flush_to_disk(folder.parent_path());
  });
  return replaced;
}

/// Turns every name into a link that leads through one more link to its old file, and then points that one at the
/// new files. False, with nothing changed, on a file system that has no symbolic links.
bool switch_by_links(const fs::path& folder, const FileNames& names, const Staging& staging) {
  const fs::path& top = staging.path();
  if (!succeeds([&] { fs::create_directory_symlink("shown", top / "current"); })) {
    return false;
  }
  fs::create_directory(top / "shown");
  fs::create_directory(top / "links");
  for (const std::string& name : names) {
    if (fs::exists(folder / name)) {
      duplicate(fs::canonical(folder / name), top / "shown" / name);
    }
    fs::create_symlink(top.filename() / "current" / name, top / "links" / name);
  }
  flush_to_disk(top / "shown");
  flush_to_disk(top);
  install(top / "links", folder, names, staging);
  fs::create_directory_symlink("new", top / "switched");
  fs::rename(top / "switched", top / "current");
  return true;
}

void replace_in_place(const fs::path& folder, const Replacement& replacement) {
  const FileNames& names = replacement.names;
  Staging staging(folder);
  // Whoever may read the folder has to be able to follow links through this one.
  succeeds([&] { fs::permissions(staging.path(), fs::status(folder).permissions()); });
  const fs::path fresh = stage_new_files(folder, replacement, staging);
  const fs::path old = staging.path() / "old";
  fs::create_directory(old);
  for (const std::string& name : names) {
    if (has_entry(folder / name)) {
      duplicate(folder / name, old / name);
    }
  }
  staging.keep(true);  // Until the folder is whole without it.
  try {
    if (switch_by_links(folder, names, staging)) {
      // The new files are in force, so a failure to put them in place of their links is none of the write.
      staging.keep(!succeeds([&] {
        flush_to_disk(staging.path());
        install(fresh, folder, names, staging);
      }));
      return;
    }
    write_durably(staging.path() / "note",
                  "irops was stopped while it wrote this folder. The old files and the new are in " +
                      staging.path().filename().string() + "\n");
    fs::rename(staging.path() / "note", folder / names.front());
    install(fresh, folder, names, staging);
  } catch (const std::system_error&) {
    staging.keep(!succeeds([&] { install(old, folder, names, staging); }));
    throw;
  }
  staging.keep(false);
}

}  // namespace

void replace_files(const fs::path& folder, const Replacement& replacement) {
  if (!replacement.names.empty() && !replace_by_exchange(folder, replacement)) {
    replace_in_place(folder, replacement);
  }
}

void create_folder(const Destination& destination, const std::map<std::string, std::string>& files) {
  const Staging staging(destination.existing);
  const fs::path fresh = staging.path() / destination.missing;
  fs::create_directories(fresh);
  for (const auto& [name, text] : files) {
    write_durably(fresh / name, text);
  }
  flush_to_disk(fresh);
  const fs::path top = *destination.missing.begin();
  fs::rename(staging.path() / top, destination.existing / top);
}

bool is_staged_link(const fs::path& path) {
  std::error_code not_a_link;
  return fs::read_symlink(path, not_a_link).native().starts_with(Staging::kPrefix);
}

}  // namespace irops
