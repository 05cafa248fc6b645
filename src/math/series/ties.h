/* Symbols that depend on each other: pairs such as je = 1 - e^2, and declared squares. Arithmetic
 * treats them as independent; what changes one of them must change the other too. */
#ifndef PERI_SERIES_TIES_H
#define PERI_SERIES_TIES_H

#include <periastra/series.h>

/* complement = 1 - root^2. With a witness, that holds only in a series that has a remainder in the
 * root, and that mentions the complement or the witness; or the witness in any case, if the
 * complement is a name that users have other uses for. */
typedef struct {
    const char *root, *complement, *witness;
    bool needs_witness;
} peri_tie;

/* The list ends with a NULL root, and must outlive the ring. Its first tie has no witness. */
void peri_ring_tie(peri_ring *ring, const peri_tie *ties);

/* The first tie whose complement a mentions, or else one whose witness it does, or else the first
 * of all. NULL in a ring without ties. */
const peri_tie *peri_tie_of(const peri_series *a);

/* The root for the complement and the reverse; NULL for another symbol or no tie. */
const char *peri_tie_other(const peri_tie *tie, const char *symbol);

/* Whether the symbol is in a term or in a remainder of a. */
bool peri_series_mentions(const peri_series *a, const char *symbol);

/* Whether a root or a logarithm has counted on the symbol being positive: sqrt(a^2) = a. */
bool peri_ring_took_positive(const peri_ring *ring, const char *symbol);

/* The known terms of a in one of two tied symbols. Sets *dropped to the other, or to NULL if the
 * terms did not hold both. */
const peri_series *peri_series_untied(const peri_series *a, const char **dropped);

/* a with what depends on the symbol written in terms of it, ready for expanding in it. A symbol
 * with a declared square becomes the positive root. */
const peri_series *peri_series_in_terms_of(const peri_series *a, const char *symbol);

#endif
