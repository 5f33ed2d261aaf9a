#include "cli/output/output_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <string>
#include <system_error>

#include "instances/input_error.hpp"
#include "instances/system/disk.hpp"
#include "instances/system/replacement.hpp"

namespace irops::cli {
namespace {

InputError unwritable(const std::filesystem::path& file, std::error_code error) {
  return {file, 0, "cannot be written: " + error.message(), "choose a folder that exists, with room and permission"};
}

}  // namespace

void require_replaceable(const std::filesystem::path& file, std::string_view beginning) {
  if (access((file.parent_path() / ".").c_str(), W_OK) != 0) {
    throw unwritable(file, {errno, std::generic_category()});
  }
  std::error_code error;
  if (!std::filesystem::exists(file, error)) {
    if (error) {
      throw unwritable(file, error);
    }
    return;
  }
  const bool regular = std::filesystem::is_regular_file(file, error);
  std::string found(beginning.size(), '\0');
  if (regular) {
    std::ifstream(file, std::ios::binary).read(found.data(), std::ssize(found));
  }
  if (!regular || (found != beginning && std::filesystem::file_size(file, error) > 0)) {
    throw InputError(file, 0, "exists, and is not a file of the kind to be written",
                     "choose another name, or remove it");
  }
}

void require_writable_folder(const std::filesystem::path& folder) {
  try {
    try_writing_in(folder);
  } catch (const std::system_error& error) {
    throw unwritable(folder, error.code());
  }
}

void write_files(const std::filesystem::path& folder, const std::map<std::string, std::string>& files) {
  try {
    const auto [existing, missing] = destination_of(folder);
    if (!missing.empty()) {
      create_folder({existing, missing}, files);
      return;
    }
    Replacement replacement{.texts = {files.begin(), files.end()}};
    for (const auto& [name, text] : files) {
      replacement.names.push_back(name);
    }
    replace_files(existing, replacement);
  } catch (const std::system_error& error) {
    throw unwritable(folder, error.code());
  }
}

DraftFile::DraftFile(std::filesystem::path file)
    : file_(std::move(file)),
      draft_(file_.parent_path() / fmt::format(".irops-{}-{:x}.part", getpid(), hash_value(file_))),
      stream_(draft_, std::ios::binary) {}

DraftFile::~DraftFile() {
  std::error_code ignored;
  std::filesystem::remove(draft_, ignored);
}

void DraftFile::commit() {
  stream_.close();
  if (!stream_) {
    throw unwritable(file_, {errno != 0 ? errno : EIO, std::generic_category()});
  }
  try {
    flush_to_disk(draft_);
    if (const std::filesystem::file_status old = std::filesystem::status(file_); is_regular_file(old)) {
      std::error_code unsupported;
      std::filesystem::permissions(draft_, old.permissions(), unsupported);
    }
    std::filesystem::rename(draft_, file_);
  } catch (const std::system_error& error) {
    throw unwritable(file_, error.code());
  }
}

void write_file(const std::filesystem::path& file, std::string_view bytes) {
  DraftFile draft(file);
  draft.stream() << bytes;
  draft.commit();
}

}  // namespace irops::cli
