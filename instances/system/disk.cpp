#include "instances/system/disk.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>
#include <system_error>

namespace irops {
namespace {

[[noreturn]] void throw_errno(int code = errno) {
  throw std::system_error(code, std::generic_category());
}

/// `failure` is the error number of what came before, or 0.
void flush_and_close(int descriptor, int failure) {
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

}  // namespace

void write_durably(const std::filesystem::path& file, std::string_view bytes) {
  constexpr mode_t kReadAndWrite = 0666;
  const int descriptor = creat(file.c_str(), kReadAndWrite);
  if (descriptor < 0) {
    throw_errno();
  }
  int failure = 0;
  while (!bytes.empty() && failure == 0) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    failure = written < 0 && errno != EINTR ? errno : 0;
    bytes.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
  }
  flush_and_close(descriptor, failure);
}

void flush_to_disk(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    throw_errno();
  }
  flush_and_close(descriptor, 0);
}

Destination destination_of(const std::filesystem::path& path) {
  Destination destination;
  for (const std::filesystem::path& part : std::filesystem::weakly_canonical(std::filesystem::absolute(path))) {
    const bool exists =
        destination.missing.empty() && std::filesystem::exists(symlink_status(destination.existing / part));
    if (!part.empty()) {
      (exists ? destination.existing : destination.missing) /= part;
    }
  }
  return destination;
}

void try_writing_in(const std::filesystem::path& folder) {
  const auto [existing, missing] = destination_of(folder);
  const Staging trial(existing);
  std::filesystem::create_directories(trial.path() / missing);
}

Staging::Staging(const std::filesystem::path& parent) {
  std::string pattern = (parent / kPrefix).string() + "XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) {
    throw_errno();
  }
  path_ = pattern;
}

Staging::~Staging() {
  if (!kept_) {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
}

}  // namespace irops
