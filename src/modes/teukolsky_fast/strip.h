/* The Teukolsky integrands off the real axis of a cycle's angle. */
#ifndef PERI_TEUKOLSKY_FAST_STRIP_H
#define PERI_TEUKOLSKY_FAST_STRIP_H

#include "modes/quadrature/strip.h"
#include "orbit/kerr/cycle.h"

/* The cycle is not still, and has its series. */
void peri_kerr_strip_init(peri_strip *strip, const peri_kerr_cycle *cycle, bool serves_windows);

/* Far out in n, the logarithm of an amplitude falls at least this fast. */
double peri_kerr_strip_decay(const peri_strip *radial, double Omega_r);

#endif
