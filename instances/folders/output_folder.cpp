#include "instances/folders/output_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <utility>
#include <vector>

#include "instances/folders/layout.hpp"
#include "instances/folders/rules_file.hpp"
#include "instances/tables/table_writer.hpp"

namespace irops {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_errno(int code = errno) {
  throw std::system_error(code, std::generic_category());
}

InputError unwritable(const fs::path& folder, const std::system_error& error) {
  return {folder, 0, "cannot be written: " + error.code().message(), "choose another folder, or make room or rights"};
}

/// A hidden folder on the file system of the output, from which finished files are renamed into place.
class Staging {
 public:
  explicit Staging(const fs::path& parent) {
    std::string pattern = (parent / ".irops-XXXXXX").string();
    if (mkdtemp(pattern.data()) == nullptr) {
      throw_errno();
    }
    path_ = pattern;
  }
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  Staging(Staging&&) = delete;
  Staging& operator=(Staging&&) = delete;
  ~Staging() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  [[nodiscard]] const fs::path& path() const { return path_; }
  /// Leaves the folder on disk.
  void abandon() { path_.clear(); }

 private:
  fs::path path_;
};

/// An output path, split into the folder that exists and what must be made below it.
struct Destination {
  fs::path existing;
  fs::path missing;
};

Destination destination_of(const fs::path& folder) {
  if (folder.empty()) {
    throw InputError("\"\"", 0, "is no path", "name a folder");
  }
  const fs::path whole = fs::weakly_canonical(fs::absolute(folder));
  Destination destination;
  for (const fs::path& part : whole) {
    const bool exists = destination.missing.empty() && fs::exists(fs::symlink_status(destination.existing / part));
    if (!part.empty()) {
      (exists ? destination.existing : destination.missing) /= part;
    }
  }
  if (!fs::is_directory(destination.existing)) {
    throw InputError(destination.existing, 0, "is not a folder", "name a folder, new or old, for the output");
  }
  return destination;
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
  std::string expected = layout.name.ends_with(".toml") ? std::string(kRulesHeading) : "";
  if (!layout.columns.empty()) {
    expected = TableWriter(layout.columns).text();
  }
  std::string found(expected.size(), '\0');
  std::ifstream(file, std::ios::binary).read(found.data(), static_cast<std::streamsize>(found.size()));
  return found == expected && !fs::is_symlink(file);
}

fs::path backup_name(const fs::path& file) {
  fs::path backup = file.string() + ".bak";
  for (int number = 2; is_present(backup); ++number) {
    backup = fmt::format("{}.{}.bak", file.string(), number);
  }
  return backup;
}

void write_durably(const fs::path& file, std::string_view text) {
  constexpr mode_t kReadAndWrite = 0666;
  const int descriptor = creat(file.c_str(), kReadAndWrite);
  if (descriptor < 0) {
    throw_errno();
  }
  int failure = 0;
  while (!text.empty() && failure == 0) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    failure = written < 0 && errno != EINTR ? errno : 0;
    text.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
  }
  if (failure == 0 && fsync(descriptor) != 0 && errno != EINVAL) {
    failure = errno;
  }
  if (close(descriptor) != 0 && failure == 0) {
    failure = errno;
  }
  if (failure != 0) {
    throw_errno(failure);
  }
}

using Renames = std::vector<std::pair<fs::path, fs::path>>;

void rename_all_or_none(const Renames& renames, Staging& staging) {
  std::error_code error;
  std::size_t done = 0;
  while (done < renames.size() && !error) {
    fs::rename(renames[done].first, renames[done].second, error);
    done += error ? 0 : 1;
  }
  if (!error) {
    return;
  }
  while (done-- > 0) {
    std::error_code undo_error;
    fs::rename(renames[done].second, renames[done].first, undo_error);
    if (undo_error) {
      staging.abandon();  // It holds the only copy of an old file.
    }
  }
  throw std::system_error(error);
}

}  // namespace

void require_writable(const fs::path& folder, FolderKind kind) {
  try {
    const Destination destination = destination_of(folder);
    if (destination.missing.empty()) {
      require_replaceable(destination.existing, kind);
    }
    const Staging trial(destination.existing);
    fs::create_directories(trial.path() / destination.missing);
  } catch (const std::system_error& error) {
    throw unwritable(folder, error);
  }
}

void write_folder(const fs::path& folder, FolderKind kind, const FolderText& files,
                  const std::set<std::string>& left_alone) {
  require_writable(folder, kind);
  try {
    const auto [existing, missing] = destination_of(folder);
    Staging staging(existing);
    const fs::path fresh = staging.path() / "new";
    fs::create_directories(fresh / missing);
    for (const auto& [name, text] : files) {
      write_durably(fresh / missing / name, text);
    }
    if (!missing.empty()) {
      fs::rename(fresh / *missing.begin(), existing / *missing.begin());
      return;
    }
    // The first file goes first and comes last, so that even a crash leaves no readable mix of old and new.
    Renames out;
    Renames in;
    for (const FileLayout& layout : folder_layout(kind)) {
      const std::string name(layout.name);
      const fs::path file = existing / name;
      if (is_present(file) && !left_alone.contains(name)) {
        out.emplace_back(file, written_by_irops(file, layout) ? staging.path() / name : backup_name(file));
      }
      if (files.contains(name) && !left_alone.contains(name)) {
        in.emplace_back(fresh / name, file);
      }
    }
    out.insert(out.end(), in.rbegin(), in.rend());
    rename_all_or_none(out, staging);
  } catch (const std::system_error& error) {
    throw unwritable(folder, error);
  }
}

}  // namespace irops
