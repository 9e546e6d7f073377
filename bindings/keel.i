/* The one source of the Fortran, R and Julia layers over keel.h. After a change to either, run bindings/generate. */
%module keel

#ifdef SWIGR
%include "r_typemaps.i"
#endif

%include "keel/keel.h"
