irops_add_tests(parallel)
