# The Fortran, R and Julia bindings.
