#include "instances/schedules/airliners.hpp"

#include <array>
#include <string>

#include "instances/tables/text.hpp"

namespace irops {
namespace {

/// The first match counts.
constexpr std::array<Airliner, 45> kAirliners{{
    {"A318", "A320", "A318", 120},
    {"A319", "A320", "A319", 128},
    {"A320", "A320", "A320", 150},
    {"A321", "A320", "A321", 190},
    {"A220 BD500", "A220", "A220", 125},
    {"A300", "A300", "A300", 267},
    {"A330", "A330", "A330", 280},
    {"A350", "A350", "A350", 306},
    {"717", "717", "717-200", 117},
    {"7371 7372", "737", "737-200", 120},
    {"7373", "737", "737-300", 137},
    {"7374", "737", "737-400", 144},
    {"7375", "737", "737-500", 122},
    {"7377", "737", "737-700", 137},
    {"7378 737MAX8", "737", "737-800", 160},
    {"7379 737MAX9", "737", "737-900", 175},
    {"737", "737", "737", 137},
    {"727", "727", "727", 149},
    {"747", "747", "747", 374},
    {"7573", "757-767", "757-300", 220},
    {"757", "757-767", "757-200", 182},
    {"7672", "757-767", "767-200", 174},
    {"7674", "757-767", "767-400", 246},
    {"767", "757-767", "767-300", 220},
    {"777", "777", "777", 280},
    {"787", "787", "787", 250},
    {"DC98 MD8", "MD-80", "MD-80", 142},
    {"MD90", "MD-80", "MD-90", 150},
    {"DC95", "DC-9", "DC-9-50", 125},
    {"DC9", "DC-9", "DC-9-30", 100},
    {"CL6002B19 CRJ1 CRJ2", "CRJ", "CRJ-200", 50},
    {"CL6002C CRJ7", "CRJ", "CRJ-700", 70},
    {"CL6002D CRJ9", "CRJ", "CRJ-900", 76},
    {"EMB120", "EMB-120", "EMB-120", 30},
    {"EMB135KL ERJ140", "ERJ-145", "ERJ-140", 44},
    {"EMB135 ERJ135", "ERJ-145", "ERJ-135", 37},
    {"EMB145 ERJ145", "ERJ-145", "ERJ-145", 50},
    {"ERJ170200 ERJ175 E175", "E-Jet", "E175", 76},
    {"ERJ170 E170", "E-Jet", "E170", 70},
    {"ERJ190 E190", "E-Jet", "E190", 100},
    {"ATR42", "ATR", "ATR-42", 46},
    {"ATR72", "ATR", "ATR-72", 66},
    {"DHC84", "DHC-8", "DHC-8-400", 76},
    {"DHC8", "DHC-8", "DHC-8-200", 37},
    {"SAAB340 340B", "Saab-340", "Saab-340", 34},
}};

struct TypeCodes {
  std::string_view codes;  ///< IATA's and ICAO's.
  std::string_view model;
};

constexpr std::array<TypeCodes, 37> kTypeCodes{{
    {"318", "A318"},
    {"319 31N A19N", "A319"},
    {"320 32A 32N 32S A20N", "A320"},
    {"321 32B 32Q A21N", "A321"},
    {"221 223 BCS1 BCS3", "A220"},
    {"AB6 A306", "A300"},
    {"330 332 333 338 339 A332 A333 A339", "A330"},
    {"350 351 359 A359 A35K", "A350"},
    {"B712", "717"},
    {"732 B732", "7372"},
    {"733 73C B733", "7373"},
    {"734 B734", "7374"},
    {"735 73E B735", "7375"},
    {"73G 73W", "7377"},
    {"738 73H 7M8 B738 B38M", "7378"},
    {"739 73J 7M9 B739 B39M", "7379"},
    {"744 74H B744 B748", "747"},
    {"752 75W B752", "757"},
    {"753 B753", "7573"},
    {"762 B762", "7672"},
    {"763 76W B763", "767"},
    {"764 B764", "7674"},
    {"772 773 77L 77W B772 B773 B77L B77W", "777"},
    {"781 788 789 B788 B789 B78X", "787"},
    {"M80 M82 M83 M88", "MD80"},
    {"CR1 CR2", "CRJ2"},
    {"CR7", "CRJ7"},
    {"CR9", "CRJ9"},
    {"ER3 E135", "ERJ135"},
    {"ER4 E145", "ERJ145"},
    {"E70", "E170"},
    {"E75 E7W E75L", "E175"},
    {"E90 E95 E195", "E190"},
    {"AT4 AT5 AT43 AT45", "ATR42"},
    {"AT7 AT72 AT75 AT76", "ATR72"},
    {"DH4 DH8D Q400", "DHC84"},
    {"SF3 SF34", "SAAB340"},
}};

}  // namespace

std::optional<Airliner> airliner_of_model(std::string_view name) {
  std::string code = plain_code(name);
  for (const std::string_view maker : {"BOEING", "AIRBUS", "EMBRAER", "BOMBARDIER"}) {
    code.erase(0, code.starts_with(maker) ? maker.size() : 0);
  }
  code.erase(0, code.starts_with("B7") ? 1 : 0);
  for (const Airliner& airliner : kAirliners) {
    for (std::string_view models = airliner.models; !models.empty();) {
      if (code.starts_with(take_word(models))) {
        return airliner;
      }
    }
  }
  return std::nullopt;
}

std::optional<Airliner> airliner_of_type(std::string_view name) {
  const std::string code = plain_code(name);
  for (auto [codes, model] : kTypeCodes) {
    while (!codes.empty()) {
      if (take_word(codes) == code) {
        return airliner_of_model(model);
      }
    }
  }
  return airliner_of_model(name);
}

}  // namespace irops
