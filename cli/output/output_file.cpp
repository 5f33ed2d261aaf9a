#include "cli/output/output_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <string>
#include <system_error>

#include "instances/input_error.hpp"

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

void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  if (std::filesystem::create_directories(folder, error); error) {
    throw unwritable(folder, error);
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
  std::error_code error(stream_ ? 0 : (errno != 0 ? errno : EIO), std::generic_category());
  if (!error) {
    std::filesystem::rename(draft_, file_, error);
  }
  if (error) {
    throw unwritable(file_, error);
  }
}

void write_file(const std::filesystem::path& file, std::string_view bytes) {
  DraftFile draft(file);
  draft.stream() << bytes;
  draft.commit();
}

}  // namespace irops::cli
