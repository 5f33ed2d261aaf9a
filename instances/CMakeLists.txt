find_package(date REQUIRED)
find_package(LibArchive REQUIRED)
find_package(tomlplusplus REQUIRED)

irops_add_module(instances)
target_link_libraries(irops_instances PRIVATE OpenMP::OpenMP_CXX)
target_link_libraries(irops_instances PRIVATE date::date-tz LibArchive::LibArchive tomlplusplus::tomlplusplus)
