// Pointers that do not keep their object alive.
#pragma once

// `*place`, in memory from malloc, points to the start of an object of the heap. It becomes NULL in
// the collection that finds the object out of reach.
void weak_watch(void **place);
void weak_forget(void **place);
