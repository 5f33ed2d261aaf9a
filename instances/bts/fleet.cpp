#include "instances/bts/fleet.hpp"

#include <algorithm>
#include <map>

#include "instances/bts/records.hpp"
#include "instances/schedules/airliners.hpp"
#include "instances/schedules/derived_fleet.hpp"
#include "instances/tables/archive.hpp"

namespace irops::bts {
namespace {

struct Model {
  std::string family;
  std::string type;
  int seats = 0;
  std::optional<double> hourly_cost;
};

/// Nothing for a model that is no airliner: registries reuse numbers, so old tails turn up as balloons and gliders.
std::optional<Model> read_model(TableReader& row) {
  if (row.missing("model")) {
    return std::nullopt;
  }
  const std::string name(row.name("model"));
  std::optional<Model> model;
  if (const std::optional<Airliner> airliner = airliner_of_model(name)) {
    model = Model{std::string(airliner->family), std::string(airliner->type), airliner->seats, std::nullopt};
  }
  if (!row.missing("seats")) {
    model = Model{model ? model->family : name, name, row.integer("seats", 0, kMaxCount), std::nullopt};
  }
  if (model && !row.blank("family")) {
    model->family = row.name("family");
  }
  if (model && !row.missing("hourly_cost")) {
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
                  {{"tail", true, {"tailnum", "tail_number", "n_number", "registration", "reg"}},
                   {"model", true, {"type"}},
                   {"family", false},
                   {"seats", false},
                   {"hourly_cost", false}},
                  diagnostics);
  // The rest of the registry's fields, in the Data Expo's table and that of nycflights13.
  row.warn_of_unknown_columns("type manufacturer issuedate status aircrafttype engine year speed");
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
    aircraft.hourly_cost = model.hourly_cost.value_or(made_up_hourly_cost(model.seats));
  }
  return known;
}

}  // namespace irops::bts
