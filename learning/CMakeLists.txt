find_package(cereal REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
# XGBoost's own CMake package would also ask for a C compiler.
find_library(XGBOOST_LIBRARY xgboost REQUIRED)
find_path(XGBOOST_INCLUDE_DIR xgboost/c_api.h REQUIRED)

# The general models become arrays in the library.
foreach(problem crew integrated)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS prediction/general/${problem}.model)
  file(READ prediction/general/${problem}.model digits HEX)
  string(REGEX REPLACE "(..)" "0x\\1," ${problem}_bytes "${digits}")
endforeach()
configure_file(prediction/general_models.cpp.in general_models.cpp @ONLY)

irops_add_module(learning ${CMAKE_CURRENT_BINARY_DIR}/general_models.cpp)
target_include_directories(irops_learning SYSTEM PRIVATE ${XGBOOST_INCLUDE_DIR})
# Eigen's own threads would make sums depend on the machine.
target_compile_definitions(irops_learning PRIVATE EIGEN_DONT_PARALLELIZE)
target_link_libraries(irops_learning
  PUBLIC irops_rulebook cereal::cereal
  PRIVATE Eigen3::Eigen nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX ZLIB::ZLIB ${XGBOOST_LIBRARY}
)
