// Usage: calls WAY COUNT
// Calls of x + 1 between C and a script, in varelim or in Lua, for scripts/measure-embedding.
// It prints the result, and the nanoseconds that one call or one opening took.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "core/embed/varelim.h"

#if __has_include(<lua5.4/lauxlib.h>)
#include <lua5.4/lauxlib.h>

static int lua_next_integer(lua_State *lua) {
    lua_pushinteger(lua, luaL_checkinteger(lua, 1) + 1);
    return 1;
}

static long lua_to_c(long count) {
    lua_State *lua = luaL_newstate();
    luaL_loadstring(lua,
                    "local next, n = ...; local x = 0; for _ = 1, n do x = next(x) end; return x");
    lua_pushcfunction(lua, lua_next_integer);
    lua_pushinteger(lua, count);
    lua_call(lua, 2, 1);
    return (long)lua_tointeger(lua, -1);
}

// Protected, as a call of varelim's is.
static long c_to_lua(long count) {
    lua_State *lua = luaL_newstate();
    luaL_loadstring(lua, "return function(x) return x + 1 end");
    lua_call(lua, 0, 1);
    long x = 0;
    while (count-- > 0) {
        lua_pushvalue(lua, 1);
        lua_pushinteger(lua, x);
        lua_pcall(lua, 1, 1, 0);
        x = (long)lua_tointeger(lua, -1);
        lua_pop(lua, 1);
    }
    return x;
}
#define LUA_WAYS {"lua-to-c", lua_to_c}, {"c-to-lua", c_to_lua},
#else
#define LUA_WAYS
#endif

static VarelimValue next_integer(Varelim *state, const VarelimValue *operands, void *data) {
    (void)data;
    return varelim_integer(state, varelim_to_integer(state, operands[0]) + 1);
}

static long applied(const char *script, VarelimFunction *function, int arity, long count) {
    Varelim *state = varelim_open("fused");
    varelim_define(state, "host", arity, 0, function, NULL);
    VarelimValue loop, result, argument = varelim_integer(state, count);
    varelim_eval(state, script, &loop);
    varelim_call(state, loop, 1, &argument, &result);
    return varelim_to_integer(state, result);
}

static long script_to_c(long count) {
    return applied("let rec go x n = if n == 0 then x else go (host x) (n - 1) in go 0",
                   next_integer, 1, count);
}

static VarelimValue call_often(Varelim *state, const VarelimValue *operands, void *data) {
    (void)data;
    int64_t x = 0;
    for (int64_t count = varelim_to_integer(state, operands[1]); count > 0; count--) {
        VarelimValue result, argument = varelim_integer(state, x);
        varelim_call(state, operands[0], 1, &argument, &result);
        x = varelim_to_integer(state, result);
    }
    return varelim_integer(state, x);
}

static long c_to_script(long count) {
    Varelim *state = varelim_open("fused");
    VarelimValue operands[] = {0, varelim_integer(state, count)};
    varelim_eval(state, "\\x. x + 1", &operands[0]);
    return varelim_to_integer(state, call_often(state, operands, NULL));
}

static long host_to_script(long count) {
    return applied("host (\\x. x + 1)", call_often, 2, count);
}

static long open_often(long count) {
    long sum = 0;
    while (count-- > 0) {
        Varelim *state = varelim_open("c3");
        VarelimValue one;
        varelim_eval(state, "1", &one);
        sum += varelim_to_integer(state, one);
        varelim_close(state);
    }
    return sum;
}

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

int main(int count, char **words) {
    static const struct {
        const char *name;
        long (*run)(long count);
    } ways[] = {LUA_WAYS{"script-to-c", script_to_c},
                {"c-to-script", c_to_script},
                {"host-to-script", host_to_script},
                {"open", open_often}};
    for (size_t i = 0; count == 3 && i < sizeof ways / sizeof *ways; i++)
        if (strcmp(words[1], ways[i].name) == 0) {
            long calls = strtol(words[2], NULL, 10);
            ways[i].run(1);
            double start = nanoseconds();
            long result = ways[i].run(calls);
            printf("%ld %.0f\n", result, (nanoseconds() - start) / (double)calls);
            return result != calls;
        }
    return 2;
}
