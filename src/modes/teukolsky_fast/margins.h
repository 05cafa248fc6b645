/* The constants that enter the errors of a mode. tests/bounds/teukolsky_fast.ini names the test
 * that fails without each. */
#ifndef PERI_TEUKOLSKY_FAST_MARGINS_H
#define PERI_TEUKOLSKY_FAST_MARGINS_H

/* The powers of r that a window must overcome: one of the source, and three of the solutions. */
#define PERI_KERR_ENVELOPE_GROWTH 4.0

/* By which the error of a product exceeds the sum of its estimated parts. */
#define PERI_KERR_PRODUCT_MARGIN_BITS 1.0

/* A Wronskian or a normalisation with fewer good bits than this is taken to be unknown. */
#define PERI_KERR_TRUSTED_BITS 3.0

/* By which the errors rise if the Wronskian is. */
#define PERI_KERR_UNKNOWN_BITS 20.0

/* The quasinormal modes of l = 2 are damped by at least this part of what those of large l are. */
#define PERI_KERR_RINGING_SHARE 0.9

#endif
