#include "cli/parameters/read_parameters.hpp"

#include <fmt/core.h>

namespace irops::cli {

std::vector<Parameter> with_read_options(std::vector<Parameter> parameters, ReadOptions& options) {
  options.on_warning = [](const std::string& warning) { fmt::print(stderr, "Warning: {}\n", warning); };
  bool reads_network = false;
  // The readers have to know these to tell a folder that serves as both from a file in the wrong one.
  for (Parameter& parameter : parameters) {
    const bool is_network = parameter.spelling == "NETWORK" || parameter.spelling == "--network NETWORK";
    reads_network = reads_network || is_network || parameter.spelling == "FOLDERS";
    if (is_network || parameter.spelling == "DISRUPTION") {
      parameter.store = [&options, is_network, store = parameter.store](const std::string& path) {
        store(path);
        (is_network ? options.network_path : options.disruption_paths.emplace_back()) = path;
      };
    }
  }
  parameters.push_back(choice("--date-order ORDER", "How to read a date such as 03/04/2026", options.date_order,
                              {{"dmy", DateOrder::day_first}, {"mdy", DateOrder::month_first}}));
  parameters.push_back(choice("--decimal MARK", "The decimal mark, for a number such as 1,234", options.decimal_mark,
                              {{"point", DecimalMark::point}, {"comma", DecimalMark::comma}}));
  parameters.push_back(choice("--repeated-time WHICH", "Which local time is meant as the clocks go back",
                              options.repeated_time,
                              {{"first", RepeatedTime::first}, {"second", RepeatedTime::second}}));
  parameters.push_back(text("--encoding NAME", "The code page of files that are not Unicode", options.encoding));
  if (reads_network) {
    parameters.push_back(
        text("--time-zone NAME", "The zone of every airport, where there is no airports.csv", options.time_zone));
  }
  return parameters;
}

}  // namespace irops::cli
