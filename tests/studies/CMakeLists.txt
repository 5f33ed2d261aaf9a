irops_add_tests(studies)
