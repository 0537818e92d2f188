#include "models/optimizers/siting/relay/tree.h"

#include <math.h>
#include <string.h>

#define MOST_LEGACY_BYTES ((size_t)512 << 20)

typedef struct tl_relay_legacy {
    tl_relay_pool pool;
    size_t heirs;
} legacy;

typedef struct tl_relay_node {
    double bound;
    legacy *start;
    tl_site_state states[];
} node;

static void release(tl_relay_tree *tree, legacy *start)
{
    if (!start || --start->heirs > 0)
        return;
    tree->legacy_bytes -= tl_relay_pool_bytes(&start->pool);
    tl_relay_pool_free(&start->pool);
    free(start);
}

/* The caller is one of its heirs. */
static legacy *bequeath(tl_relay_tree *tree, const tl_relay_relaxation *relaxation)
{
    if (tree->legacy_bytes > MOST_LEGACY_BYTES) {
        tree->root->heirs++;
        return tree->root;
    }
    legacy *start = calloc(1, sizeof *start);
    if (!start)
        return NULL;
    bool copied = tl_relay_pool_renew(&start->pool, &relaxation->pool, NULL, relaxation->states,
                                      relaxation->lane_scale);
    start->heirs = 1;
    tree->legacy_bytes += tl_relay_pool_bytes(&start->pool);
    if (!copied) {
        release(tree, start);
        return NULL;
    }
    if (!tree->root) {
        tree->root = start;
        start->heirs++;
    }
    return start;
}

static bool add_child(tl_relay_tree *tree, const tl_relay_relaxation *relaxation, legacy *start,
                      uint32_t site, tl_site_state state)
{
    size_t bytes = relaxation->network->site_count * sizeof(tl_site_state);
    node *child = malloc(sizeof *child + bytes);
    if (!child || !tl_vector_push(&tree->nodes, child)) {
        free(child);
        return false;
    }
    child->bound = relaxation->bound;
    child->start = start;
    start->heirs++;
    memcpy(child->states, relaxation->states, bytes);
    child->states[site] = state;

    size_t at = tree->nodes.count - 1;
    for (; at > 0 && tree->nodes.items[at - 1]->bound < child->bound; at--)
        tree->nodes.items[at] = tree->nodes.items[at - 1];
    tree->nodes.items[at] = child;
    return true;
}

bool tl_relay_tree_branch(tl_relay_tree *tree, const tl_relay_relaxation *relaxation, uint32_t site)
{
    legacy *start = bequeath(tree, relaxation);
    bool added = start && add_child(tree, relaxation, start, site, TL_SITE_CLOSED) &&
                 add_child(tree, relaxation, start, site, TL_SITE_OPEN);
    release(tree, start);
    return added;
}

double tl_relay_tree_bound(const tl_relay_tree *tree)
{
    return tree->nodes.count > 0 ? tree->nodes.items[tree->nodes.count - 1]->bound : INFINITY;
}

void tl_relay_tree_advance(tl_relay_tree *tree, tl_relay_relaxation *relaxation)
{
    node *next = tree->nodes.items[--tree->nodes.count];
    memcpy(relaxation->states, next->states,
           relaxation->network->site_count * sizeof(tl_site_state));
    relaxation->bound = next->bound;
    tl_relay_relaxation_enter(relaxation, &next->start->pool);
    release(tree, next->start);
    free(next);
}

void tl_relay_tree_free(tl_relay_tree *tree)
{
    for (size_t i = 0; i < tree->nodes.count; i++) {
        release(tree, tree->nodes.items[i]->start);
        free(tree->nodes.items[i]);
    }
    release(tree, tree->root);
    tl_vector_free(&tree->nodes);
}
