#include "core/runtime/constant.h"

#include "core/runtime/host.h"
#include "core/runtime/store.h"

void constant_print(Text *out, Value constant) {
    const Host *host = host_of(constant);
    if (host && host_is_operator(host))
        text_format(out, "(%s)", host->name);
    else if (host)
        text_add(out, host->name);
    else if (store_getter_target(constant))
        text_format(out, "GET_%s", store_getter_target(constant)->name);
    else if (store_setter_target(constant))
        text_format(out, "SET_%s", store_setter_target(constant)->name);
    else
        value_print(out, constant);
}
