/* Text formats that are known and not read. */
#ifndef SDNSCOPE_FORMATS_REFUSED_TEXTS_H
#define SDNSCOPE_FORMATS_REFUSED_TEXTS_H

#include "formats/draft/input_format.h"

/* The format, with its refusal, or NULL. */
const InputFormat *refused_text(const char *text);
/* Whether it is a controller's reply in a form that `refused_text` names. */
bool text_is_unread_reply(const char *text);
/* Any XML or HTML, so it is asked after the readers of XML. */
extern const InputFormat OTHER_MARKUP;

#endif
