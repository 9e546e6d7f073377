# ssqp, lm-penalty and lm-residual. The problems are those of the tests.
if not cmocka.found()
  subdir_done()
endif

foreach name, bench_sources : {'experiments': ['experiments.cpp', 'chart.cpp'], 'sparse': ['sparse.cpp']}
  executable(
    'lagrange_' + name,
    bench_sources,
    include_directories: test_include,
    link_with: [lagrange_support, test_support],
    dependencies: [cmocka, keel_dep],
    override_options: ['optimization=0'],
  )
endforeach
