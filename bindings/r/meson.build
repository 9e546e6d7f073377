rscript = find_program('Rscript', required: get_option('r'))
has_matrix = rscript.found() and run_command(rscript, '-e', 'find.package("Matrix")', check: false).returncode() == 0
if get_option('r').require(has_matrix, error_message: 'the tests need the R package Matrix').disabled()
  subdir_done()
endif

test(
  'r',
  files('run-tests'),
  args: [meson.current_build_dir() / 'check', files('../../docs/r.md')],
  env: bindings_environment,
  depends: libkeel,
  suite: 'r',
  timeout: 900,
)
