# Each target's test replays its corpus. With -Dfuzz=true the executables are libFuzzer's.
fuzz_support = static_library(
  'fuzz_support',
  files(
    'support/callbacks.cpp',
    'support/formula.cpp',
    'support/planted.cpp',
    'support/problem.cpp',
    'support/queries.cpp',
    'support/solver.cpp',
    'support/units.cpp',
    'support/verify.cpp',
  ) + (get_option('fuzz') ? [] : files('support/replay.cpp')),
  link_with: planted_problems,
  dependencies: [keel_dep, dependency('threads')],
  override_options: ['optimization=' + (get_option('fuzz') ? '1' : '0')],
)

foreach name : ['api', 'options', 'patterns', 'solve']
  program = executable(
    name,
    name + '.cpp',
    link_with: fuzz_support,
    link_args: get_option('fuzz') ? ['-fsanitize=fuzzer'] : [],
    dependencies: [keel_dep, openblas],
    override_options: ['optimization=0'],
  )
  corpus = meson.current_source_dir() / 'corpus' / name
  test('corpus_' + name, program, args: (get_option('fuzz') ? ['-runs=0'] : []) + [corpus], suite: 'fuzz', timeout: 300)
endforeach
