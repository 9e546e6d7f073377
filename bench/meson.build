subdir('lagrange')
subdir('systems')
