// An abstraction of the source has its own region. One that a right side makes, such as `\x. e1`,
// has the region of what its metavariable matched, since the combinator applies it just when the
// pattern would have evaluated that.
#include "harness/profile/translation.h"

// What a metavariable has matched, and where that stands.
typedef struct {
    const Expr *expr;
    const Region *region;
} Part;

typedef struct Frame {
    Rewrite *rewrite;
    VECTOR(Part) parts; // a part's `expr` is NULL once an abstraction has been made of it
    Part *origin;       // in the frame above, if this abstraction is itself a part
    struct Frame *above;
    bool is_left_out;
} Frame;

typedef struct {
    RewriteObserver observer;
    Translation *translation;
    bool with_occurrences;
    uint32_t *body_sizes; // by region
    Frame *frame;
} Recorder;

static const Region *known_region(const Translation *translation, const Expr *lambda) {
    return (const Region *)map_get(&translation->region_by_lambda, lambda);
}

const Region *translation_region(const Translation *translation, const Expr *lambda,
                                 const Region *around) {
    const Region *region = known_region(translation, lambda);
    return region ? region : around;
}

static void on_source(RewriteObserver *self, const Term *term, const Expr *lambda) {
    Recorder *recorder = (Recorder *)self;
    const Region *region = workload_region(recorder->translation->workload, term);
    if (!region)
        return;
    map_put(&recorder->translation->region_by_lambda, lambda, (intptr_t)region);
    recorder->body_sizes[region->index] = term->synthetic ? 0 : lambda->body->size;
}

static Part *part_that_is(const Frame *frame, const Expr *expr) {
    for (size_t i = 0; i < frame->parts.count; i++)
        if (frame->parts.items[i].expr == expr)
            return &frame->parts.items[i];
    return NULL;
}

// All occurrences of a variable are one Expr, so each part serves once, from left to right.
static void place_new_binders(Translation *translation, const Frame *above, const Expr *lambda) {
    const Expr *body = lambda;
    while (body->kind == EXPR_LAMBDA && !known_region(translation, body))
        body = body->body;
    Part *part = body == lambda ? NULL : part_that_is(above, body);
    const Region *region = part ? part->region : above->rewrite->region;
    if (part)
        part->expr = NULL;
    for (; lambda != body; lambda = lambda->body)
        map_put(&translation->region_by_lambda, lambda, (intptr_t)region);
}

// An abstraction inside an application is one of the source, whose region knows of all it holds.
static bool is_cold(const Translation *translation, const Expr *expr, bool leads) {
    if (!expr->has_lambda)
        return true;
    if (expr->kind == EXPR_APPLY)
        return is_cold(translation, expr->argument, false) &&
               is_cold(translation, expr->function, false);
    const Region *region = known_region(translation, expr);
    if (region && (!region->is_cold || !leads))
        return region->is_cold && !region->holds_heat;
    return is_cold(translation, expr->body, leads);
}

// No rule has seen inside the abstraction yet, and only cold ones will see its code.
static void leave_out(Frame *frame, const Expr *lambda) {
    *(Expr *)lambda = *expr_lambda(lambda->parameter, expr_constant(VALUE_NIL));
    frame->is_left_out = true;
}

static void on_begin(RewriteObserver *self, const Expr *lambda) {
    Recorder *recorder = (Recorder *)self;
    Translation *translation = recorder->translation;
    Frame *above = recorder->frame;
    Rewrite *rewrite = NEW(Rewrite, lambda);
    Frame *frame = NEW(Frame, rewrite, .origin = part_that_is(above, lambda), above);
    if (frame->origin)
        rewrite->around = frame->origin->region;
    else
        rewrite->around = above->rewrite->rule ? above->rewrite->around : above->rewrite->region;
    if (above->rewrite->rule)
        place_new_binders(translation, above, lambda);
    rewrite->region = translation_region(translation, lambda, rewrite->around);
    if (rewrite->around->is_cold && rewrite->region->is_cold && is_cold(translation, lambda, true))
        leave_out(frame, lambda);
    recorder->frame = frame;
}

static void find_parts(const Translation *translation, Frame *frame, const Shape *shape,
                       const Expr *expr, const Region *region) {
    if (shape->kind == SHAPE_METAVARIABLE) {
        vector_push(&frame->parts, (Part){expr, region});
        frame->rewrite->swallows &= expr->kind <= EXPR_VARIABLE;
    } else if (shape->kind == SHAPE_LAMBDA) {
        find_parts(translation, frame, shape->left, expr->body,
                   translation_region(translation, expr, region));
    } else if (shape->kind == SHAPE_APPLY) {
        find_parts(translation, frame, shape->left, expr->function, region);
        find_parts(translation, frame, shape->right, expr->argument, region);
    }
}

static void on_match(RewriteObserver *self, const Rule *rule, const Expr *lambda) {
    Recorder *recorder = (Recorder *)self;
    Translation *translation = recorder->translation;
    Rewrite *rewrite = recorder->frame->rewrite;
    rewrite->rule = rule;
    rewrite->matched = lambda;
    map_put(&translation->region_by_lambda, lambda, (intptr_t)rewrite->region);
    const Shape *shape = rule->left;
    const Expr *body = lambda;
    for (; shape->kind == SHAPE_LAMBDA; shape = shape->left, body = body->body)
        rewrite->region = translation_region(translation, body, rewrite->region);
    rewrite->swallows = body->size == recorder->body_sizes[rewrite->region->index];
    find_parts(translation, recorder->frame, shape, body, rewrite->region);
    if (!recorder->frame->is_left_out)
        vector_push(&translation->rewrites, rewrite);
}

static void on_end(RewriteObserver *self, const Expr *code) {
    Recorder *recorder = (Recorder *)self;
    recorder->frame->rewrite->code = code;
    if (recorder->frame->origin)
        recorder->frame->origin->expr = code;
    recorder->frame = recorder->frame->above;
}

static const Expr *on_symbol(RewriteObserver *self, const Expr *combinator) {
    Recorder *recorder = (Recorder *)self;
    if (!recorder->with_occurrences)
        return combinator;
    Expr *own = expr_symbol(*combinator->symbol);
    ((Symbol *)own->symbol)->site = NEW_ARRAY(Site, 1);
    vector_push(&recorder->translation->occurrences,
                (Occurrence){own, recorder->frame->rewrite->region});
    return own;
}

const Translation *translation_of(const Rewriter *rewriter, const Workload *workload,
                                  bool with_occurrences) {
    Frame outermost = {NEW(Rewrite, .region = workload->regions.items[0])};
    Recorder recorder = {
        {on_source, on_begin, on_match, on_end, on_symbol},
        NEW(Translation, workload),
        with_occurrences,
        NEW_ARRAY(uint32_t, workload->regions.count),
        &outermost,
    };
    recorder.translation->tree = rewriter_observe(rewriter, workload->term, &recorder.observer);
    return recorder.translation;
}
