c_guide_source = custom_target(
  'c_guide_source',
  input: meson.project_source_root() / 'docs' / 'guides' / 'c.md',
  output: 'c_guide.c',
  command: [python, files('join_c_guide.py'), '@INPUT@'],
  capture: true,
)
c_guide = executable(
  'c_guide',
  c_guide_source,
  dependencies: [periastra_dep, system_deps],
  build_by_default: false,
)

test(
  'examples/test_examples',
  python,
  args: [files('test_examples.py'), example_programs, c_guide],
  env: test_env,
  depends: periastra,
  timeout: 900,
)
