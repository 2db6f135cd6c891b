/* SNDlib's native format. */
#ifndef SDNSCOPE_FORMATS_GRAPHS_SNDLIB_H
#define SDNSCOPE_FORMATS_GRAPHS_SNDLIB_H

#include "formats/graphs/sndlib_file.h"

bool text_is_sndlib(const char *text);
MUST_CHECK Error *sndlib_parse(SndlibFile *file, const char *text);

#endif
