/* SNDlib's XML format. */
#ifndef SDNSCOPE_FORMATS_GRAPHS_SNDLIB_XML_H
#define SDNSCOPE_FORMATS_GRAPHS_SNDLIB_XML_H

#include "formats/graphs/sndlib_file.h"

bool text_is_sndlib_xml(const char *text);
MUST_CHECK Error *sndlib_xml_parse(SndlibFile *file, const char *text);

#endif
