c_tests += ['kerr/test_fast_modes', 'kerr/test_proven_modes', 'kerr/test_series']
python_tests += ['kerr/test_modes', 'kerr/test_orbits', 'kerr/test_sums']

# For scripts/validate-reprojection.
executable('reproject', 'reproject.c', dependencies: internal_dep, build_by_default: false)
