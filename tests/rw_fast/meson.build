c_tests += ['rw_fast/test_batch', 'rw_fast/test_window']
