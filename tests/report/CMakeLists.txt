irops_add_tests(report delay_causes_test.cpp)
