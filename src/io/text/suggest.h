/* Guessing what a misspelt word was meant to be. */
#ifndef STIR_IO_TEXT_SUGGEST_H
#define STIR_IO_TEXT_SUGGEST_H

/* Start from {word}, and offer each known word. best stays NULL unless one is close. */
typedef struct {
    const char *word;
    const char *best;
    int distance;
} stir_suggestion;

void stir_suggestion_offer(stir_suggestion *suggestion, const char *known);

#endif
