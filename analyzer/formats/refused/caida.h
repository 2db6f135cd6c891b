/* CAIDA's AS relationships, whose third column would pass for a length. */
#ifndef SDNSCOPE_FORMATS_REFUSED_CAIDA_H
#define SDNSCOPE_FORMATS_REFUSED_CAIDA_H

#include <stdbool.h>

bool text_is_as_relationships(const char *text);

#endif
