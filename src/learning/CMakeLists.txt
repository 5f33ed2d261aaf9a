find_package(cereal REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
# XGBoost's own CMake package would also ask for a C compiler.
find_library(XGBOOST_LIBRARY xgboost REQUIRED)
find_path(XGBOOST_INCLUDE_DIR xgboost/c_api.h REQUIRED)

irops_add_module(learning
  classifier.cpp
  dataset.cpp
  dataset_reader.cpp
  ensembles.cpp
  envelope.cpp
  example_table.cpp
  logistic.cpp
  metrics.cpp
  model_file.cpp
  picture.cpp
  prediction/database.cpp
  prediction/features.cpp
  prediction/flight_features.cpp
  prediction/follow_on_features.cpp
  prediction/follow_on_training.cpp
  prediction/limit_training.cpp
  prediction/matching.cpp
  prediction/predict.cpp
  prediction/profiles.cpp
  prediction/recovery_model.cpp
  prediction/training.cpp
  rules.cpp
  rulesets/extraction.cpp
  rulesets/ruleset.cpp
  rulesets/sentences.cpp
  search/bounds.cpp
  search/depth_two.cpp
  search/draft.cpp
  search/exact.cpp
  search/greedy.cpp
  search/local_search.cpp
  search/ranked_data.cpp
  search/stumps.cpp
  search/subset.cpp
  single_tree.cpp
  tree.cpp
  tuning.cpp
)
target_include_directories(irops_learning SYSTEM PRIVATE ${XGBOOST_INCLUDE_DIR})
# Eigen's own threads would make sums depend on the machine.
target_compile_definitions(irops_learning PRIVATE EIGEN_DONT_PARALLELIZE)
target_link_libraries(irops_learning
  PUBLIC irops_instances cereal::cereal
  PRIVATE Eigen3::Eigen nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX ZLIB::ZLIB ${XGBOOST_LIBRARY}
)
