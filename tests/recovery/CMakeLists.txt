irops_add_tests(recovery)
