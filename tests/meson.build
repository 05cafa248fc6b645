# Each folder adds to c_tests and python_tests, as 'folder/name' without the file's ending.
c_tests = []
python_tests = []
test_deps = [internal_dep, check_dep]
test_env = {
  'PERIASTRA': periastra.full_path(),
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'PYTHONDONTWRITEBYTECODE': '1',
}

foreach folder : [
  'core',
  'table',
  'series',
  'pn',
  'selfforce',
  'ode',
  'orbit',
  'rw_proven',
  'lorenz',
  'multiword',
  'rw_fast',
  'kerr',
  'sum',
  'quantities',
  'dynamics',
  'survey',
  'surface',
  'compare',
  'fit',
  'figures',
  'bounds',
  'host',
  'cli',
  'python',
  'layout',
  'frozen',
  'examples',
  'manual',
]
  subdir(folder)
endforeach

test_support = static_library('test_support', 'support/support.c', dependencies: test_deps)

# C tests start in the root of the source tree, where they find their data.
foreach name : c_tests
  program = executable(
    name.underscorify(),
    name + '.c',
    link_with: test_support,
    dependencies: test_deps,
    build_by_default: false,
  )
  test(name, program, env: test_env, workdir: meson.project_source_root(), timeout: 900)
endforeach

foreach name : python_tests
  test(name, python, args: files(name + '.py'), env: test_env, depends: periastra, timeout: 900)
endforeach
