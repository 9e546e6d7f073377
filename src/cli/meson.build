# Reading and evaluating a model need only the AMPL library. The speed benchmark shares them.
nl_sources = files(
  'defined_variables.cpp',
  'linear_terms.cpp',
  'nl_evaluator.cpp',
  'nl_reader.cpp',
  'suffixes.cpp',
  'unsupported.cpp',
)
cli_sources = nl_sources + files(
  'answer.cpp',
  'command_line.cpp',
  'complementarity.cpp',
  'main.cpp',
  'nl_model.cpp',
  'reader_check.cpp',
)

# The AMPL library leaves it to its user to link libm and libdl.
asl = cxx.find_library('amplsolver', required: get_option('executable'), disabler: true)
cli_dependencies = [keel_dep, asl, cxx.find_library('m'), dependency('dl')]

if not is_disabler(asl)
  install_man('keel.1')
endif
