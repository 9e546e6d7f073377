#define _DEFAULT_SOURCE
#include "deep_stack.h"

#include <stdint.h>
#include <ucontext.h>

typedef struct call {
  void (*function)(void*);
  void* argument;
} call;

/* makecontext passes only ints, so the address comes in two halves. */
static void enter(uint32_t high, uint32_t low) {
  const call* asked = (const call*)(uintptr_t)((uint64_t)high << 32 | low); /* NOLINT(performance-no-int-to-ptr) */
  asked->function(asked->argument);
}

/* Where contexts fail, the thread's own stack must do: the other ranks are waiting for this call. */
void call_on_stack(void (*function)(void*), void* argument, void* stack, size_t bytes) {
  const call asked = {function, argument};
  const uint64_t address = (uintptr_t)&asked;
  ucontext_t caller;
  ucontext_t callee;
  if (getcontext(&callee) == 0) {
    callee.uc_stack = (stack_t){.ss_sp = stack, .ss_size = bytes};
    callee.uc_link = &caller;
    makecontext(&callee, (void (*)(void))enter, 2, (uint32_t)(address >> 32), (uint32_t)address);
    if (swapcontext(&caller, &callee) == 0) return;
  }
  asked.function(asked.argument);
}
