julia = find_program('julia', meson.current_source_dir() / '../.toolchains/julia/julia', required: get_option('julia'))
if not julia.found()
  subdir_done()
endif

julia_page = custom_target(
  input: '../../docs/julia.md',
  output: 'page.jl',
  command: [extract_code, 'julia', '@INPUT@'],
  capture: true,
)

# One process runs all three, each in a module of its own, so that the package is compiled once.
test(
  'julia',
  find_program('env'),
  args: [
    'JULIA_DEPOT_PATH=' + meson.current_build_dir() / 'depot:',
    'JULIA_LOAD_PATH=' + meson.current_source_dir() + ':@stdlib',
    julia.full_path(),
    '--startup-file=no',
    '--optimize=0',
    '--eval=foreach(file -> Base.include(Module(), abspath(file)), ARGS)',
    files('test/runtests.jl', '../../examples/julia/hs71.jl'),
    julia_page,
  ],
  env: bindings_environment,
  depends: libkeel,
  suite: 'julia',
  timeout: 600,
)
