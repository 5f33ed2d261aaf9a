#pragma once

#include <string>
#include <vector>

#include "branching/trace.hpp"

namespace irops::cli {

/// Draws the largest of the trees that it is shown: a dot for each node, lower the higher its bound.
class SearchPicture {
 public:
  void add(const branching::NodeRecord& record);
  [[nodiscard]] std::string svg() const;

 private:
  std::vector<branching::NodeRecord> current_;
  std::vector<branching::NodeRecord> largest_;
};

}  // namespace irops::cli
