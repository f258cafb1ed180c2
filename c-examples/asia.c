/* Exact inference on the "Asia" network of Lauritzen and Spiegelhalter (1988). Each letter is a
 * variable: Asia, Smoker, Tuberculosis, Lung cancer, Bronchitis, Either, X-ray and Dyspnoea. Their
 * states are yes and no. For networks of any size, see uai/. */

#include "example.h"

enum { YES, NO, TABLES = 8 };

static const char network[] = "a,s,at,sl,sb,tle,ex,bed";
static const size_t ranks[TABLES] = {1, 1, 2, 2, 2, 3, 2, 3}, twos[] = {2, 2, 2};
static const double entries[TABLES][8] = {
    {.01, .99},           {.5, .5},         {.05, .95, .01, .99},
    {.1, .9, .01, .99},   {.6, .4, .3, .7}, {1, 0, 1, 0, 1, 0, 0, 1},
    {.98, .02, .05, .95}, {.9, .1, .8, .2, .7, .3, .1, .9},
};

/* Multiplies all tables, and sums or maximises over every variable but two. */
static triot_view joint(double out[2][2], const char *variables, triot_semiring semiring) {
  triot_view tables[TABLES], result;
  char labels[sizeof network + 4];
  for (size_t i = 0; i < TABLES; ++i)
    must(triot_view_init_const(&tables[i], entries[i], TRIOT_F64, ranks[i], twos));
  must(triot_view_init(&result, out, TRIOT_F64, 2, twos));
  snprintf(labels, sizeof labels, "%s->%.2s", network, variables);
  must(triot_einsum(&result, labels, TABLES, tables, semiring, NULL));
  return result;
}

static void report(const char *query, double got, double wanted) {
  printf("%s = %.8f\n", query, got);
  expect(query, got, wanted);
}

int main(void) {
  double p[2][2], xray[2];
  triot_view sums;
  must(triot_view_init(&sums, xray, TRIOT_F64, 2, (const size_t[]){2, 1}));

  const triot_view xray_and_cancer = joint(p, "xl", TRIOT_SUM_PRODUCT);
  must(triot_normalize(&xray_and_cancer, &sums, &xray_and_cancer, NULL));
  report("P(x-ray)", xray[YES], 0.11029004);
  report("P(cancer | x-ray)", p[YES][YES], .055 * .98 / 0.11029004);

  joint(p, "xd", TRIOT_MAX_PRODUCT);
  report("P(the likeliest case with x-ray and dyspnoea)", p[YES][YES],
         .99 * .5 * .99 * .1 * .6 * .98 * .9);
  return 0;
}
