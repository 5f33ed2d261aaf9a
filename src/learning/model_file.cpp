#include "learning/model_file.hpp"

#include <cereal/archives/portable_binary.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <fstream>
#include <functional>
#include <iterator>
#include <sstream>
#include <system_error>
#include <type_traits>

#include "instances/input_error.hpp"

namespace irops::learning {
namespace {

template <typename Value, typename... Kinds>
concept OneOf = (std::same_as<std::remove_const_t<Value>, Kinds> || ...);

/// The layout of the payload, for both directions. Any change here needs a new version.
template <typename Archive, typename Value>
void transfer_fields(Archive& archive, Value& value) {
  if constexpr (OneOf<Value, Classifier>) {
    archive(value.feature_names, value.class_names, value.class_weights, value.importance, value.optimal, value.model);
  } else if constexpr (OneOf<Value, Tree>) {
    archive(value.nodes, value.outputs);
  } else if constexpr (OneOf<Value, Tree::Node>) {
    archive(value.threshold, value.feature, value.left, value.right, value.missing_left, value.saw_missing);
  } else if constexpr (OneOf<Value, Forest, BoostedTrees>) {
    archive(value.trees);
  } else {
    archive(value.means, value.intercepts, value.coefficients);
  }
}

using Model = decltype(Classifier::model);

template <typename Value>
concept Sequence = requires(Value value) {
  value.size();
};

class PayloadWriter {
 public:
  explicit PayloadWriter(std::ostream& stream)
      : archive_(stream, cereal::PortableBinaryOutputArchive::Options::LittleEndian()) {}

  template <typename... Values>
  void operator()(const Values&... values) {
    (write(values), ...);
  }

 private:
  template <typename Value>
  void write(const Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) {
      archive_(value);
    } else if constexpr (Sequence<Value>) {
      write<std::uint64_t>(value.size());
      std::ranges::for_each(value, std::ref(*this));
    } else if constexpr (OneOf<Value, Model>) {
      write(static_cast<std::uint8_t>(value.index()));
      std::visit(*this, value);
    } else {
      transfer_fields(*this, value);
    }
  }

  cereal::PortableBinaryOutputArchive archive_;
};

void require_sound(bool holds, const char* fault) {
  if (!holds) {
    throw cereal::Exception(fault);
  }
}

/// Unlike cereal's own containers it trusts no count: a sequence grows only as its elements are read.
class PayloadReader {
 public:
  explicit PayloadReader(std::istream& stream) : archive_(stream) {}

  template <typename... Values>
  void operator()(Values&... values) {
    (read(values), ...);
  }

 private:
  template <typename Value>
  Value take() {
    Value value{};
    read(value);
    return value;
  }

  template <typename Value>
  void read(Value& value) {
    if constexpr (OneOf<Value, bool>) {
      value = take<std::uint8_t>() != 0;
    } else if constexpr (std::is_arithmetic_v<Value>) {
      archive_(value);
    } else if constexpr (Sequence<Value>) {
      for (auto count = take<std::uint64_t>(); count > 0; --count) {
        value.push_back(take<typename Value::value_type>());
      }
    } else if constexpr (OneOf<Value, Model>) {
      const std::array<Model, std::variant_size_v<Model>> kinds = {Tree{}, Forest{}, BoostedTrees{}, Logistic{}};
      const auto kind = take<std::uint8_t>();
      require_sound(kind < kinds.size(), "its kind is unknown");
      value = kinds[kind];
      std::visit(*this, value);
    } else {
      transfer_fields(*this, value);
    }
  }

  cereal::PortableBinaryInputArchive archive_;
};

void check_numbers(const std::vector<double>& numbers, std::size_t count) {
  require_sound(numbers.size() == count, "a list has the wrong length");
  require_sound(std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); }),
                "a number is not finite");
}

