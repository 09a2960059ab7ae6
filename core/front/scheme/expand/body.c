// Forms that may define are taken in two passes: the first finds the definitions and binds their
// names, and the second expands the rest. So each may use what a later one defines.
#include "core/front/scheme/expand/expand.h"
#include "core/front/scheme/expand/files.h"

typedef struct {
    Variable *variable; // or NULL
    const Syntax *form; // or NULL, if the node is made
    Node *node;
} Entry;

typedef struct {
    Environment environment;
    VECTOR(Entry) entries;
} Scan;

static bool is_top(const Scan *scan) {
    return scan->environment.depth == 0;
}

static Node *finish_entry(const Scan *scan, Entry entry) {
    Node *node = entry.form ? expand(scan->environment, entry.form) : entry.node;
    if (entry.variable)
        variable_define(entry.variable, node);
    return node;
}

// At the top level a keyword can get another meaning, and what stands before that keeps the old.
static void finish_top_forms(Scan *scan) {
    for (size_t i = 0; i < scan->entries.count; i++) {
        TopForm form = {scan->entries.items[i].variable,
                        finish_entry(scan, scan->entries.items[i])};
        vector_push(&scan->environment.library->expander->forms, form);
    }
    scan->entries.count = 0;
}

static void define(Scan *scan, const Syntax *name, Entry entry) {
    if (is_top(scan) && is_identifier(name)) {
        const Meaning *earlier = meaning_of(scan->environment, name);
        if (earlier && !earlier->variable)
            finish_top_forms(scan);
        entry.variable = global_variable(scan->environment, name);
        entry.variable->definitions++;
    } else {
        entry.variable = bind_variable(scan->environment, name);
    }
    vector_push(&scan->entries, entry);
}

const Syntax *definition_parts(Environment environment, const Syntax *form, const Syntax **value) {
    const Syntax *target = form->items[1];
    if (target->kind == SYNTAX_LIST ? form->count < 3 : form->count > 3)
        reject_usage(environment, keyword_named("define"), form);
    *value = form->count > 2 ? form->items[2] : syntax_atom(SCHEME_UNSPECIFIED, form->offset);
    const Syntax *body = syntax_rest(form, 2);
    for (; target->kind == SYNTAX_LIST && target->count > 0; target = target->items[0]) {
        Forms lambda = {0}, only = {0};
        vector_push(&lambda, standard_identifier(environment, "lambda", form->offset));
        vector_push(&lambda, syntax_rest(target, 1));
        *value = syntax_list(lambda, body, form->offset);
        vector_push(&only, *value);
        body = syntax_list(only, NULL, form->offset);
    }
    return target;
}

static void define_syntax(Scan *scan, const Syntax *form) {
    const Syntax *name = form->items[1];
    if (is_top(scan) && is_identifier(name) && meaning_of(scan->environment, name))
        finish_top_forms(scan);
    bind_identifier(scan->environment, name,
                    (Meaning){.macro = expand_transformer(scan->environment, form->items[2])});
}

// Records

typedef struct {
    Scan *scan;
    const Syntax *form;
    Variable *type; // which no name can reach, since the type's own may be defined again
    Map fields;     // from a key to one more than its position
} RecordDefinition;

enum { FIRST_FIELD = 4 };

static Node *new_parameter(Variables *parameters, const char *name, uint32_t offset) {
    vector_push(parameters, NEW(Variable, symbol_of(name), .definitions = 1));
    return node_variable(parameters->items[parameters->count - 1], offset);
}

static void define_operation(const RecordDefinition *record, const Syntax *name,
                             Variables parameters, Node *body) {
    Node *procedure = node_lambda(parameters, body, name->offset);
    procedure->lambda->is_inlined = true;
    define(record->scan, name, (Entry){.node = procedure});
}

static const Syntax *field_name(const Syntax *field) {
    return is_proper(field) && field->count > 0 ? field->items[0] : field;
}

// A bare name takes every field.
static void define_constructor(const RecordDefinition *record, const Syntax *constructor) {
    Environment environment = record->scan->environment;
    const Syntax *fields = is_proper(constructor) ? syntax_rest(constructor, 1)
                                                  : syntax_rest(record->form, FIRST_FIELD);
    uint32_t offset = constructor->offset;
    Variables parameters = {0};
    Node *made = NODE_ROW(record, offset, node_variable(record->type, offset));
    for (size_t i = 0; i < fields->count; i++) {
        const Syntax *name = field_name(fields->items[i]);
        intptr_t position =
            is_identifier(name) ? map_get(&record->fields, identifier_key(name)) : 0;
        if (position == 0)
            reject(environment, name, "the record has no field %s",
                   syntax_brief(environment, name));
        made =
            NODE_ROW(record_init, offset, made, node_constant(make_integer(position - 1), offset),
                     new_parameter(&parameters, symbol_name(name->value), offset));
    }
    define_operation(record, field_name(constructor), parameters, made);
}

static void define_access(const RecordDefinition *record, const Syntax *name, size_t position,
                          bool modifies) {
    uint32_t offset = name->offset;
    const RecordField *field = NEW(RecordField, &record_field_kind,
                                   is_identifier(name) ? symbol_name(name->value) : "", position);
    Variables parameters = {0};
    Node *access =
        NODE_ROW(record_ref, offset, node_constant(make_object(field), offset),
                 node_variable(record->type, offset), new_parameter(&parameters, "record", offset));
    if (modifies) {
        access->row = ROW(record_set);
        vector_push(&access->parts, new_parameter(&parameters, "value", offset));
    }
    define_operation(record, name, parameters, access);
}

