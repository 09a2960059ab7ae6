#include "tests/harness/results/fixture.h"

static json_t *load(const char *path) {
    json_error_t error;
    json_t *json = json_load_file(path, JSON_REJECT_DUPLICATES, &error);
    cr_assert_not_null(json, "%s:%d: %s", path, error.line, error.text);
    return json;
}

static json_t *schema_at(const char *reference) {
    static json_t *root;
    if (!root)
        root = load(path_shipped("docs/results.schema.json"));
    json_t *schema = root;
    Strings steps = strings_split(reference, '/');
    for (size_t i = 1; i < steps.count; i++)
        schema = json_object_get(schema, steps.items[i]);
    cr_assert_not_null(schema, "the schema has no %s", reference);
    return schema;
}

static bool has_type(const json_t *value, const char *type) {
    return string_equal(type, "object")    ? json_is_object(value)
           : string_equal(type, "array")   ? json_is_array(value)
           : string_equal(type, "string")  ? json_is_string(value)
           : string_equal(type, "integer") ? json_is_integer(value)
           : string_equal(type, "number")  ? json_is_number(value)
                                          : string_equal(type, "boolean") && json_is_boolean(value);
}

static const char *find_violation(json_t *value, json_t *schema, const char *place);

// A key that the schema does not describe is a violation here, though it is none for a reader.
static const char *find_violation_inside(json_t *value, json_t *schema, const char *place) {
    const char *found = NULL;
    const char *key;
    json_t *member;
    json_object_foreach(value, key, member) {
        json_t *described = json_object_get(json_object_get(schema, "properties"), key);
        if (!described)
            described = json_object_get(schema, "additionalProperties");
        const char *inner = string_format("%s.%s", place, key);
        if (!found)
            found = described ? find_violation(member, described, inner)
                              : string_format("%s: not described", inner);
    }
    for (size_t i = 0; !found && i < json_array_size(value); i++)
        found = find_violation(json_array_get(value, i), json_object_get(schema, "items"),
                               string_format("%s[%zu]", place, i));
    return found;
}

static bool satisfies(json_t *value, const char *keyword, json_t *argument) {
    if (string_equal(keyword, "type"))
        return has_type(value, json_string_value(argument));
    if (string_equal(keyword, "minimum"))
        return json_number_value(value) >= json_number_value(argument);
    if (string_equal(keyword, "exclusiveMinimum"))
        return json_number_value(value) > json_number_value(argument);
    size_t equal = 0;
    size_t present = 0;
    for (size_t i = 0; i < json_array_size(argument); i++) {
        json_t *item = json_array_get(argument, i);
        equal += json_equal(item, value);
        present += json_object_get(value, json_string_value(item)) != NULL;
    }
    if (string_equal(keyword, "enum"))
        return equal > 0;
    if (string_equal(keyword, "required"))
        return present == json_array_size(argument);
    Strings others =
        strings_split("$schema $defs title description properties additionalProperties items", ' ');
    cr_assert_geq(strings_find(&others, keyword), 0, "this test lacks `%s`", keyword);
    return true;
}

// NULL if `value` is valid.
static const char *find_violation(json_t *value, json_t *schema, const char *place) {
    const char *reference = json_string_value(json_object_get(schema, "$ref"));
    if (reference)
        return find_violation(value, schema_at(reference), place);
    const char *keyword;
    json_t *argument;
    json_object_foreach(schema, keyword, argument) {
        if (!satisfies(value, keyword, argument))
            return string_format("%s: %s", place, keyword);
    }
    return find_violation_inside(value, schema, place);
}

static const char *violation_in(const char *name) {
    json_t *json = load(string_format("%s/%s", scratch_folder(), name));
    const char *violation = find_violation(json, schema_at("#"), "");
    json_decref(json);
    return violation ? violation : "none";
}

