/* The bytes that printf gives for the numbers of result tables, at a fraction of its cost. */
#ifndef SDNSCOPE_BASE_DIGITS_H
#define SDNSCOPE_BASE_DIGITS_H

#include <stddef.h>
#include <stdint.h>

enum { DIGITS_SIZE = 32 };

/* Both return the length, and need not end the text with a NUL. */
size_t digits_of_integer(char out[DIGITS_SIZE], int64_t value);
/* As "%.12g". */
size_t digits_of_real(char out[DIGITS_SIZE], double value);

#endif
