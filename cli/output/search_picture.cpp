#include "cli/output/search_picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "cli/output/wording.hpp"

namespace irops::cli {
namespace {

using Records = std::vector<branching::NodeRecord>;

/// Browsers slow down beyond this, and the dots merge anyway.
constexpr std::size_t kMostDrawnNodes = 20'000;
constexpr double kPictureWidth = 1000;
constexpr double kPlotLeft = 110;
constexpr double kPlotRight = 980;
constexpr double kPlotTop = 70;
constexpr double kPlotBottom = 560;
constexpr int kBoundTicks = 5;
constexpr double kLegendSpacing = 110;
/// By outcome, from the palette of Okabe and Ito, which colour-blind readers can tell apart.
constexpr std::array kOutcomeColours{"#0072b2", "#999999", "#009e73", "#d55e00", "#cc79a7", "#e69f00"};

/// From 0 to 1: each node is centred over a stretch as wide as its share of the leaves.
std::vector<double> horizontal_places(const Records& nodes) {
  std::vector<double> leaves(nodes.size(), 0);
  for (std::size_t node = nodes.size(); node-- > 0;) {
    leaves[node] = std::max(leaves[node], 1.0);
    if (nodes[node].parent >= 0) {
      leaves[nodes[node].parent] += leaves[node];
    }
  }
  std::vector<double> next_free(nodes.size(), 0);
  std::vector<double> places;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    if (const int parent = nodes[node].parent; parent >= 0) {
      next_free[node] = next_free[parent];
      next_free[parent] += leaves[node];
    }
    places.push_back((next_free[node] + leaves[node] / 2) / leaves.front());
  }
  return places;
}

std::string drawn_nodes(const Records& nodes) {
  double lowest = branching::kInfinity;
  double highest = -branching::kInfinity;
  for (const branching::NodeRecord& node : nodes) {
    if (const double bound = std::min(node.bound, node.best_cost); std::isfinite(bound)) {
      lowest = std::min(lowest, bound);
      highest = std::max(highest, bound);
    }
  }
  if (lowest > highest) {
    return "";
  }
  // Pruned nodes may lie far beyond the best cost, and would squeeze the rest.
  highest = std::max(lowest + 1, std::min(highest, lowest + 2 * (nodes.back().best_cost - lowest)));
  const auto y_of = [&](double bound) {
    return kPlotTop + (kPlotBottom - kPlotTop) * (std::clamp(bound, lowest, highest) - lowest) / (highest - lowest);
  };
  const std::vector<double> places = horizontal_places(nodes);
  const auto x_of = [&](int node) { return kPlotLeft + (kPlotRight - kPlotLeft) * places[node]; };
  std::string lines;
  std::string dots;
  for (int tick = 0; tick <= kBoundTicks; ++tick) {
    const double bound = lowest + (highest - lowest) * tick / kBoundTicks;
    lines += fmt::format(
        R"(<path d="M{0} {2:.1f}H{1}" stroke="#eee"/><text x="{0}" y="{2:.1f}" dx="-8" dy="4" text-anchor="end">{3}</text>)"
        "\n",
        kPlotLeft, kPlotRight, y_of(bound), grouped(bound));
  }
  for (const branching::NodeRecord& node : nodes) {
    if (node.parent >= 0) {
      lines += fmt::format("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" stroke=\"#bbb\"/>\n", x_of(node.parent),
                           y_of(nodes[node.parent].bound), x_of(node.node), y_of(node.bound));
    }
    dots += fmt::format(
        R"(<circle cx="{:.1f}" cy="{:.1f}" r="3.5" fill="{}"><title>node {}, {}, bound {:.2f}: {}</title></circle>)"
        "\n",
        x_of(node.node), y_of(node.bound), kOutcomeColours[index(node.outcome)], node.node,
        node.decision ? decision_wording(*node.decision) : "the root", node.bound, outcome_name(node.outcome));
  }
  return lines + dots;
}

}  // namespace

void SearchPicture::add(const branching::NodeRecord& record) {
  if (record.node == 0) {
    if (current_.size() > largest_.size()) {
      largest_.swap(current_);
    }
    current_.clear();
  }
  if (current_.size() < kMostDrawnNodes) {
    current_.push_back(record);
    current_.back().candidates = {};
  }
}

std::string SearchPicture::svg() const {
  const Records& nodes = current_.size() > largest_.size() ? current_ : largest_;
  std::string picture = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" font-family="sans-serif" font-size="13">
<rect width="{0}" height="{1}" fill="white"/>
<text x="20" y="24" font-size="16">{2}{3} nodes, by their {4}</text>
)",
      kPictureWidth, kPlotBottom + 20, nodes.size() == kMostDrawnNodes ? "The first " : "",
      grouped(static_cast<double>(nodes.size())),
      nodes.empty() || nodes.front().bounds_hold ? "bound" : "estimated bound");
  for (int outcome = 0; outcome < std::ssize(kOutcomeColours); ++outcome) {
    picture += fmt::format(R"(<circle cx="{0}" cy="44" r="5" fill="{1}"/><text x="{0}" y="48" dx="10">{2}</text>)"
                           "\n",
                           kPlotLeft + kLegendSpacing * outcome, kOutcomeColours[outcome],
                           outcome_name(static_cast<branching::NodeOutcome>(outcome)));
  }
  return picture + drawn_nodes(nodes) + "</svg>\n";
}

}  // namespace irops::cli
