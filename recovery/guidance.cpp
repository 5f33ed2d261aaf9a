#include "recovery/guidance.hpp"

#include "learning/prediction/recovery_model.hpp"
#include "learning/rulesets/sentences.hpp"

namespace irops {

LearnedModel load_model(const std::filesystem::path& file) {
  return std::make_shared<const learning::RecoveryModel>(
      learning::decode_recovery_model(learning::read_sealed(learning::kRecoveryModelFormat, file), file));
}

RulesOfThumb load_rules_of_thumb(const std::filesystem::path& file, const ReadOptions& options) {
  return std::make_shared<const learning::Ruleset>(learning::read_ruleset(file_source(file), options));
}

std::string model_bytes(const LearnedModel& model) {
  return learning::encode_recovery_model(*model);
}

}  // namespace irops
