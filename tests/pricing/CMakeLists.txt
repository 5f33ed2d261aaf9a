irops_add_tests(pricing)
