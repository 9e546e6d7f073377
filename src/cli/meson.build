# Reading and evaluating a model need only the AMPL library. The speed benchmark shares them.
nl_sources = files(
  '../support/text_file.cpp',
  'defined_variables.cpp',
  'imported_functions.cpp',
  'linear_terms.cpp',
  'nl_evaluator.cpp',
  'nl_file.cpp',
  'nl_reader.cpp',
  'suffixes.cpp',
  'unsupported.cpp',
)
cli_sources = nl_sources + ipopt_option_sources + files(
  'answer.cpp',
  'command_line.cpp',
  'complementarity.cpp',
  'main.cpp',
  'nl_model.cpp',
  'reader_check.cpp',
)

# Debian has renamed the AMPL library and its headers' folder. Its makers call both asl.
asl = cxx.find_library('asl', has_headers: 'asl/nlp.h', required: false)
if asl.found()
  asl = declare_dependency(dependencies: asl, compile_args: '-DKEEL_UPSTREAM_ASL')
else
  asl = cxx.find_library('amplsolver', required: get_option('executable'), disabler: true)
endif

# The AMPL library leaves it to its user to link libm and libdl.
cli_dependencies = [
  declare_dependency(include_directories: private_include),
  keel_dep,
  asl,
  cxx.find_library('m'),
  dependency('dl'),
]

# Most of a start goes into looking up OpenBLAS's 14,000 references to itself, in each library that was loaded before it.
# Named first, it is searched first.
blas_first = '-Wl,--push-state,--no-as-needed,-lopenblas,--pop-state'
blas_args = (openblas_folder == '' ? [] : ['-L' + openblas_folder]) + [blas_first]
cli_link_args = cxx.has_multi_link_arguments(blas_args) ? blas_args : []

if not is_disabler(asl)
  install_man('keel.1')
endif
