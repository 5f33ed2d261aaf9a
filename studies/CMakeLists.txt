find_package(nlohmann_json REQUIRED)

irops_add_module(studies)
target_link_libraries(irops_studies PUBLIC irops_recovery PRIVATE nlohmann_json::nlohmann_json)
