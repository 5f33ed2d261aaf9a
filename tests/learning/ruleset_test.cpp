#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "instances/actions.hpp"
#include "instances/generator/generator.hpp"
#include "instances/input_error.hpp"
#include "learning/prediction/follow_on_features.hpp"
#include "learning/rulesets/extraction.hpp"
#include "learning/rulesets/sentences.hpp"

namespace irops::learning {
namespace {

Ruleset ruleset_from(const std::string& text) {
  return read_ruleset(text_source("my.rules", text));
}

TEST(Sentences, ReadAsPeopleTypeThemAndReadBack) {
  const Ruleset ruleset = ruleset_from(
      "\xEF\xBB\xBF# mine\r\n\r\n  LIMIT a flight\u2019s  delay to 60 minutes if Departure time is at least 17:30 and "
      "the "
      "number of passengers is over 75 # why\r\nAlso try 15:00, 90.\r\n");
  const RuleOfThumb expected{
      Advice::limit, Minutes{60}, {{2, Comparison::at_least, 1050}, {4, Comparison::over, 75}}, "why"};
  EXPECT_EQ(ruleset, (Ruleset{Problem::integrated, {expected}, {{900, 90}}}));
  EXPECT_EQ(ruleset_from(format_ruleset(ruleset)), ruleset);
  EXPECT_EQ(format_thresholds(versions_of(ruleset).at(1)), "15:00, 90");
}

TEST(Sentences, ASlipIsNamedWithItsLine) {
  const std::string good = "Prefer a follow-on if the crew slack is under 30.\n";
  for (const auto& [line, words] : std::vector<std::pair<std::string, std::string>>{
           {"Prefer a follow-on if the crew slak is under 30.", "the nearest is \"crew slack\""},
           {"Prefer a follow-on if the crew slack is below 30.", "\"below 30\" is not a number"},
           {"Prefer a follow-on if the crew slack is under 1,5.", "is not a number"},
           {"Prefer a follow-on if sunny.", "is not a condition"},
           {"Like a follow-on", "is not a rule"},
           {"Also try 1, 2.", "2 values, and the rules above 1"},
           {"Limit a flight's delay to 5 minutes if the block time is 3.", "are mixed"}}) {
    const std::string text = good + line;
    EXPECT_THAT([&] { ruleset_from(text); }, testing::ThrowsMessage<InputError>(testing::AllOf(
                                                 testing::HasSubstr("my.rules:2"), testing::HasSubstr(words))));
  }
}

TEST(Conformity, CountsPreferredFollowOnsLessAvoidedOnes) {
  const Network network = generate_network({60, 1});
  const auto crew = std::ranges::find_if(network.crews, [](const Crew& each) { return each.flights.size() >= 3; });
  Disruption day = no_disruption(network);
  day.flights[crew->flights.front()].delay = Minutes{91};
  const Ruleset ruleset = ruleset_from(
      "Prefer a follow-on if the first flight's delay is 0.\nAvoid a follow-on if the first flight's delay is over "
      "90.");
  EXPECT_EQ(duty_conformity(ruleset, network, day)[CrewId(crew - network.crews.begin())],
            std::ssize(crew->flights) - 3);
}

TEST(Extraction, FindsAPlantedRule) {
  const Network network = generate_network({100, 1});
  std::vector<SolvedDay> database(8, {no_disruption(network), schedule_as_plan(network)});
  for (SolvedDay& day : database) {
    for (const FlightId flight : network.flights.ids()) {
      day.plan.flights[flight].departure += Minutes{network.flights[flight].block() > Minutes{100} ? 90 : 0};
    }
  }
  const Ruleset ruleset = extract_rules(Problem::integrated, network, database, 0, 1).ruleset;
  ASSERT_EQ(ruleset.rules.size(), 3);
  EXPECT_THAT(format_ruleset(ruleset),
              testing::ContainsRegex("to 30 minutes if the block time is at most (9.|10.)\\. "));
  EXPECT_THAT(ruleset.rules.front().remark, testing::HasSubstr("precision 100.0%"));
}

}  // namespace
}  // namespace irops::learning
