/* A distribution that is spread over processes, each with one slab of the first axis. They join
 * its marginals and its expected index without ever holding more than their own slab.
 *
 *   mpicc mpi.c -I../include ../target/release/libtriot.a -lm && mpirun -np 2 ./a.out */

#include <mpi.h>

#include "example.h"

enum { RANK = 4, LONGEST = 41 };
/* Small here, so that one process can check the answer. */
static const size_t whole_shape[RANK] = {LONGEST, 20, 12, 9};

/* Doubles alone, so that one MPI_Allreduce adds up all of it. */
typedef struct summary {
  double mass, moments[RANK], marginals[RANK][LONGEST];
} summary;

typedef struct slab {
  size_t origin[RANK];
  summary own;
} slab;

TRIOT_ENUMERATE_KERNEL_1(set_density, double, p,
  const size_t *origin = context;
  double spread = 0;
  for (size_t k = 0; k < rank; ++k) spread += (double)(origin[k] + index[k]) / (double)(k + 2);
  *p = exp(-pow(spread - 12, 2) / 30);
)

TRIOT_ENUMERATE_KERNEL_1(add_moments, const double, p,
  slab *s = context;
  s->own.mass += *p;
  for (size_t k = 0; k < RANK; ++k) s->own.moments[k] += (double)(s->origin[k] + index[k]) * *p;
)

/* The share of the summary that comes from the rows `first` to before `end`. */
static summary summarise(size_t first, size_t end) {
  slab s = {.origin = {first}};
  size_t shape[RANK] = {end - first};
  for (size_t k = 1; k < RANK; ++k) shape[k] = whole_shape[k];
  const triot_view density = zeros(RANK, shape);
  must(triot_enumerate_apply(set_density, s.origin, RANK, shape, 1, &density, NULL));

  must(triot_enumerate_for_each(add_moments, &s, RANK, shape, 1, &density, NULL));
  for (size_t k = 0; k < RANK; ++k) {
    size_t kept[RANK];
    for (size_t j = 0; j < RANK; ++j) kept[j] = j == k ? shape[k] : 1;
    triot_view marginal;
    must(triot_view_init(&marginal, &s.own.marginals[k][s.origin[k]], TRIOT_F64, RANK, kept));
    must(triot_reduce(&marginal, &density, TRIOT_SUM, NULL));
  }
  free(density.data);
  return s.own;
}

static void check_against_one_process(const summary *joined) {
  const summary alone = summarise(0, whole_shape[0]);
  expect("the mass", joined->mass, alone.mass);
  for (size_t k = 0; k < RANK; ++k) {
    printf("axis %zu: expected index %.6f\n", k, joined->moments[k] / joined->mass);
    expect("a moment", joined->moments[k], alone.moments[k]);
    for (size_t i = 0; i < whole_shape[k]; ++i)
      expect("a marginal", joined->marginals[k][i], alone.marginals[k][i]);
  }
}

int main(int argc, char **argv) {
  int process, processes;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &process);
  MPI_Comm_size(MPI_COMM_WORLD, &processes);

  const size_t rows = whole_shape[0], i = (size_t)process, n = (size_t)processes;
  summary joined = summarise(rows * i / n, rows * (i + 1) / n);
  MPI_Allreduce(MPI_IN_PLACE, &joined, sizeof joined / sizeof(double), MPI_DOUBLE, MPI_SUM,
                MPI_COMM_WORLD);

  if (process == 0) {
    printf("%d processes\n", processes);
    check_against_one_process(&joined);
  }
  MPI_Finalize();
  return 0;
}
