irops_add_tests(report)
