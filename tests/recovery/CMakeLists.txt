irops_add_tests(recovery brute_force_test.cpp replanning_test.cpp solve_test.cpp)
