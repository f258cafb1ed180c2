/* Exact inference by variable elimination:  uai MODEL.uai [EVIDENCE.evid]
 *
 * The eliminations form a tree. One pass up it gives the probability of the evidence, and one down
 * the marginals. The same pass up in max-product gives the most probable assignment. */

#include <time.h>
#include <unistd.h>

#include "../example.h"
#include "model.h"

/* On the way down, a step has one source more. */
enum { MOST_SOURCES = TRIOT_MAX_OPERANDS - 1, NONE = -1 };

/* A factor of the model, or a step: the product of its sources, summed over `variable` if any. */
typedef struct node {
  factor up, down; /* Its own table, and the product of all else, summed to the same variables. */
  int32_t variable;
  size_t count;
  struct node *sources[MOST_SOURCES], *next;
} node;

static model m;
static size_t *place;            /* Of each variable in the order of elimination. */
static node *nodes, *steps, *end; /* Sources come before their steps, and the root is last. */
static double **marginals;

/* Drops the axes of the variables whose states are known. */
static factor given_the_known(factor f) {
  for (size_t k = f.table.rank; k-- > 0;) {
    if (m.known[f.variables[k]] == UNKNOWN) continue;
    must(triot_view_select(&f.table, &f.table, k, (size_t)m.known[f.variables[k]]));
    for (size_t j = k; j < f.table.rank; ++j) f.variables[j] = f.variables[j + 1];
  }
  return f;
}

static factor with_table(factor f) {
  size_t shape[TRIOT_MAX_RANK];
  for (size_t k = 0; k < f.table.rank; ++k) shape[k] = m.states[f.variables[k]];
  void *entries = allocate(element_count(f.table.rank, shape), sizeof(double));
  must(triot_view_init(&f.table, entries, TRIOT_F64, f.table.rank, shape));
  return f;
}

static factor table_of(int32_t variable) { return with_table((factor){{variable}, {.rank = 1}}); }

/* The heart of it: `result` gets the product of the sources, summed over the variables it lacks. */
static void contract(const factor *result, size_t count, const factor *const *sources,
                     triot_semiring semiring) {
  triot_view tables[TRIOT_MAX_OPERANDS];
  int32_t labels[TRIOT_MAX_OPERANDS * TRIOT_MAX_RANK], *label = labels;
  for (size_t i = 0; i < count; ++i) {
    tables[i] = sources[i]->table;
    for (size_t k = 0; k < tables[i].rank; ++k) *label++ = sources[i]->variables[k];
  }
  must(triot_contract(&result->table, result->variables, count, tables, labels, semiring, NULL));
}

/* Makes a table sum to 1, which keeps long products in range. Gives the sum that it had. */
static double normalize(const triot_view *table) {
  double sum;
  size_t ones[TRIOT_MAX_RANK];
  triot_view total;
  for (size_t k = 0; k < table->rank; ++k) ones[k] = 1;
  must(triot_view_init(&total, &sum, TRIOT_F64, table->rank, ones));
  must(triot_normalize(table, &total, table, NULL));
  return sum;
}

/* Takes the nodes of a list as the sources of a step, or of several if they are too many. */
static node *add_step(node *list, int32_t variable) {
  node *step = end++;
  for (; list && step->count < MOST_SOURCES; list = list->next) step->sources[step->count++] = list;
  step->variable = list ? NONE : variable;
  /* Its variables are in the order of elimination: outer axes are the quickest to sum out. */
  int32_t *own = step->up.variables;
  for (size_t i = 0; i < step->count; ++i) {
    for (size_t k = 0; k < step->sources[i]->up.table.rank; ++k) {
      const int32_t v = step->sources[i]->up.variables[k];
      size_t at = 0, *rank = &step->up.table.rank;
      while (at < *rank && place[own[at]] < place[v]) ++at;
      if (v == step->variable || (at < *rank && own[at] == v)) continue;
      for (size_t j = (*rank)++; j > at; --j) own[j] = own[j - 1];
      own[at] = v;
    }
  }
  step->next = list;
  return list ? add_step(step, variable) : step;
}

/* A node waits in the bucket of the first of its variables to be eliminated, or in the last. */
static void drop(node *n, node **buckets, size_t last) {
  for (size_t k = 0; k < n->up.table.rank; ++k)
    if (place[n->up.variables[k]] < last) last = place[n->up.variables[k]];
  n->next = buckets[last];
  buckets[last] = n;
}

