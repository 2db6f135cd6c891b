/* libzip, loaded only when a workbook is read: the cryptography that it links would otherwise
 * lengthen the start of every run. */
#ifndef SDNSCOPE_FORMATS_TABLE_GRID_LIBZIP_H
#define SDNSCOPE_FORMATS_TABLE_GRID_LIBZIP_H

#include "base/error.h"

#include <zip.h>

/* Each member is the library's function of that name, less its "zip_". */
typedef struct {
    __typeof__(zip_source_buffer_create) *source_buffer_create;
    __typeof__(zip_source_free) *source_free;
    __typeof__(zip_open_from_source) *open_from_source;
    __typeof__(zip_discard) *discard;
    __typeof__(zip_name_locate) *name_locate;
    __typeof__(zip_stat) *stat;
    __typeof__(zip_strerror) *strerror;
    __typeof__(zip_fopen_index) *fopen_index;
    __typeof__(zip_fread) *fread;
    __typeof__(zip_fclose) *fclose;
} Libzip;

/* The library is sought as a linked one is, the program's run path included, and stays loaded. */
MUST_CHECK Error *libzip_load(Libzip *zip);

#endif
