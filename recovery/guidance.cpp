#include "recovery/guidance.hpp"

#include "instances/input_error.hpp"
#include "learning/prediction/general_models.hpp"
#include "learning/prediction/recovery_model.hpp"
#include "learning/rulesets/sentences.hpp"

namespace irops {

LearnedModel general_model(Problem problem) {
  return std::make_shared<const learning::RecoveryModel>(
      learning::decode_recovery_model(learning::general_model_bytes(problem == Problem::crew), "the general model"));
}

LearnedModel load_model(const std::filesystem::path& file) {
  if (std::error_code unreadable; !std::filesystem::is_regular_file(file, unreadable)) {
    if (file == "general-crew" || file == "general-integrated") {
      return general_model(file == "general-crew" ? Problem::crew : Problem::integrated);
    }
    if (file == "general") {
      throw InputError(file, 0, "there is no such model", "give general-crew or general-integrated, or a file");
    }
  }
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
