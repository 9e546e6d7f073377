# The compiled code is loaded here, and not by NAMESPACE, so that a failure can say what to do.

.onLoad <- function(libname, pkgname) {
  tryCatch(library.dynam("keel", pkgname, libname), error = function(cause) {
    fail(
      "the Keel library cannot be loaded. Install it, or add the folder that holds it to LD_LIBRARY_PATH before R ",
      "starts. If it has moved or is another version, install this package again. The system says: ",
      conditionMessage(cause)
    )
  })
}
