irops_add_tests(pricing searches_test.cpp)
