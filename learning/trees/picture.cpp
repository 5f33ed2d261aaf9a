#include "learning/trees/picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "learning/rules.hpp"

namespace irops::learning {
namespace {

// In pixels.
constexpr double kLetterWidth = 7.4;  // Generous for the font, whose real widths only the viewer knows.
constexpr double kLineHeight = 16;
constexpr double kPadding = 8;
constexpr double kBoxHeight = 3 * kLineHeight + kPadding;
constexpr double kLevelHeight = 130;
constexpr double kThickestLine = 9;

/// Red and blue for two classes, as in the thesis. Further classes take the rest in turn.
constexpr std::array kClassColours = {"#e4572e", "#3b8bd4", "#2ca58d", "#f0b429", "#b574c9", "#8d6e63", "#9aa5b1"};

std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char letter : printable(text)) {
    const bool special = letter == '&' || letter == '<' || letter == '>';
    escaped += special ? fmt::format("&#{};", static_cast<int>(letter)) : std::string(1, letter);
  }
  return escaped;
}

double text_width(std::string_view text) {
  return kLetterWidth * static_cast<double>(text.size()) + 2 * kPadding;
}

class TreePicture {
 public:
  explicit TreePicture(const Classifier& classifier)
      : classifier_(classifier), tree_(std::get<Tree>(classifier.model)), boxes_(tree_.nodes.size()) {
    for (std::size_t index = boxes_.size(); index-- > 0;) {
      measure(index);
    }
    place(0, kPadding, kPadding);
  }

  [[nodiscard]] std::string svg() const {
    std::string lines;
    std::string shapes;
    double height = 0;
    for (std::size_t index = 0; index < boxes_.size(); ++index) {
      height = std::max(height, boxes_[index].top + kBoxHeight + kPadding);
      shapes += box(index);
      if (!tree_.nodes[index].is_leaf()) {
        lines += branch(index, true) + branch(index, false);
      }
    }
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" )"
        R"(font-family="sans-serif" font-size="12" text-anchor="middle">)"
        "\n<title>Classification tree</title>\n"
        R"(<rect width="100%" height="100%" fill="white"/>)"
        "\n{2}{3}</svg>\n",
        boxes_[0].span + 2 * kPadding, height, lines, shapes);
  }

 private:
  struct Box {
    std::array<std::string, 3> lines;  ///< The first is in bold.
    std::string condition;             ///< Of the branch that leads here.
    double width = 0;
    double span = 0;  ///< The width of the whole subtree.
    double centre = 0;
    double top = 0;
  };

  /// Children first.
  void measure(std::size_t index) {
    const Tree::Node& node = tree_.nodes[index];
    const std::string& prediction = classifier_.class_names[label(index)];
    const std::string share = fmt::format("{:.1f}% of rows", 100 * tree_.weight(index) / tree_.weight(0));
    const std::string chance = fmt::format("{:.1f}%", 100 * probability(index));
    Box& box = boxes_[index];
    box.lines = node.is_leaf() ? std::array{prediction, chance, share}
                               : std::array{classifier_.feature_names[node.feature], prediction + ": " + chance, share};
    for (const std::string& line : box.lines) {
      box.width = std::max(box.width, text_width(line));
    }
    box.span = box.width + kPadding;
    if (!node.is_leaf()) {
      for (const bool left : {true, false}) {
        Box& child = boxes_[left ? node.left : node.right];
        child.condition = branch_condition(node, left);
        child.span = std::max(child.span, text_width(child.condition));
      }
      box.span = std::max(box.span, boxes_[node.left].span + boxes_[node.right].span);
    }
  }

  void place(std::size_t index, double left_edge, double top) {
    Box& box = boxes_[index];
    box.top = top;
    box.centre = left_edge + box.span / 2;
    if (const Tree::Node& node = tree_.nodes[index]; !node.is_leaf()) {
      const double start = box.centre - (boxes_[node.left].span + boxes_[node.right].span) / 2;
      place(node.left, start, top + kLevelHeight);
      place(node.right, start + boxes_[node.left].span, top + kLevelHeight);
    }
  }

  [[nodiscard]] Label label(std::size_t index) const { return classifier_.decide(tree_.output(index)); }
  [[nodiscard]] double probability(std::size_t index) const {
    return tree_.output(index)[label(index)] / tree_.weight(index);
  }

  static std::string text(double centre, double baseline, std::string_view words, bool bold) {
    return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{}>{}</text>\n", centre, baseline,
                       bold ? R"( font-weight="bold")" : "", xml_text(words));
  }

  [[nodiscard]] std::string box(std::size_t index) const {
    constexpr double kDeepestShade = 0.8;  // Black text stays legible on it.
    const Box& box = boxes_[index];
    const double shade = tree_.nodes[index].is_leaf() ? kDeepestShade * probability(index) * probability(index) : 0;
    std::string shapes = fmt::format(
        R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{}" rx="6" stroke="#444" fill="{}" fill-opacity="{:.2f}"/>)"
        "\n",
        box.centre - box.width / 2, box.top, box.width, kBoxHeight, kClassColours[label(index) % kClassColours.size()],
        shade);
    for (std::size_t line = 0; line < box.lines.size(); ++line) {
      shapes += text(box.centre, box.top + static_cast<double>(line + 1) * kLineHeight, box.lines[line], line == 0);
    }
    return shapes + (index == 0 ? "" : text(box.centre, box.top - kLineHeight / 3, box.condition, false));
  }

  /// A curve that ends above the child's condition.
  [[nodiscard]] std::string branch(std::size_t index, bool left) const {
    const std::size_t child = left ? tree_.nodes[index].left : tree_.nodes[index].right;
    const double start = boxes_[index].top + kBoxHeight;
    const double end = boxes_[child].top - kLineHeight - kPadding / 2;
    return fmt::format(R"(<path d="M{0:.1f} {1:.1f}C{0:.1f} {4:.1f} {2:.1f} {4:.1f} {2:.1f} {3:.1f}" fill="none" )"
                       R"(stroke="#999" stroke-width="{5:.1f}"/>)"
                       "\n",
                       boxes_[index].centre, start, boxes_[child].centre, end, (start + end) / 2,
                       1 + (kThickestLine - 1) * tree_.weight(child) / tree_.weight(index));
  }

  const Classifier& classifier_;
  const Tree& tree_;
  std::vector<Box> boxes_;
};

}  // namespace

std::string draw_tree(const Classifier& classifier) {
  return TreePicture(classifier).svg();
}

}  // namespace irops::learning
