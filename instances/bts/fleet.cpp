#include "instances/bts/fleet.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "instances/bts/chains.hpp"
#include "instances/bts/records.hpp"
#include "instances/tables/archive.hpp"

namespace irops::bts {
namespace {

struct Airliner {
  std::string_view models;  ///< How the registry's names of its models start, without punctuation.
  std::string_view family;  ///< Types that one crew may fly.
  std::string_view type;
  int seats;  ///< A usual layout in the United States.
};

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

struct Model {
  std::string family;
  std::string type;
  int seats = 0;
  std::optional<double> hourly_cost;
};

std::optional<Model> known_airliner(std::string_view name) {
  std::string code = plain_code(name);
  for (const std::string_view maker : {"BOEING", "AIRBUS", "EMBRAER", "BOMBARDIER"}) {
    code.erase(0, code.starts_with(maker) ? maker.size() : 0);
  }
  code.erase(0, code.starts_with("B7") ? 1 : 0);
  for (const Airliner& airliner : kAirliners) {
    for (std::string_view models = airliner.models; !models.empty();) {
      if (code.starts_with(take_word(models))) {
        return Model{std::string(airliner.family), std::string(airliner.type), airliner.seats, std::nullopt};
      }
    }
  }
  return std::nullopt;
}

/// Nothing for a model that is no airliner: registries reuse numbers, so old tails turn up as balloons and gliders.
std::optional<Model> read_model(TableReader& row) {
  if (row.blank("model")) {
    return std::nullopt;
  }
  const std::string name(row.name("model"));
  std::optional<Model> model = known_airliner(name);
  if (!row.blank("seats")) {
    model = Model{model ? model->family : name, name, row.integer("seats", 0, kMaxCount), std::nullopt};
  }
  if (model && !row.blank("family")) {
    model->family = row.name("family");
  }
  if (model && !row.blank("hourly_cost")) {
    model->hourly_cost = row.number("hourly_cost", 0, kMaxCost);
  }
  return model;
}

/// Some carriers and tables leave out the N that every registration starts with.
std::string registration(std::string_view tail) {
  const std::string code = plain_code(tail);
  return code.starts_with('N') ? code : "N" + code;
}

NameMap<Model> read_models(const Network& network, const std::filesystem::path& table, const ReadOptions& options) {
  NameMap<bool> wanted;
  for (const Aircraft& aircraft : network.aircraft) {
    wanted.emplace(registration(aircraft.name), true);
  }
  Diagnostics diagnostics(options);
  TableReader row(unpack_table(table),
                  {{"tail", true, {"tailnum", "tail_number", "n_number", "registration"}},
                   {"model", true, {"type"}},
                   {"family", false},
                   {"seats", false},
                   {"hourly_cost", false}},
                  diagnostics);
  NameMap<Model> models;
  NameMap<std::string> family_of_type;
  while (row.next()) {
    const std::string tail = registration(row.text("tail"));
    if (const std::optional<Model> model = wanted.contains(tail) ? read_model(row) : std::nullopt) {
      if (family_of_type.emplace(model->type, model->family).first->second != model->family) {
        row.reject("model", "is in another family on an earlier line", "keep each type in one family");
      }
      models.emplace(tail, *model);
    }
  }
  return models;
}

template <typename Key>
Key id_of(Table<Key, std::string>& names, const std::string& name) {
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? names.add(name) : Key(found - names.begin());
}

}  // namespace

std::size_t assign_types(Network& network, const std::filesystem::path& table, const ReadOptions& options) {
  // Made up, like the default type: $2,500 an hour for 150 seats.
  constexpr int kDefaultSeats = 150;
  constexpr double kHourlyCostOfAircraft = 1000;
  constexpr double kHourlyCostOfSeat = 10;

  const NameMap<Model> models = table.empty() ? NameMap<Model>() : read_models(network, table, options);
  Model commonest{std::string(kMadeUp) + "family", std::string(kMadeUp) + "type", kDefaultSeats, std::nullopt};
  std::map<std::string, int> counts;
  std::size_t known = 0;
  for (const Aircraft& aircraft : network.aircraft) {
    if (const auto found = models.find(registration(aircraft.name)); found != models.end()) {
      ++known;
      if (const int count = ++counts[found->second.type]; count > counts[commonest.type]) {
        commonest = found->second;
      }
    }
  }
  for (Aircraft& aircraft : network.aircraft) {
    const auto found = models.find(registration(aircraft.name));
    const Model& model = found == models.end() ? commonest : found->second;
    aircraft.family = id_of(network.families, model.family);
    aircraft.type = id_of(network.types, model.type);
    aircraft.seats = model.seats;
    aircraft.hourly_cost = model.hourly_cost.value_or(kHourlyCostOfAircraft + kHourlyCostOfSeat * model.seats);
  }
  return known;
}

}  // namespace irops::bts