void check_tree(const Tree& tree, std::size_t features) {
  require_sound(!tree.nodes.empty(), "a tree has no nodes");
  check_numbers(tree.outputs, tree.nodes.size() * tree.width);
  std::vector<int> depths(tree.nodes.size());
  for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
    require_sound(index == 0 || depths[index] > 0, "a node has no parent");
    if (const Tree::Node& node = tree.nodes[index]; !node.is_leaf()) {
      require_sound(node.feature < features && !std::isnan(node.threshold), "a split has no meaning");
      require_sound(depths[index] < kMaxDepth, "a tree is too deep");
      for (const std::uint32_t child : {node.left, node.right}) {
        require_sound(child > index && child < depths.size() && depths[child] == 0, "its nodes do not form a tree");
        depths[child] = depths[index] + 1;
      }
    }
  }
}

void check_model(const Tree& tree, std::size_t features, std::size_t /*classes*/) {
  check_tree(tree, features);
  require_sound(std::ranges::min(tree.outputs) >= 0, "a weight is negative");
  for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
    require_sound(tree.weight(node) > 0 && std::isfinite(tree.weight(node)), "a node has no weight");
  }
}

template <OneOf<Forest, BoostedTrees> Ensemble>
void check_model(const Ensemble& ensemble, std::size_t features, std::size_t classes) {
  require_sound(!ensemble.trees.empty() && ensemble.trees.size() % scored_classes(classes) == 0, "trees are missing");
  for (const Tree& tree : ensemble.trees) {
    check_tree(tree, features);
  }
}

void check_model(const Logistic& logistic, std::size_t features, std::size_t classes) {
  check_numbers(logistic.means, features);
  check_numbers(logistic.intercepts, classes);
  check_numbers(logistic.coefficients, classes * features);
}

void check_classifier(const Classifier& classifier) {
  const std::size_t features = classifier.feature_names.size();
  const std::size_t classes = classifier.class_names.size();
  require_sound(classes >= 1 && classes <= kMaxClasses, "it has no classes, or too many");
  check_numbers(classifier.class_weights, classes);
  require_sound(std::ranges::min(classifier.class_weights) > 0, "a class has no weight");
  check_numbers(classifier.importance, features);
  std::visit([&](const auto& model) { check_model(model, features, classes); }, classifier.model);
}

}  // namespace

std::string encode_classifier(const Classifier& classifier) {
  std::ostringstream payload;
  PayloadWriter writer(payload);
  writer(classifier);
  return seal(kClassifierFormat, payload.view());
}

Classifier decode_classifier(std::string_view bytes, const std::filesystem::path& source) {
  std::istringstream payload{std::string(unseal(kClassifierFormat, bytes, source).bytes)};
  try {
    Classifier classifier;
    PayloadReader reader(payload);
    reader(classifier);
    require_sound(payload.peek() == std::istringstream::traits_type::eof(), "bytes are left over");
    if (Tree* tree = std::get_if<Tree>(&classifier.model)) {
      tree->width = classifier.class_names.size();
    }
    check_classifier(classifier);
    return classifier;
  } catch (const cereal::Exception& error) {
    throw InputError(source, 0, std::string("the model is malformed: ") + error.what(), "train it anew");
  }
}

Classifier load_classifier(const std::filesystem::path& file) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  std::ifstream stream(file, std::ios::binary);
  if (error || !stream) {
    throw InputError(file, 0, "the model cannot be read" + (error ? ": " + error.message() : ""),
                     "check the path and its permissions");
  }
  // The magic comes first, so that a large file of another kind is refused unread.
  std::string bytes(std::min<std::uintmax_t>(size, kClassifierFormat.magic.size()), '\0');
  stream.read(bytes.data(), std::ssize(bytes));
  if (bytes == kClassifierFormat.magic) {
    bytes.append(std::istreambuf_iterator<char>(stream), {});
  }
  return decode_classifier(bytes, file);
}

}  // namespace irops::learning
