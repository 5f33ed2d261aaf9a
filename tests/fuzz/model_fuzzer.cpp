// Model files. An input is also tried as a payload under a valid header, since no mutation gets past a checksum.

#include <vector>

#include "fuzzer.hpp"
#include "instances/input_error.hpp"
#include "learning/model_file.hpp"

namespace irops::test {
namespace {

void load_and_predict(const std::string& bytes) {
  learning::Classifier classifier;
  try {
    classifier = learning::decode_classifier(bytes, "input");
  } catch (const InputError&) {
    return;
  }
  for (const double value : {-1e9, 0.0, 1e9}) {
    const std::vector<double> row(classifier.feature_names.size(), value);
    require(static_cast<std::size_t>(classifier.predict(row)) < classifier.class_names.size(),
            "a prediction is a class");
  }
  require(learning::decode_classifier(learning::encode_classifier(classifier), "again") == classifier,
          "a model reads back");
}

}  // namespace
}  // namespace irops::test

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string input(data, data + size);
  irops::test::load_and_predict(input);
  irops::test::load_and_predict(irops::learning::seal(irops::learning::kClassifierFormat, input));
  return 0;
}
