irops_add_tests(instances
  bts_test.cpp
  checker_test.cpp
  folders_test.cpp
  generator_test.cpp
  tables_test.cpp
)
irops_add_python_tests(import_command reference_checker)
