#include "cli/output/chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace irops::cli {
namespace {

constexpr double kChartLeft = 70;
constexpr double kChartRight = 590;
constexpr double kChartTop = 45;
constexpr double kChartBottom = 385;
constexpr double kLegendStep = 20;
/// Between the whiskers of two series at one place.
constexpr double kWhiskerShift = 3;
/// Okabe and Ito's, which colour-blind readers can tell apart. Dashes tell those apart that share one.
constexpr std::array kChartColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"};
constexpr std::array kChartDashes{"none", "6 3", "2 3"};

/// Round ends and ticks around some values.
struct Axis {
  double from = 0;
  double step = 1;
  int steps = 1;

  Axis(double least, double most) {
    constexpr double kWantedSteps = 6;
    const double rough = most > least ? (most - least) / kWantedSteps : 1;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    const std::array multiples{1.0, 2.0, 5.0, 10.0};
    step = power * *std::min(std::ranges::lower_bound(multiples, rough / power), multiples.end() - 1);
    from = step * std::floor(least / step);
    steps = std::max(1, static_cast<int>(std::ceil((most - from) / step)));
  }

  [[nodiscard]] double place(double value, double start, double end) const {
    return start + (end - start) * (value - from) / (step * steps);
  }
};

}  // namespace

std::string Chart::svg() const {
  double right = 0;
  double low = 0;
  double high = 0;
  for (const Series& each : series) {
    for (const ChartPoint& point : each.points) {
      right = std::max(right, point.x);
      low = std::min(low, point.low);
      high = std::max(high, point.high);
    }
  }
  const Axis across(0, right);
  const Axis up(low, high);
  const auto x = [&](double value) { return across.place(value, kChartLeft, kChartRight); };
  const auto y = [&](double value) { return up.place(value, kChartBottom, kChartTop); };
  std::string text = fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 820 440" font-family="sans-serif" font-size="13">
<rect width="820" height="440" fill="white"/><text x="70" y="26" font-size="16">{}</text>
<text x="330" y="428" text-anchor="middle">{}</text>
<text transform="translate(20 215) rotate(-90)" text-anchor="middle">{}</text>
)svg",
      title, x_label, y_label);
  for (int tick = 0; tick <= up.steps; ++tick) {
    const double value = up.from + tick * up.step;
    text +=
        fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#ddd"/><text x="62" y="{:.1f}" text-anchor="end">{:g}</text>)",
                    kChartLeft, y(value), kChartRight, y(value) + 4, value);
  }
  for (int tick = 0; tick <= across.steps; ++tick) {
    const double value = across.from + tick * across.step;
    text += fmt::format(R"(<text x="{:.1f}" y="404" text-anchor="middle">{:g}</text>)", x(value), value);
  }
  for (std::size_t index = 0; index < series.size(); ++index) {
    const char* const colour = kChartColours[index % kChartColours.size()];
    const double shift =
        joined ? kWhiskerShift * (static_cast<double>(index) - static_cast<double>(series.size() - 1) / 2) : 0;
    const double legend = kChartTop + kLegendStep * static_cast<double>(index);
    std::string line;
    for (const ChartPoint& point : series[index].points) {
      const double at = x(point.x) + shift;
      line += fmt::format("{}{:.1f} {:.1f}", line.empty() ? 'M' : 'L', at, y(point.y));
      text += fmt::format(R"(<path d="M{0:.1f} {1:.1f}V{2:.1f}" stroke="{3}" opacity=".5"/>)"
                          R"(<circle cx="{0:.1f}" cy="{4:.1f}" r="3" fill="{3}" opacity="{5}"/>)",
                          at, y(point.low), y(point.high), colour, y(point.y), joined ? 1 : 0.35);
    }
    text +=
        fmt::format(R"(<path d="{}M605 {}h24" fill="none" stroke="{}" stroke-width="2" stroke-dasharray="{}"/>)"
                    R"(<text x="636" y="{}">{}</text>)"
                    "\n",
                    joined ? line : "", legend, colour,
                    kChartDashes[index / kChartColours.size() % kChartDashes.size()], legend + 4, series[index].name);
  }
  return text + "</svg>\n";
}

}  // namespace irops::cli
