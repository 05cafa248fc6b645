cli_sources += files(
  'average.c',
  'calc.c',
  'commands.c',
  'derive.c',
  'eval.c',
  'expand.c',
  'verify.c',
)
