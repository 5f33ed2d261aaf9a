#pragma once

#include <stdexcept>

namespace irops::cli {

/// A command line that the user can put right.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace irops::cli
