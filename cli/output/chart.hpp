#pragma once

#include <string>
#include <vector>

namespace irops::cli {

struct ChartPoint {
  double x = 0;
  double y = 0;
  double low = 0;  ///< With `high`, the ends of a whisker.
  double high = 0;
};

struct Series {
  std::string name;
  std::vector<ChartPoint> points;
};

/// Its texts are the program's own, and are not escaped.
struct Chart {
  std::string title;
  std::string x_label;
  std::string y_label;
  bool joined = true;  ///< Lines with whiskers, or else dots.
  std::vector<Series> series;

  [[nodiscard]] std::string svg() const;
};

}  // namespace irops::cli
