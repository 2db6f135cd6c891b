#include "formats/table/grid/libzip.h"

#include <dlfcn.h>
#include <string.h>

static Error *cannot_load(void) {
    return error_new("a workbook needs the library " SDNSCOPE_LIBZIP ", which does not load (%s); "
                     "install libzip, or save the sheet as CSV",
                     dlerror());
}

Error *libzip_load(Libzip *zip) {
    const struct {
        const char *name;
        void *member;
    } functions[] = {
        {"zip_source_buffer_create", &zip->source_buffer_create},
        {"zip_source_free", &zip->source_free},
        {"zip_open_from_source", &zip->open_from_source},
        {"zip_discard", &zip->discard},
        {"zip_name_locate", &zip->name_locate},
        {"zip_stat", &zip->stat},
        {"zip_strerror", &zip->strerror},
        {"zip_fopen_index", &zip->fopen_index},
        {"zip_fread", &zip->fread},
        {"zip_fclose", &zip->fclose},
    };
    void *library = dlopen(SDNSCOPE_LIBZIP, RTLD_NOW);
    if (!library) {
        return cannot_load();
    }
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        const void *address = dlsym(library, functions[i].name);
        if (!address) {
            return cannot_load();
        }
        /* C has no conversion from a pointer to data to a pointer to a function. */
        memcpy(functions[i].member, &address, sizeof address);
    }
    return NULL;
}
