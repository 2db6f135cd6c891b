#include "base/resource.h"

#include "base/text.h"

const char *resource_text(const char *path) {
    for (size_t i = 0; i < RESOURCE_COUNT; i++) {
        if (same_text(RESOURCES[i].path, path)) {
            return RESOURCES[i].text;
        }
    }
    return NULL;
}