static bool is_false(const Syntax *syntax) {
    return syntax->kind == SYNTAX_ATOM && syntax->value == VALUE_FALSE;
}

static void define_type(RecordDefinition *record, const Syntax *name) {
    Scan *scan = record->scan;
    Value count = make_integer((int64_t)record->form->count - FIRST_FIELD);
    define(scan, standard_identifier(scan->environment, "%type", name->offset),
           (Entry){.node =
                       NODE_ROW(record_type, name->offset, node_constant(name->value, name->offset),
                                node_constant(count, name->offset))});
    record->type = scan->entries.items[scan->entries.count - 1].variable;
    record->type->symbol = name->value;
    const Syntax *constructor = field_name(record->form->items[2]);
    if (!is_identifier(constructor) || identifier_key(constructor) != identifier_key(name))
        define(scan, name, (Entry){.node = node_variable(record->type, name->offset)});
}

static void define_record(Scan *scan, const Syntax *form) {
    Environment environment = scan->environment;
    RecordDefinition record = {scan, form};
    if (!is_identifier(form->items[1]))
        reject_usage(environment, keyword_named("define-record-type"), form->items[1]);
    for (size_t i = FIRST_FIELD; i < form->count; i++) {
        const Syntax *field = form->items[i], *name = field_name(field);
        if (!is_identifier(name) || field->count > 3)
            reject_usage(environment, keyword_named("define-record-type"), field);
        if (map_put(&record.fields, identifier_key(name), (intptr_t)(i - FIRST_FIELD + 1)))
            reject(environment, name, "the record has the field `%s` twice",
                   symbol_name(name->value));
    }
    define_type(&record, form->items[1]);
    if (!is_false(form->items[2]))
        define_constructor(&record, form->items[2]);
    if (!is_false(form->items[3])) {
        Variables parameters = {0};
        Node *test = NODE_ROW(is_record, form->offset, node_variable(record.type, form->offset),
                              new_parameter(&parameters, "value", form->offset));
        define_operation(&record, form->items[3], parameters, test);
    }
    for (size_t i = FIRST_FIELD; i < form->count; i++)
        for (size_t part = 1; part < form->items[i]->count; part++)
            define_access(&record, form->items[i]->items[part], i - FIRST_FIELD, part == 2);
}

// The first pass

bool splices(Environment environment, const Keyword *keyword, const Syntax *form, Forms *forms) {
    if (string_equal(keyword->name, "begin"))
        for (size_t i = 1; i < form->count; i++)
            vector_push(forms, form->items[i]);
    else if (string_starts_with(keyword->name, "include"))
        *forms = included_forms(environment, form, string_equal(keyword->name, "include-ci"));
    else if (string_equal(keyword->name, "cond-expand"))
        *forms = chosen_forms(environment, form);
    else
        return false;
    return true;
}

static void scan_form(Scan *scan, const Syntax *form) {
    Environment environment = scan->environment;
    descend(environment, form);
    const Keyword *keyword = expand_head(environment, &form);
    const char *name = keyword && !keyword->expand ? keyword->name : "";
    Forms forms = {0};
    if (*name && splices(environment, keyword, form, &forms)) {
        for (size_t i = 0; i < forms.count; i++)
            scan_form(scan, forms.items[i]);
    } else if (string_equal(name, "define")) {
        Entry entry = {0};
        const Syntax *defined = definition_parts(environment, form, &entry.form);
        define(scan, defined, entry);
    } else if (string_equal(name, "define-syntax")) {
        define_syntax(scan, form);
    } else if (string_equal(name, "define-record-type")) {
        define_record(scan, form);
    } else if (string_equal(name, "define-library") && is_top(scan)) {
        library_declare(environment, form);
    } else if (string_equal(name, "import") && is_top(scan)) {
        finish_top_forms(scan);
        import_libraries(environment.library, form);
    } else {
        vector_push(&scan->entries, (Entry){.form = form});
    }
    ascend(environment);
}

Node *expand_body(Environment environment, const Syntax *form, size_t start) {
    LocalScope scope = scope_open(environment);
    Scan scan = {scope.environment};
    for (size_t i = start; i < form->count; i++)
        scan_form(&scan, form->items[i]);
    if (scan.entries.count == 0 || scan.entries.items[scan.entries.count - 1].variable)
        reject(environment, form, "a body must end with an expression");
    Node *node = NEW(Node, NODE_SEQUENCE, form->offset);
    for (size_t i = 0; i < scan.entries.count; i++) {
        Entry entry = scan.entries.items[i];
        if (entry.variable)
            node->kind = NODE_BODY;
        if (i + 1 < scan.entries.count)
            vector_push(&node->variables, entry.variable);
        vector_push(&node->parts, finish_entry(&scan, entry));
    }
    scope_close(scope);
    return node->parts.count == 1 ? node->parts.items[0] : node;
}

void expand_top_level(Library *library, Forms forms) {
    Scan scan = {{library}};
    for (size_t i = 0; i < forms.count; i++)
        scan_form(&scan, forms.items[i]);
    finish_top_forms(&scan);
}
