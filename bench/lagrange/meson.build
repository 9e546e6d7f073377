# ssqp, lm-penalty and lm-residual. The problems are those of the tests.
if not cmocka.found()
  subdir_done()
endif

foreach name : ['experiments', 'sparse']
  executable(
    'lagrange_' + name,
    name + '.cpp',
    include_directories: test_include,
    link_with: [lagrange_support, test_support],
    dependencies: [cmocka, keel_dep],
    override_options: ['optimization=0'],
  )
endforeach
