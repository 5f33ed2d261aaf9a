#include "cli/output/simulation_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "cli/output/wording.hpp"
#include "report/text_table.hpp"

namespace irops::cli {
namespace {

std::vector<std::string> cost_row(std::string label, const std::vector<double>& costs) {
  std::vector<std::string> row{std::move(label)};
  std::ranges::transform(costs, std::back_inserter(row), grouped);
  return row;
}

std::string costs_by_day(const std::vector<std::string>& methods, const std::vector<DayOutcome>& days) {
  TextRows rows{{"Day"}};
  for (const std::string& method : methods) {
    rows.front().insert(rows.front().end(), {method + ", planned", method + ", realised"});
  }
  rows.front().insert(rows.front().end(), {"hindsight", "letting delays run"});
  std::vector<double> means(rows.front().size() - 1, 0);
  for (const DayOutcome& day : days) {
    std::vector<double> costs;
    for (const SimulatedDay& flown : day.flown) {
      costs.insert(costs.end(), {flown.planned_cost, flown.verdict.cost});
    }
    costs.insert(costs.end(), {day.yardsticks.hindsight.cost, day.yardsticks.waiting.cost});
    for (std::size_t column = 0; column < costs.size(); ++column) {
      means[column] += costs[column] / static_cast<double>(days.size());
    }
    rows.push_back(cost_row(day.name, costs));
  }
  rows.push_back(cost_row("Mean", means));
  return text_table(std::move(rows));
}

std::string costs_by_part(const std::vector<std::string>& methods, const std::vector<DayOutcome>& days) {
  std::map<std::string, std::vector<double>> means;
  const auto add = [&](std::size_t column, const Verdict& verdict) {
    for (const auto& [part, cost] : verdict.parts) {
      means.try_emplace(part, methods.size() + 2, 0).first->second[column] += cost / static_cast<double>(days.size());
    }
  };
  for (const DayOutcome& day : days) {
    for (std::size_t method = 0; method < methods.size(); ++method) {
      add(method, day.flown[method].verdict);
    }
    add(methods.size(), day.yardsticks.hindsight);
    add(methods.size() + 1, day.yardsticks.waiting);
  }
  TextRows rows{{"Mean by part"}};
  for (const std::string& method : methods) {
    rows.front().push_back(method + ", realised");
  }
  rows.front().insert(rows.front().end(), {"hindsight", "letting delays run"});
  for (const auto& [part, costs] : means) {
    rows.push_back(cost_row(part, costs));
    std::ranges::replace(rows.back().front(), '_', ' ');
  }
  return text_table(std::move(rows));
}

std::string ratios_to_hindsight(const std::vector<std::string>& methods, const std::vector<DayOutcome>& days) {
  TextRows rows{{"Realised over hindsight", "geometric mean", "days"}};
  for (std::size_t method = 0; method < methods.size(); ++method) {
    double logarithms = 0;
    int counted = 0;
    for (const DayOutcome& day : days) {
      // A quiet day costs nothing, and cancellations can save more than they cost.
      if (const double realised = day.flown[method].verdict.cost; realised > 0 && day.yardsticks.hindsight.cost > 0) {
        logarithms += std::log(realised / day.yardsticks.hindsight.cost);
        ++counted;
      }
    }
    rows.push_back({methods[method], counted > 0 ? fmt::format("{:.3f}", std::exp(logarithms / counted)) : "-",
                    fmt::format("{} of {}", counted, days.size())});
  }
  return text_table(std::move(rows));
}

}  // namespace

std::string simulation_report(const std::vector<std::string>& methods, const std::vector<DayOutcome>& days) {
  return costs_by_day(methods, days) + "\n" + costs_by_part(methods, days) + "\n" + ratios_to_hindsight(methods, days);
}

}  // namespace irops::cli
