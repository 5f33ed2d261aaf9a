#include "cli/parameters/read_parameters.hpp"

#include <fmt/core.h>

namespace irops::cli {

std::vector<Parameter> with_read_options(std::vector<Parameter> parameters, ReadOptions& options) {
  options.on_warning = [](const std::string& warning) { fmt::print(stderr, "Warning: {}\n", warning); };
  parameters.push_back(choice("--date-order ORDER", "How to read a date such as 03/04/2026", options.date_order,
                              {{"dmy", DateOrder::day_first}, {"mdy", DateOrder::month_first}}));
  parameters.push_back(choice("--decimal MARK", "The decimal mark, for a number such as 1,234", options.decimal_mark,
                              {{"point", DecimalMark::point}, {"comma", DecimalMark::comma}}));
  parameters.push_back(choice("--repeated-time WHICH", "Which local time is meant as the clocks go back",
                              options.repeated_time,
                              {{"first", RepeatedTime::first}, {"second", RepeatedTime::second}}));
  parameters.push_back(text("--encoding NAME", "The code page of files that are not Unicode", options.encoding));
  return parameters;
}

}  // namespace irops::cli
