irops_add_tests(lp solvers_test.cpp)
