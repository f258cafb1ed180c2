/* Min-fill: eliminating a variable links all its neighbours, so take the one whose new links weigh
 * least. A link weighs the product of its ends' numbers of states. */

#include <stdlib.h>

#include "model.h"

typedef struct vertex {
  struct vertex **near;
  const struct vertex *mark;
  size_t degree;
  double states, fill, size; /* The last is that of the table which its elimination leaves. */
  bool is_gone, is_scored;
} vertex;

static void link_to(vertex *from, vertex *to) {
  for (size_t i = 0; i < from->degree; ++i)
    if (from->near[i] == to) return;
  from->near = realloc(from->near, (from->degree + 1) * sizeof *from->near);
  if (!from->near) refuse((from->degree + 1.0) * sizeof *from->near);
  from->near[from->degree++] = to;
  /* This may fill a gap between two neighbours of any of these. */
  for (size_t i = 0; i < from->degree; ++i) from->near[i]->is_scored = false;
}

static void score(vertex *v) {
  double all = 0;
  v->fill = 0, v->size = 1, v->is_scored = true;
  for (size_t i = 0; i < v->degree; ++i)
    v->near[i]->mark = v, all += v->near[i]->states, v->size *= v->near[i]->states;
  for (size_t i = 0; i < v->degree; ++i) {
    const vertex *a = v->near[i];
    double unlinked = all - a->states;
    for (size_t j = 0; j < a->degree; ++j) unlinked -= a->near[j]->mark == v ? a->near[j]->states : 0;
    v->fill += a->states * unlinked;
  }
}

static void eliminate(vertex *v) {
  if (v->degree >= TRIOT_MAX_RANK) refuse(v->size * sizeof(double));
  for (size_t i = 0; i < v->degree; ++i) {
    vertex *a = v->near[i];
    for (size_t j = 0; j < a->degree; ++j)
      if (a->near[j] == v) a->near[j] = a->near[--a->degree];
    for (size_t j = 0; j < v->degree; ++j)
      if (j != i) link_to(a, v->near[j]);
    a->is_scored = false;
  }
  v->is_gone = true;
  free(v->near);
}

size_t min_fill(const model *m, size_t *place) {
  vertex *graph = allocate(m->variable_count, sizeof *graph), *end = graph + m->variable_count;
  for (size_t v = 0; v < m->variable_count; ++v)
    graph[v] = (vertex){.states = (double)m->states[v], .is_gone = m->known[v] != UNKNOWN};
  for (const factor *f = m->factors; f < m->factors + m->factor_count; ++f)
    for (size_t i = 0; i < f->table.rank; ++i)
      for (size_t j = 0; j < f->table.rank; ++j)
        if (j != i) link_to(&graph[f->variables[i]], &graph[f->variables[j]]);
  for (size_t count = 0;; ++count) {
    vertex *best = NULL;
    for (vertex *v = graph; v < end; ++v) {
      if (v->is_gone) continue;
      if (!v->is_scored) score(v);
      if (!best || v->fill < best->fill || (v->fill == best->fill && v->size < best->size)) best = v;
    }
    if (!best) return free(graph), count;
    place[best - graph] = count;
    eliminate(best);
  }
}
