#pragma once

#include <cstdint>
#include <vector>

#include "branching/column.hpp"

namespace irops::branching {

/// Never zero.
[[nodiscard]] std::uint64_t fingerprint_of(const Column& column);
[[nodiscard]] std::uint64_t fingerprint_of(const Row& row);

/// Fingerprints are their own hashes, so one flat table holds them with no allocation for each.
class FingerprintSet {
 public:
  /// Returns whether it was new.
  bool insert(std::uint64_t fingerprint);
  void clear();

 private:
  std::vector<std::uint64_t> slots_;
  std::size_t size_ = 0;
};

}  // namespace irops::branching
