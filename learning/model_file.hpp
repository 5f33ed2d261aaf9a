#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "learning/classifier.hpp"
#include "learning/envelope.hpp"

namespace irops::learning {

inline constexpr BinaryFormat kClassifierFormat{"IROPSCLF", 1};

/// The bytes of a model file: the same on every platform.
[[nodiscard]] std::string encode_classifier(const Classifier& classifier);

/// Takes any bytes. It returns a classifier that is safe to use, or throws InputError naming `source`, in time and
/// memory proportional to their length. To get past the checksum, a fuzzer can `seal` its input first.
[[nodiscard]] Classifier decode_classifier(std::string_view bytes, const std::filesystem::path& source);

[[nodiscard]] Classifier load_classifier(const std::filesystem::path& file);

}  // namespace irops::learning
