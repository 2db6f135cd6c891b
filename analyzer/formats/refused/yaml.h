/* Tells YAML from a table, whose titles and labels may end in colons too. */
#ifndef SDNSCOPE_FORMATS_REFUSED_YAML_H
#define SDNSCOPE_FORMATS_REFUSED_YAML_H

#include <stdbool.h>

bool text_is_yaml(const char *text);

#endif
