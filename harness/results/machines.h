// Which machine measured a cell, and whether two are the same.
#pragma once

#include "harness/results/results.h"

const Machine *machine_of(const Results *results, const Cell *cell);

// Machines of one name have one id. They still differ by their processor, kernel and libraries.
void machine_set_name(Machine *machine, const char *name);

// NULL for the same machine; else how they differ: "AMD EPYC 7B13, then Apple M1".
const char *machine_difference(const Machine *first, const Machine *second);

// NULL if the same code counts the same instructions on both; else how they differ.
const char *machine_counting_difference(const Machine *first, const Machine *second);

bool machines_equal(const Machine *left, const Machine *right);

// "x86_64", or "" if it is not recorded.
const char *machine_architecture(const Machine *machine);
