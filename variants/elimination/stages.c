#include "variants/elimination/stages.h"

Value stage_retry(Value self, Value argument, size_t granules) {
    heap_free_lists[granules] = heap_refill(granules);
    return as_closure(self)->code(self, argument);
}
