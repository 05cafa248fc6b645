library_sources += files('strip.c', 'window.c')
