#include "instances/input_error.hpp"

#include <fmt/core.h>

namespace irops {

InputError::InputError(const std::filesystem::path& file, std::size_t line, const std::string& fault,
                       const std::string& remedy)
    : std::runtime_error(line > 0 ? fmt::format("{}:{}: {}; {}", file.string(), line, fault, remedy)
                                  : fmt::format("{}: {}; {}", file.string(), fault, remedy)),
      parts_(std::make_shared<Parts>(Parts{file.string(), line, fault, remedy})) {}

}  // namespace irops
