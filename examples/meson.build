if meson.is_subproject()
  subdir_done()
endif

# Each checks its own answer. Those in other languages are run by their binding's suite.
libm = cc.find_library('m', required: false)
examples = {'linear_solver_example': executable(
  'linear_solver',
  'linear_solver.c',
  dependencies: [keel_dep, libm, lapacke.found() ? lapacke : openblas],
  build_by_default: with_tests,
)}
foreach name : ['bilevel', 'epidemic', 'first_solve', 'fit', 'hanging_chain', 'hessian_product', 'hs71']
  examples += {name: executable(name, name + '.c', dependencies: [keel_dep, libm], build_by_default: with_tests)}
endforeach
if not with_tests
  subdir_done()
endif

foreach name, program : examples
  test(name, program, suite: 'examples')
endforeach

test(
  'manual_quotes_the_examples',
  find_program('python3'),
  args: files(
    'check_quotes.py',
    '../README.md',
    '../docs/complementarity.md',
    '../docs/fitting.md',
    '../docs/large.md',
    '../docs/simulations.md',
    '../docs/tutorial.md',
  ),
  suite: 'examples',
)