Test(schema, the_frozen_file_is_valid_and_damaged_copies_are_not) {
    const char *cases[][2] = {
        {"", "none"},
        {"s/\"timeout\"/\"late\"/", ".cells[5].status: enum"},
        {"s/\"size\": 9, //", ".cells[3]: required"},
        {"s/1000.5/0/", ".cells[2].samples_ns[0]: exclusiveMinimum"},
        {"s/\"cores\": 2/\"cores\": 2.5/", ".cells[3].machine.cores: type"},
        {"s/\"seed\"/\"germ\"/", ".germ: not described"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        shell("sed '%s' " FROZEN " >copy.json", cases[i][0]);
        cr_assert_str_eq(violation_in("copy.json"), cases[i][1]);
    }
}

// Whether all of `part` is in `whole`, which may have more keys.
static bool is_kept(json_t *part, json_t *whole) {
    if (!json_is_object(part) && !json_is_array(part))
        return json_equal(part, whole);
    bool kept = whole && json_array_size(part) == json_array_size(whole);
    const char *key;
    json_t *member;
    json_object_foreach(part, key, member) kept &= is_kept(member, json_object_get(whole, key));
    for (size_t i = 0; i < json_array_size(part); i++)
        kept &= is_kept(json_array_get(part, i), json_array_get(whole, i));
    return kept;
}

static void assert_read_whole(const char *path) {
    save(results_read(path), "again.json");
    json_t *frozen = load(path);
    json_t *again = load(string_format("%s/again.json", scratch_folder()));
    cr_assert(is_kept(frozen, again), "%s", shell("cat again.json").out);
    json_decref(frozen);
    json_decref(again);
}

// Its figures are made up, so that it has every key.
Test(schema, the_frozen_file_is_read_whole) {
    assert_read_whole(path_shipped("tests/harness/results/format-1.json"));
    assert_contains(shell("varelim compare " FROZEN).out, "+100.0%");
}

// Each is as `varelim bench` of that release wrote it.
static void assert_release_opens(const char *release) {
    const char *folder = path_shipped(string_format("tests/harness/results/%s", release));
    Strings names = path_list(folder, "");
    cr_assert_eq(names.count, 4);
    for (size_t i = 0; i < names.count; i++) {
        assert_read_whole(string_format("%s/%s", folder, names.items[i]));
        Ran ran = shell("set -e; cp \"$SOURCE\"/tests/harness/results/%s/%s old.json; rm -rf out\n"
                        "varelim report old.json --no-figures -o out; cat out/tables/speedups.md\n"
                        "varelim compare old.json old.json || [ $? = 2 ]; varelim export old.json "
                        "--format csv\n"
                        "varelim history old.json",
                        release, names.items[i]);
        assert_exit(ran, 0);
        assert_contains(ran.out, "| fib-omega | 12 |");
        assert_contains(ran.out, "fib-omega    12  classic");
        assert_contains(ran.out, "fib-omega,12,classic");
        assert_contains(ran.out, "2 series over 1 commit");
        cr_assert_str_eq(violation_in("old.json"), "none");
    }
}

Test(schema, files_of_both_releases_open_whole_in_every_command) {
    assert_release_opens("0.1.0");
    assert_release_opens("466c526");
    Ran ran = shell(
        "varelim history \"$SOURCE\"/tests/harness/results/{466c526,0.1.0}/instructions.json");
    assert_exit(ran, 0);
    assert_contains(ran.out, "2 series over 2 commits");
}

Test(schema, what_bench_and_merge_write_is_valid) {
    Ran ran =
        shell("set -e; run='varelim bench -p fib-omega --sizes 5,6 -v classic --rounds 6'\n"
              "for shard in 1 2; do\n"
              "  $run --against \"$(command -v varelim)\" --shard $shard/2 -o $shard.json ||\n"
              "    [ $? = 1 ]\n" // runs this short are noise
              "done\n"
              "varelim merge 1.json 2.json -o merged.json");
    assert_exit(ran, 0);
    cr_assert_str_eq(violation_in("1.json"), "none");
    cr_assert_str_eq(violation_in("merged.json"), "none");
}

// `structural` counts the keys that are written without a table of fields.
static void assert_described(const Field *fields, const char *reference, size_t structural) {
    static const char *const types[] = {
        [FIELD_STRING] = "string", [FIELD_INTEGER] = "number", [FIELD_NONZERO] = "number",
        [FIELD_SIGNED] = "number", [FIELD_NUMBER] = "number",  [FIELD_FLAG] = "boolean",
        [FIELD_STATUS] = "string", [FIELD_SERIES] = "array",   [FIELD_COUNTS] = "object",
        [FIELD_STRINGS] = "array",
    };
    const char *manual = source_read(path_shipped("docs/results.md"))->text;
    size_t count = 0;
    for (const Field *field = fields; field->key; field++, count++) {
        const char *type =
            json_string_value(schema_at(string_format("%s/%s/type", reference, field->key)));
        cr_assert_str_eq(string_equal(type, "integer") ? "number" : type, types[field->kind]);
        cr_assert(strstr(manual, string_format("`%s`", field->key)), "docs/results.md lacks `%s`",
                  field->key);
    }
    cr_assert_eq(json_object_size(schema_at(reference)), count + structural, "in %s", reference);
}

Test(schema, it_has_the_keys_that_can_be_written_and_no_others) {
    assert_described(machine_fields, "#/$defs/machine/properties", 0);
    assert_described(build_fields, "#/$defs/build/properties", 0);
    assert_described(cell_fields, "#/$defs/cell/properties", 1);
    assert_described(revision_fields, "#/$defs/revision/properties", 0);
    assert_described(run_fields, "#/properties", 8);
}

Test(schema, it_has_every_status_of_a_cell) {
    json_t *names = schema_at("#/$defs/cell/properties/status/enum");
    cr_assert_eq(json_array_size(names), STATUS_INPUT);
    for (Status status = 0; status < STATUS_INPUT; status++)
        cr_assert_str_eq(json_string_value(json_array_get(names, status)), status_name(status));
}
