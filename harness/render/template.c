#include "harness/render/template.h"

#include <string.h>

#include "core/support/source.h"
#include "core/system/paths.h"

static const char *asset_text(const char *folder, const char *asset) {
    return source_read(path_shipped(string_format("%s/%s", folder, asset)))->text;
}

static const char *filling_for(const char *folder, const Filling *fillings, const char *name) {
    for (; fillings->name; fillings++)
        if (string_equal(fillings->name, name))
            return fillings->text;
    return asset_text(folder, name);
}

const char *template_fill(const char *asset, const Filling *fillings) {
    return template_fill_from("harness/report/assets", asset, fillings);
}

const char *template_fill_from(const char *folder, const char *asset, const Filling *fillings) {
    Text out = {0};
    const char *rest = asset_text(folder, asset);
    for (;;) {
        const char *open = strstr(rest, "{{");
        const char *close = open ? strstr(open, "}}") : NULL;
        if (!close)
            break;
        text_add_bytes(&out, rest, (size_t)(open - rest));
        text_add(&out,
                 filling_for(folder, fillings, string_copy(open + 2, (size_t)(close - open - 2))));
        rest = close + 2;
    }
    text_add(&out, rest);
    return text_string(&out);
}
