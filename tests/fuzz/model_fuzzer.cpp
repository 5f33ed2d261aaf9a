// Model files and rules of thumb.
// An input is also tried as a payload under a valid header, since no mutation gets past a checksum.

#include <vector>

#include "fuzzer.hpp"
#include "instances/generator/generator.hpp"
#include "instances/input_error.hpp"
#include "learning/model_file.hpp"
#include "learning/prediction/predict.hpp"
#include "learning/rulesets/sentences.hpp"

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

void load_recovery_model(const std::string& bytes) {
  learning::RecoveryModel model;
  try {
    model = learning::decode_recovery_model(bytes, "input");
  } catch (const InputError&) {
    return;
  }
  static const Network network = generate_network({20, 1});
  const learning::Match match(model, network);
  const Disruption day = sample_disruption(model.problem(), network, 0);
  const learning::Forecast forecast = learning::predict(model, match, network, day, {});
  require(forecast.reasons.size() == forecast.predictions.size(), "each prediction has its reason");
  require(learning::usual_duties(model, match, network, day).size() == network.crews.size(), "each crew has a menu");
}

void read_rules_of_thumb(const std::string& text) {
  learning::Ruleset ruleset;
  try {
    ruleset = learning::read_ruleset(text_source("input", text));
  } catch (const InputError&) {
    return;
  }
  const learning::Ruleset again = learning::read_ruleset(text_source("again", learning::format_ruleset(ruleset)));
  require(learning::numeric_conditions(again) == learning::numeric_conditions(ruleset), "a ruleset reads back");
}

}  // namespace
}  // namespace irops::test

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string input(data, data + size);
  irops::test::load_and_predict(input);
  irops::test::load_and_predict(irops::learning::seal(irops::learning::kClassifierFormat, input));
  irops::test::load_recovery_model(input);
  irops::test::load_recovery_model(irops::learning::seal(irops::learning::kRecoveryModelFormat, input));
  irops::test::load_recovery_model(irops::learning::seal({irops::learning::kRecoveryModelFormat.magic, 1}, input));
  irops::test::read_rules_of_thumb(input);
  return 0;
}
