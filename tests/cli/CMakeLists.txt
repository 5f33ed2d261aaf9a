irops_add_tests(cli)

# These run the program as a user would.
irops_add_python_tests(usage generate inputs check solve replan past pairings decisions report simulate experiments export partition details roadef slow_roadef learn slow_ceilings slow_learn slow_failures slow_report_page slow_reference_cases slow_tutorials)
set_tests_properties(slow_roadef slow_failures slow_report_page slow_reference_cases PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")

# One test for each solver, so that each that is missing shows as skipped. `./dev test` installs them in build/solvers.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
foreach(solver IN ITEMS Cbc Cplex Gurobi Highs Scip)
  set(test slow_round_trip_${solver})
  add_test(NAME ${test} COMMAND ${Python3_EXECUTABLE} -B -m unittest --verbose test_other_solvers.${solver}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${test} PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped="
                       ENVIRONMENT "IROPS=${PROJECT_BINARY_DIR}/irops;PYTHONPATH=${PROJECT_BINARY_DIR}/solvers")
endforeach()
