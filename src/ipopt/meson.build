# Ipopt's options, which the executable shares.
ipopt_option_sources = files(
  '../support/text.cpp',
  'journal.cpp',
  'option_table.cpp',
  'option_text.cpp',
  'options.cpp',
  'request.cpp',
)
