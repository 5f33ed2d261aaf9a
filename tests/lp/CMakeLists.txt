irops_add_tests(lp)
