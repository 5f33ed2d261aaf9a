#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>

namespace irops {

/// Something that the user can put right: bad input, or a path that cannot be written.
/// `what()` reads: flights.csv:212: departure "25:00" is not a time; write it as 2008-01-18T13:05Z
class InputError : public std::runtime_error {
 public:
  /// `line` counts from 1, and is 0 for a whole file. `fault` says what is wrong and quotes the value.
  InputError(const std::filesystem::path& file, std::size_t line, const std::string& fault, const std::string& remedy);

  struct Parts {
    std::string file;
    std::size_t line = 0;
    std::string fault;
    std::string remedy;
  };

  /// What `what()` is made of, for a program to read.
  [[nodiscard]] const Parts& parts() const { return *parts_; }

 private:
  std::shared_ptr<const Parts> parts_;  ///< Shared, since copying an exception must not throw.
};

}  // namespace irops
