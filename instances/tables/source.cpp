#include "instances/tables/source.hpp"

#include <cerrno>
#include <fstream>
#include <memory>
#include <sstream>
#include <system_error>
#include <utility>

#include "instances/input_error.hpp"

namespace irops {
namespace {

InputError unreadable(const std::filesystem::path& file) {
  return {file, 0, "cannot be read: " + std::generic_category().message(errno), "check its permissions"};
}

ByteStream bytes_of(const std::shared_ptr<std::istream>& stream, const std::filesystem::path& name) {
  return [stream, name](std::span<char> buffer) {
    stream->read(buffer.data(), static_cast<std::streamsize>(buffer.size()));
    if (stream->bad()) {
      throw unreadable(name);
    }
    return static_cast<std::size_t>(stream->gcount());
  };
}

}  // namespace

void require_regular_file(const std::filesystem::path& file) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(file, error);
  if (error) {
    throw InputError(file, 0, "cannot be opened: " + error.message(), "check the path");
  }
  if (!std::filesystem::is_regular_file(status)) {
    throw InputError(file, 0, "is not a regular file", "give a file, not a folder, a pipe or a device");
  }
}

Source file_source(const std::filesystem::path& file) {
  return {file, [file] {
            require_regular_file(file);
            const auto stream = std::make_shared<std::ifstream>(file, std::ios::binary);
            if (!stream->is_open()) {
              throw unreadable(file);
            }
            return bytes_of(stream, file);
          }};
}

Source text_source(const std::filesystem::path& name, std::string text) {
  return {name, [name, text = std::move(text)] { return bytes_of(std::make_shared<std::istringstream>(text), name); }};
}

}  // namespace irops
