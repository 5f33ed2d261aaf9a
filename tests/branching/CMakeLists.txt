irops_add_tests(branching engine_test.cpp)
