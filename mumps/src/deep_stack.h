#ifndef KEEL_MUMPS_DEEP_STACK_H
#define KEEL_MUMPS_DEEP_STACK_H

#include <stddef.h>

/* Calls the function with these bytes for its stack. It stays on this thread, as MPI may require. */
void call_on_stack(void (*function)(void*), void* argument, void* stack, size_t bytes);

#endif
