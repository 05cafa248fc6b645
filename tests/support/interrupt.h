/* An interrupt that is never raised, for programs that call a solver directly. */
#ifndef PERI_TESTS_INTERRUPT_H
#define PERI_TESTS_INTERRUPT_H

#include "modes/solver/solver.h"

static inline bool never(void *data)
{
    (void)data;
    return false;
}

static const peri_interrupt NO_INTERRUPT = {never, NULL};

#endif
