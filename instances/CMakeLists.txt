find_package(absl REQUIRED)
find_package(EXPAT REQUIRED)
find_package(LibArchive REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)

irops_add_module(instances)
target_link_libraries(irops_instances PRIVATE
  absl::time EXPAT::EXPAT LibArchive::LibArchive OpenMP::OpenMP_CXX tomlplusplus::tomlplusplus ZLIB::ZLIB)
