// Finding a program's file.
#pragma once

// The path of a program given by its path or by a shipped name. Fails with the nearest name.
const char *program_path(const char *name_or_path);
