cli_sources = files('arguments.c', 'commands.c', 'output.c', 'quantity.c')
cli_deps = [internal_dep]

subdir('pn')
subdir('survey')
subdir('surface')
subdir('analysis')

commands_library = static_library(
  'commands',
  cli_sources,
  dependencies: cli_deps,
  gnu_symbol_visibility: 'hidden',
)
terminal_sources = files('progress.c', 'terminal.c')

periastra = executable(
  'periastra',
  'main.c',
  terminal_sources,
  link_with: commands_library,
  dependencies: cli_deps,
  install: true,
)

describe = executable(
  'describe',
  'describe.c',
  objects: periastra.extract_objects(terminal_sources),
  link_with: commands_library,
  dependencies: cli_deps,
  build_by_default: false,
)
