#include "cli/output/paired_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <vector>

#include "report/text_table.hpp"
#include "studies/statistics.hpp"

namespace irops::cli {
namespace {

struct Quantity {
  std::string_view name;
  double (*of)(const Run&);
  double shift;
  int decimals;
};

constexpr std::array<Quantity, 3> kQuantities{
    {{"Cost", [](const Run& run) { return std::max(0.0, run.cost); }, 1, 0},
     {"Nodes", [](const Run& run) { return static_cast<double>(run.nodes); }, 10, 1},
     {"CPU seconds", [](const Run& run) { return run.cpu_seconds; }, 0.1, 3}}};

/// One entrant's runs at one limit.
struct Sample {
  Sample(const ComparisonReport& report, std::size_t entrant, std::size_t limit, const Quantity& quantity) {
    std::vector<std::vector<double>> by_day(report.days.size());
    for (const Run& run : report.runs) {
      if (run.entrant == entrant && run.limit == limit) {
        by_day[run.day].push_back(quantity.of(run));
      }
    }
    for (const std::vector<double>& seeds : by_day) {
      days.push_back(shifted_geometric_mean(seeds, quantity.shift));
      spread += standard_deviation(seeds) / (days.back() + quantity.shift) / static_cast<double>(by_day.size());
    }
    mean = shifted_geometric_mean(days, quantity.shift);
  }

  std::vector<double> days;  ///< Each one's mean over the seeds.
  double mean = 0;
  double spread = 0;
};

/// The seeds of one day are not independent trials, so the days are what is paired.
std::string against(const Sample& sample, const Sample& first, double shift) {
  constexpr double kRoundingError = 1e-9;
  std::vector<double> differences;
  for (std::size_t day = 0; day < sample.days.size(); ++day) {
    const double difference = std::log((sample.days[day] + shift) / (first.days[day] + shift));
    differences.push_back(std::abs(difference) > kRoundingError ? difference : 0);
  }
  return fmt::format("{}, p = {:.2g}",
                     first.mean > kRoundingError ? fmt::format("{:.4f}", sample.mean / first.mean) : "-",
                     signed_rank_p_value(differences));
}

}  // namespace

std::string paired_tables(const ComparisonReport& report) {
  std::string text;
  for (std::size_t limit = 0; limit < report.limits.values.size(); ++limit) {
    TextRows means{{"Method", "Proved"}};
    TextRows tests{{"Method"}};
    for (const Quantity& quantity : kQuantities) {
      means.front().emplace_back(quantity.name);
      tests.front().emplace_back(quantity.name);
    }
    for (std::size_t entrant = 0; entrant < report.entrants.size(); ++entrant) {
      const auto proved = std::ranges::count_if(report.runs, [&](const Run& run) {
        return run.entrant == entrant && run.limit == limit && run.status == SolveStatus::optimal;
      });
      means.push_back(
          {report.entrants[entrant].name, fmt::format("{} of {}", proved, report.days.size() * report.limits.seeds)});
      tests.push_back({report.entrants[entrant].name});
      for (const Quantity& quantity : kQuantities) {
        const Sample sample(report, entrant, limit, quantity);
        means.back().push_back(fmt::format("{:.{}f}", sample.mean, quantity.decimals) +
                               (report.limits.seeds > 1 ? fmt::format(" +/- {:.2f}%", 100 * sample.spread) : ""));
        tests.back().push_back(against(sample, Sample(report, 0, limit, quantity), quantity.shift));
      }
    }
    const std::string at = fmt::format("{} {}", report.limits.values[limit], report.limits.of_work ? "units" : "s");
    text += fmt::format("\n## Geometric means at {}{}\n\n{}", at,
                        report.limits.seeds > 1 ? ", and the spread over seeds" : "", text_table(std::move(means)));
    tests.erase(tests.begin() + 1);
    if (tests.size() > 1) {
      text += fmt::format("\n## Over {} at {}, with a signed-rank test on the days\n\n{}", report.entrants.front().name,
                          at, text_table(std::move(tests)));
    }
  }
  return text;
}

}  // namespace irops::cli
