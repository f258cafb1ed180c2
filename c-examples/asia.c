/* Exact inference by variable elimination, on the "Asia" network of Lauritzen and Spiegelhalter
 * (1988). The factors' ranks depend on the query, so only the running program knows them. */

#include "example.h"

enum { ASIA, SMOKER, TUBERCULOSIS, CANCER, BRONCHITIS, EITHER, XRAY, DYSPNOEA, VARIABLES };
enum { YES, NO };
#define BIT(variable) (1u << (variable))

/* A table has an axis for each variable in its set, in the order above. */
static const struct {
  unsigned variables;
  double table[8];
} network[VARIABLES] = {
    {BIT(ASIA), {.01, .99}},
    {BIT(SMOKER), {.5, .5}},
    {BIT(ASIA) | BIT(TUBERCULOSIS), {.05, .95, .01, .99}},
    {BIT(SMOKER) | BIT(CANCER), {.1, .9, .01, .99}},
    {BIT(SMOKER) | BIT(BRONCHITIS), {.6, .4, .3, .7}},
    {BIT(TUBERCULOSIS) | BIT(CANCER) | BIT(EITHER), {1, 0, 1, 0, 1, 0, 0, 1}},
    {BIT(EITHER) | BIT(XRAY), {.98, .02, .05, .95}},
    {BIT(BRONCHITIS) | BIT(EITHER) | BIT(DYSPNOEA), {.9, .1, .8, .2, .7, .3, .1, .9}},
};
static const size_t twos[VARIABLES] = {2, 2, 2, 2, 2, 2, 2, 2};

typedef struct factor {
  unsigned variables;
  triot_view table;
  void *owned;
} factor;

/* The number of variables in a set that come before `variable`: its axis. */
static size_t axis_of(int variable, unsigned variables) {
  size_t axis = 0;
  for (int v = 0; v < variable; ++v) axis += (variables & BIT(v)) != 0;
  return axis;
}

static factor ones(unsigned variables) {
  const triot_view table = zeros(axis_of(VARIABLES, variables), twos);
  must(triot_fill(&table, &(double){1}, NULL));
  return (factor){variables, table, table.data};
}

/* Multiplies `f` into `product`, repeated along the axes that it lacks, and frees it. */
static void absorb(const factor *product, factor f) {
  for (int v = 0; v < VARIABLES; ++v)
    if (product->variables & ~f.variables & BIT(v))
      must(triot_view_insert_axis(&f.table, &f.table, axis_of(v, product->variables)));
  must(triot_view_broadcast(&f.table, &f.table, product->table.rank, product->table.shape));
  must(triot_multiply(&product->table, &product->table, &f.table, NULL));
  free(f.owned);
}

/* Replaces the factors that mention `variable` by their product, summed over it. */
static size_t eliminate(int variable, factor *factors, size_t count) {
  unsigned joined = 0;
  for (size_t i = 0; i < count; ++i)
    if (factors[i].variables & BIT(variable)) joined |= factors[i].variables;

  const factor product = ones(joined);
  size_t kept = 0;
  for (size_t i = 0; i < count; ++i) {
    if (factors[i].variables & BIT(variable)) absorb(&product, factors[i]);
    else factors[kept++] = factors[i];
  }

  triot_view sums;
  factors[kept] = ones(joined & ~BIT(variable));
  must(triot_view_insert_axis(&sums, &factors[kept].table, axis_of(variable, joined)));
  must(triot_reduce(&sums, &product.table, TRIOT_SUM, NULL));
  free(product.owned);
  return kept + 1;
}

/* The probability that every variable in `observed` is true. */
static double probability(unsigned observed) {
  factor factors[VARIABLES];
  size_t count = VARIABLES;
  for (size_t i = 0; i < count; ++i) {
    factor *f = &factors[i];
    *f = (factor){.variables = network[i].variables};
    const size_t rank = axis_of(VARIABLES, f->variables);
    must(triot_view_init_const(&f->table, network[i].table, TRIOT_F64, rank, twos));
    for (int v = VARIABLES; v-- > 0;)
      if (f->variables & observed & BIT(v))
        must(triot_view_select(&f->table, &f->table, axis_of(v, f->variables), YES));
    f->variables &= ~observed;
  }
  for (int v = 0; v < VARIABLES; ++v)
    if (!(observed & BIT(v))) count = eliminate(v, factors, count);

  const factor scalar = ones(0);
  while (count > 0) absorb(&scalar, factors[--count]);
  const double result = *at(&scalar.table, NULL);
  free(scalar.owned);
  return result;
}

static void report(const char *query, double got, double wanted) {
  printf("%s = %.8f\n", query, got);
  expect(query, got, wanted);
}

int main(void) {
  const double xray = probability(BIT(XRAY));
  report("P(dyspnoea)", probability(BIT(DYSPNOEA)), 0.4359706);
  report("P(x-ray)", xray, 0.11029004);
  report("P(cancer | x-ray)", probability(BIT(CANCER) | BIT(XRAY)) / xray, .055 * .98 / 0.11029004);
  return 0;
}
