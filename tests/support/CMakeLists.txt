irops_add_module(test_support)
target_include_directories(irops_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
# The one source that knows where the clone is, so that ccache can reuse all others from another clone.
set_source_files_properties(folders.cpp PROPERTIES COMPILE_DEFINITIONS IROPS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
