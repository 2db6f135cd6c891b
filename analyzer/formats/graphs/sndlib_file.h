/* What SNDlib's two formats share. A file is parsed with its rates as written, and they are scaled
 * afterwards, since its meta data may come anywhere. */
#ifndef SDNSCOPE_FORMATS_GRAPHS_SNDLIB_FILE_H
#define SDNSCOPE_FORMATS_GRAPHS_SNDLIB_FILE_H

#include "formats/draft/draft.h"

typedef struct {
    Draft *draft;
    bool demands_only; /* nodes and links are skipped, and a faulty demand is an error */
    const char *unit;  /* as the meta data state it, or NULL */
    uint32_t unit_line;
} SndlibFile;

void sndlib_state_unit(SndlibFile *file, const char *unit, size_t length, uint32_t line);
/* Mbit/s in the stated unit: 1 where there is none, and 0 for one that is not known. */
double sndlib_unit_mbps(const SndlibFile *file);
/* Multiplies the draft's capacities and demands. */
void sndlib_scale(const SndlibFile *file, double unit_mbps);
/* Ends the reading of a file as a network. */
MUST_CHECK Error *sndlib_finish_network(const SndlibFile *file);

#endif
