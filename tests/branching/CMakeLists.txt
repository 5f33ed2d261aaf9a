irops_add_tests(branching)
