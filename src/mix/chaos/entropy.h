#ifndef STIR_MIX_CHAOS_ENTROPY_H
#define STIR_MIX_CHAOS_ENTROPY_H

#include "base/status.h"

/* Of a word whose generators lie between -strands and strands. */
stir_status stir_word_entropy(int64_t strands, int64_t length, const int64_t *word, double *entropy);

#endif
