package_env = test_env + {'PYTHONPATH': ':'.join([package_folder, test_env['PYTHONPATH']])}
# The interpreter is not instrumented, and leaves memory to the system when it ends.
foreach sanitizer, library : {'address': 'libasan.so', 'thread': 'libtsan.so'}
  if get_option('b_sanitize').contains(sanitizer)
    runtime = run_command(cc.cmd_array(), '-print-file-name=' + library, check: true).stdout().strip()
    package_env += {'LD_PRELOAD': runtime, 'ASAN_OPTIONS': 'detect_leaks=0'}
  endif
endforeach

if has_package and run_command(python, '-c', 'import pytest', check: false).returncode() == 0
  test(
    'python/test_package',
    python,
    args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', meson.current_source_dir()],
    env: package_env,
    depends: [python_extension, periastra],
    timeout: 900,
  )
elif get_option('package_tests')
  error('The tests of the Python package need numpy, pytest and the headers of Python.')
endif
