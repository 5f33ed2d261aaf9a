#pragma once

#include <cereal/archives/portable_binary.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <functional>
#include <optional>
#include <sstream>
#include <type_traits>

#include "instances/input_error.hpp"
#include "instances/time.hpp"
#include "learning/classifier.hpp"
#include "learning/envelope.hpp"

// The bytes behind an envelope. A struct takes part through an overload of `transfer_fields` in this namespace, which
// gives its layout for both directions. Any change to one needs a new version of each format that holds it.

namespace irops::learning {

template <typename Value, typename... Kinds>
concept OneOf = (std::same_as<std::remove_const_t<Value>, Kinds> || ...);

template <typename Archive, OneOf<Classifier> Value>
void transfer_fields(Archive& archive, Value& value) {
  archive(value.feature_names, value.class_names, value.class_weights, value.importance, value.optimal, value.model);
}

template <typename Archive, OneOf<Tree> Value>
void transfer_fields(Archive& archive, Value& value) {
  archive(value.nodes, value.outputs);
}

template <typename Archive, OneOf<Tree::Node> Value>
void transfer_fields(Archive& archive, Value& value) {
  archive(value.threshold, value.feature, value.left, value.right, value.missing_left, value.saw_missing);
}

template <typename Archive, OneOf<Forest, BoostedTrees> Value>
void transfer_fields(Archive& archive, Value& value) {
  archive(value.trees);
}

template <typename Archive, OneOf<Logistic> Value>
void transfer_fields(Archive& archive, Value& value) {
  archive(value.means, value.intercepts, value.coefficients);
}

template <typename Value>
concept Sequence = requires(Value value) {
  value.size();
};

/// A vector or a string, and not a Table.
template <typename Value>
concept Growable = requires(Value value) {
  value.clear();
};

template <typename Value>
concept Optional = requires(Value value) {
  value.has_value();
};

template <typename Value>
concept Identifier = requires(Value value) {
  value.valid();
};

using ClassifierKind = decltype(Classifier::model);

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
      std::for_each(value.begin(), value.end(), std::ref(*this));
    } else if constexpr (Optional<Value>) {
      write(value.has_value());
      if (value) {
        write(*value);
      }
    } else if constexpr (Identifier<Value>) {
      write(value.index());
    } else if constexpr (OneOf<Value, Minutes>) {
      write(value.count());
    } else if constexpr (OneOf<Value, Time>) {
      write(value.time_since_epoch());
    } else if constexpr (OneOf<Value, ClassifierKind>) {
      write(static_cast<std::uint8_t>(value.index()));
      std::visit(*this, value);
    } else {
      transfer_fields(*this, value);
    }
  }

  cereal::PortableBinaryOutputArchive archive_;
};

/// For the checks that `decode` makes.
inline void require_sound(bool holds, const char* fault) {
  if (!holds) {
    throw cereal::Exception(fault);
  }
}

/// Gives a classifier that was just read the width of its tree, and checks that it is safe to use.
void finish_reading(Classifier& classifier);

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
      using Item = std::iter_value_t<decltype(value.begin())>;
      for (auto count = take<std::uint64_t>(); count > 0; --count) {
        if constexpr (Growable<Value>) {
          value.push_back(take<Item>());
        } else {
          value.add(take<Item>());
        }
      }
    } else if constexpr (Optional<Value>) {
      value = take<bool>() ? Value(take<typename Value::value_type>()) : std::nullopt;
    } else if constexpr (Identifier<Value> || OneOf<Value, Minutes>) {
      value = Value(take<std::int32_t>());
    } else if constexpr (OneOf<Value, Time>) {
      value = Time{take<Minutes>()};
    } else if constexpr (OneOf<Value, ClassifierKind>) {
      const std::array<Value, std::variant_size_v<Value>> kinds = {Tree{}, Forest{}, BoostedTrees{}, Logistic{}};
      const auto kind = take<std::uint8_t>();
      require_sound(kind < kinds.size(), "its kind is unknown");
      value = kinds[kind];
      std::visit(*this, value);
    } else {
      transfer_fields(*this, value);
    }
    if constexpr (OneOf<Value, Classifier>) {
      finish_reading(value);
    }
  }

  cereal::PortableBinaryInputArchive archive_;
};

template <typename... Values>
[[nodiscard]] std::string encode(const Values&... values) {
  std::ostringstream payload;
  PayloadWriter writer(payload);
  writer(values...);
  return std::move(payload).str();
}

/// Throws InputError, naming `source`, if the bytes are not such a value or if `check` finds it unsound.
template <typename Value>
[[nodiscard]] Value decode(std::string_view bytes, const std::filesystem::path& source,
                           const std::function<void(const Value&)>& check = {}) {
  std::istringstream payload{std::string(bytes)};
  try {
    Value value{};
    PayloadReader reader(payload);
    reader(value);
    require_sound(payload.peek() == std::istringstream::traits_type::eof(), "bytes are left over");
    if (check) {
      check(value);
    }
    return value;
  } catch (const cereal::Exception& error) {
    throw InputError(source, 0, std::string("the model is malformed: ") + error.what(), "train it anew");
  }
}

}  // namespace irops::learning
