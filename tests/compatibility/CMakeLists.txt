# What irops 0.1.0 wrote, and what was written for it. Nothing in its folder is ever edited: see README.md.

add_executable(released_program 0.1.0/public_headers.cpp)
target_link_libraries(released_program PRIVATE irops_report)
target_compile_options(released_program PRIVATE -O0)
add_test(NAME compatibility_headers COMMAND released_program ${CMAKE_CURRENT_SOURCE_DIR}/0.1.0)

add_library(released_rule MODULE 0.1.0/examples/weighted_rule.cpp)
target_link_libraries(released_rule PRIVATE irops_options)

irops_add_python_tests(compatibility)
set_property(TEST compatibility APPEND PROPERTY ENVIRONMENT
  PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli IROPS_RELEASED_RULE=$<TARGET_FILE:released_rule>)
