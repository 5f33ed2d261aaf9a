find_package(date REQUIRED)
find_package(LibArchive REQUIRED)
find_package(tomlplusplus REQUIRED)

irops_add_module(instances
  actions.cpp
  bts/airport_zones.cpp
  bts/capacities.cpp
  bts/chains.cpp
  bts/fleet.cpp
  bts/history_builder.cpp
  bts/network_builder.cpp
  bts/operations.cpp
  bts/records.cpp
  checker/aircraft.cpp
  checker/audit.cpp
  checker/checker.cpp
  checker/crews.cpp
  checker/flights.cpp
  checker/passengers.cpp
  disruption.cpp
  duty_limits.cpp
  folders/disruption_reader.cpp
  folders/layout.cpp
  folders/network_reader.cpp
  folders/output_folder.cpp
  folders/plan_reader.cpp
  folders/rotations.cpp
  folders/rules_file.cpp
  folders/writers.cpp
  input_error.cpp
  network.cpp
  partition_file.cpp
  pins.cpp
  tables/archive.cpp
  tables/csv_reader.cpp
  tables/encoding.cpp
  tables/line_reader.cpp
  tables/source.cpp
  tables/table_reader.cpp
  tables/table_writer.cpp
  tables/text.cpp
  tables/values.cpp
  time_zone.cpp
  validation.cpp
)
target_link_libraries(irops_instances PRIVATE date::date-tz LibArchive::LibArchive tomlplusplus::tomlplusplus)
