# Each folder adds its files to library_sources, in the order in which they depend on each other.
library_sources = []
library_parts = []
library_deps = number_deps + system_deps + sqlite_dep + exact_arithmetic_dep
embed = files('../meson/embed.py')

subdir('core')
subdir('table')
subdir('math/series')
subdir('math/ode')
subdir('math/multiword')
subdir('math/tail')
subdir('pn')
subdir('orbit')
subdir('modes/large_l')
subdir('modes/lorenz')
subdir('modes/quadrature')
subdir('modes/rw_proven')
subdir('modes/rw_fast')
subdir('modes/teukolsky')
subdir('modes/teukolsky_fast')
subdir('sum')
subdir('dynamics')
subdir('quantities')
subdir('survey')
subdir('surface')
subdir('fit')
subdir('compare')
subdir('figures')
subdir('paper')

libperiastra = both_libraries(
  'periastra',
  library_sources,
  link_whole: library_parts,
  include_directories: [public_include, private_include],
  dependencies: library_deps,
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  install: not for_wheel,
)

# The command and the tests link statically, which lets them reach the private modules.
internal_dep = declare_dependency(
  link_with: libperiastra.get_static_lib(),
  include_directories: [public_include, private_include],
  dependencies: library_deps,
)
periastra_dep = declare_dependency(
  link_with: libperiastra.get_shared_lib(),
  include_directories: public_include,
  dependencies: number_deps,
)

subdir('cli')
subdir('python')
