irops_add_tests(recovery brute_force_test.cpp feedback_test.cpp fixing_test.cpp offline_test.cpp replanning_test.cpp simulation_test.cpp solve_test.cpp)
