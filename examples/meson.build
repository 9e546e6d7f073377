test('hs71', executable('hs71', 'hs71.c', dependencies: keel_dep), suite: 'examples')
