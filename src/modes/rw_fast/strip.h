/* The Regge-Wheeler integrand off the real axis of the anomaly. */
#ifndef PERI_RW_FAST_STRIP_H
#define PERI_RW_FAST_STRIP_H

#include "modes/quadrature/strip.h"
#include "orbit/anomaly.h"

void peri_rw_strip_init(peri_strip *strip, const peri_anomaly *anomaly, bool serves_windows);

#endif
