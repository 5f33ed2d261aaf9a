irops_add_tests(instances
  generator_test.cpp
)
irops_add_python_tests(reference_checker)
