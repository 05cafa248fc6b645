python_tests += ['cli/test_flags']
