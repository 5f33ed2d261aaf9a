irops_add_tests(cli)

# These run the program as a user would.
irops_add_python_tests(usage generate inputs check solve replan report export partition learn slow_learn slow_report_page slow_reference_cases)
set_tests_properties(slow_report_page slow_reference_cases PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
