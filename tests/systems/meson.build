# Systems, their sets, and variational problems.
