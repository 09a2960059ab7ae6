// A history as one web page, which holds its plots, styles and script.
#pragma once

#include "harness/history/history.h"

const char *history_page(const History *history);
