library_sources += files(
  'arb_tier.c',
  'complex_series.c',
  'functions.c',
  'lanes.c',
  'limb_storage.c',
  'word_storage.c',
)

# word_kernels.c is compiled once for each instruction set; lanes.c picks one at run time.
instruction_sets = {'portable': []}
if host_machine.cpu_family() == 'x86_64'
  # Interleaving the long chains of additions before registers are assigned hides their latency.
  interleave = cc.get_supported_arguments('-fschedule-insns', '-fsched-pressure')
  instruction_sets += {'avx2': ['-mavx2', '-mfma'] + interleave, 'avx512': ['-mavx512f', '-mavx512dq', '-mfma']}
endif

foreach name, flags : instruction_sets
  library_parts += static_library(
    'kernels_' + name,
    'word_kernels.c',
    c_args: flags + ['-DPERI_WORD_KERNELS=peri_word_kernels_' + name],
    include_directories: [public_include, private_include],
    dependencies: number_deps + exact_arithmetic_dep,
    gnu_symbol_visibility: 'hidden',
    pic: true,
    override_options: ['optimization=2', 'debug=false'],
  )
endforeach

if host_machine.cpu_family() == 'x86_64'
  library_parts += static_library(
    'kernels_ifma',
    'limb_kernels.c',
    c_args: ['-mavx512f', '-mavx512cd', '-mavx512ifma'],
    include_directories: [public_include, private_include],
    dependencies: number_deps + exact_arithmetic_dep,
    gnu_symbol_visibility: 'hidden',
    pic: true,
    override_options: ['optimization=2', 'debug=false'],
  )
endif