static void build_tree(void) {
  for (size_t i = 0; i < m.factor_count; ++i) m.factors[i] = given_the_known(m.factors[i]);
  place = allocate(m.variable_count, sizeof *place);
  const size_t count = min_fill(&m, place);
  node **buckets = allocate(count + 1, sizeof *buckets);
  int32_t *order = allocate(count + 1, sizeof *order);
  end = nodes = allocate(2 * (m.factor_count + 2 * count + 1), sizeof *nodes);
  for (size_t i = 0; i < m.factor_count; ++i) end->up = m.factors[i], drop(end++, buckets, count);
  order[count] = NONE;
  for (size_t v = 0; v < m.variable_count; ++v)
    if (m.known[v] == UNKNOWN) order[place[v]] = (int32_t)v;
  /* A variable in no factor gets one of ones, as does the root. */
  bool *is_used = allocate(count + 1, sizeof *is_used);
  for (const node *n = nodes; n < end; ++n)
    for (size_t k = 0; k < n->up.table.rank; ++k) is_used[place[n->up.variables[k]]] = true;
  for (size_t i = 0; i <= count; ++i) {
    if (is_used[i]) continue;
    end->up = with_table((factor){{order[i]}, {.rank = i < count}});
    must(triot_fill(&end->up.table, &(double){1}, NULL));
    drop(end++, buckets, count);
  }
  steps = end;
  for (size_t i = 0; i <= count; ++i) drop(add_step(buckets[i], order[i]), buckets, count);
  free(buckets), free(order), free(is_used);

  double bytes = 0;
  for (const node *n = steps; n < end; ++n) {
    double size = 2 * sizeof(double);
    for (size_t k = 0; k < n->up.table.rank; ++k) size *= m.states[n->up.variables[k]];
    bytes += size;
  }
  if (bytes > (double)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)) refuse(bytes);
  for (node *n = steps; n < end; ++n) n->up = with_table(n->up);
}

/* Gives the logarithm of the root's value. */
static double pass_up(triot_semiring semiring) {
  double logarithm = 0;
  for (const node *n = nodes; n < end; ++n) {
    const factor *sources[MOST_SOURCES];
    for (size_t i = 0; i < n->count; ++i) sources[i] = &n->sources[i]->up;
    if (n >= steps) contract(&n->up, n->count, sources, semiring);
    logarithm += log(normalize(&n->up.table));
  }
  return logarithm;
}

static void pass_down(void) {
  end[-1].down = with_table(end[-1].up);
  must(triot_fill(&end[-1].down.table, &(double){1}, NULL));
  for (node *n = end; n-- > steps;) {
    const factor *all[MOST_SOURCES + 1] = {&n->down}, *belief = NULL;
    for (size_t i = 0; i < n->count; ++i) all[i + 1] = &n->sources[i]->up;
    for (size_t i = 0; i < n->count; ++i) {
      node *child = n->sources[i];
      if (child < steps) continue;
      child->down = with_table(child->up);
      contract(belief = &child->down, n->count + 1, all, TRIOT_SUM_PRODUCT);
      normalize(&belief->table);
    }
    if (n->variable != NONE) {
      const factor marginal = table_of(n->variable);
      contract(&marginal, belief ? 1 : n->count + 1, belief ? &belief : all, TRIOT_SUM_PRODUCT);
      normalize(&marginal.table);
      marginals[n->variable] = marginal.table.data;
    }
    /* A child's belief has its own table in it once already. */
    for (node **child = n->sources; child < n->sources + n->count; ++child) {
      const triot_view *down = &(*child)->down.table;
      if (*child >= steps) must(triot_divide_or_zero(down, down, &(*child)->up.table, NULL));
    }
    free(n->down.table.data);
  }
}

/* After a pass up in max-product: gives each variable its best state, the last eliminated first. */
static void choose_states(void) {
  for (const node *n = end; n-- > steps;) {
    if (n->variable == NONE) continue;
    factor lines[MOST_SOURCES];
    const factor *sources[MOST_SOURCES], scores = table_of(n->variable);
    size_t best;
    for (size_t i = 0; i < n->count; ++i)
      lines[i] = given_the_known(n->sources[i]->up), sources[i] = &lines[i];
    contract(&scores, n->count, sources, TRIOT_MAX_PRODUCT);
    must(triot_argmax(&best, &scores.table, NULL));
    m.known[n->variable] = (int32_t)best;
    free(scores.table.data);
  }
}

static void report_time(const char *work) {
  static clock_t start;
  if (work) fprintf(stderr, "%s took %.3f ms\n", work, (clock() - start) * 1e3 / CLOCKS_PER_SEC);
  start = clock();
}

int main(int argc, char **argv) {
  if (argc < 2 || argc > 3) return fputs("usage: uai MODEL.uai [EVIDENCE.evid]\n", stderr), 2;
  m = read_model(argv[1], argv[2]);
  report_time(NULL);
  build_tree();
  const double logarithm = pass_up(TRIOT_SUM_PRODUCT);
  printf("log probability of the evidence: %.15g\n", logarithm);
  if (logarithm == -INFINITY) return puts("the evidence is impossible"), 0;
  marginals = allocate(m.variable_count, sizeof *marginals);
  pass_down();
  report_time("the marginals");
  pass_up(TRIOT_MAX_PRODUCT);
  choose_states();
  report_time("the assignment");

  for (size_t v = 0; v < m.variable_count; ++v) {
    printf("marginal of %zu:", v);
    for (size_t state = 0; state < m.states[v]; ++state)
      printf(" %.12g", marginals[v] ? marginals[v][state] : state == (size_t)m.known[v]);
    putchar('\n');
  }
  printf("most probable assignment:");
  for (size_t v = 0; v < m.variable_count; ++v) printf(" %ld", (long)m.known[v]);
  return putchar('\n'), 0;
}
