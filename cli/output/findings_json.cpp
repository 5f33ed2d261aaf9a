#include "cli/output/findings_json.hpp"

#include <nlohmann/json.hpp>

namespace irops::cli {
namespace {

using Findings = nlohmann::ordered_json;

Findings finding(const InputError& error) {
  const InputError::Parts& parts = error.parts();
  return {{"message", error.what()},
          {"file", parts.file},
          {"line", parts.line > 0 ? Findings(parts.line) : Findings()},
          {"fault", parts.fault},
          {"remedy", parts.remedy}};
}

Findings finding_list(const std::vector<InputError>& errors) {
  Findings list = Findings::array();
  for (const InputError& error : errors) {
    list.push_back(finding(error));
  }
  return list;
}

/// A path or a value from a file need not be UTF-8.
std::string findings_text(const Findings& object) {
  return object.dump(2, ' ', false, Findings::error_handler_t::replace) + "\n";
}

}  // namespace

std::string validation_json(const std::vector<InputError>& errors, const std::vector<InputError>& warnings) {
  return findings_text(
      {{"valid", errors.empty()}, {"errors", finding_list(errors)}, {"warnings", finding_list(warnings)}});
}

std::string error_json(const InputError& error) {
  Findings object = {{"kind", "input"}};
  object.update(finding(error));
  return findings_text({{"error", object}});
}

std::string error_json(std::string_view kind, const std::string& message) {
  return findings_text({{"error", {{"kind", kind}, {"message", message}}}});
}

}  // namespace irops::cli
