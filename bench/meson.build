subdir('lagrange')
subdir('speed')
subdir('systems')
subdir('fits')
