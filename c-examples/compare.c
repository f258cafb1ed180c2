/* Checks triot against plain loops on a shape from the command line, and times both.
 *
 * The plain loops are those that one writes with care when the rank is not known: two nested loops
 * with restrict pointers, and a counter for the outer axes that steps offsets without multiplying.
 * `make run` lets the compiler vectorise them for this very processor, sums included. */

#define _POSIX_C_SOURCE 200809L

#include <string.h>
#include <time.h>
#include <unistd.h>

#include "example.h"

enum { X, Y, Z, OPERANDS, ROUNDS = 9 };

typedef struct problem {
  /* y and z are larger than x. Their windows have its shape. `reversed` shares x's memory. */
  triot_view x, y, z, y_window, z_window, reversed, y_reversed;
  double dot;
} problem;

/* Runs the statement for each row of `a`, with `n` elements and with x, y and z at its start. */
#define FOR_EACH_ROW(a, b, c, ...) \
  do { \
    const triot_view *const views[] = {a, b, c}; \
    const size_t rank = (a)->rank, *shape = (a)->shape, n = shape[rank - 1]; \
    const size_t outer = rank > 1 ? rank - 2 : 0, rows = rank > 1 ? shape[outer] : 1; \
    size_t counter[TRIOT_MAX_RANK]; \
    char *plane[] = {(a)->data, (b)->data, (c)->data}; \
    memset(counter, 0, outer * sizeof *counter); \
    do { \
      for (ptrdiff_t r = 0; r < (ptrdiff_t)rows; ++r) { \
        double *restrict x = (double *)(plane[X] + r * (a)->strides[outer]); \
        const double *restrict y = (double *)(plane[Y] + r * (b)->strides[outer]); \
        const double *restrict z = (double *)(plane[Z] + r * (c)->strides[outer]); \
        (void)z; \
        __VA_ARGS__ \
      } \
    } while (next_plane(plane, counter, outer, views)); \
  } while (0)

static inline bool next_plane(char **plane, size_t *counter, size_t axis,
                              const triot_view *const *views) {
  while (axis-- > 0) {
    const bool carry = ++counter[axis] == views[X]->shape[axis];
    const ptrdiff_t steps = carry ? 1 - (ptrdiff_t)counter[axis] : 1;
    for (int k = 0; k < OPERANDS; ++k) plane[k] += steps * views[k]->strides[axis];
    if (!carry) return true;
    counter[axis] = 0;
  }
  return false;
}

static void loops_update(problem *p) {
  FOR_EACH_ROW(&p->x, &p->y, &p->z, for (size_t i = 0; i < n; ++i) x[i] += y[i] * x[i] - z[i];);
}

static void loops_copy(problem *p) {
  FOR_EACH_ROW(&p->x, &p->y, &p->y, for (size_t i = 0; i < n; ++i) x[i] = y[i];);
}

static void loops_dot(problem *p) {
  double sum = 0;
  FOR_EACH_ROW(&p->z_window, &p->y, &p->y, for (size_t i = 0; i < n; ++i) sum += x[i] * y[i];);
  p->dot = sum;
}

static void loops_reverse(problem *p) {
  const size_t step = (size_t)p->y.strides[0] / sizeof(double);
  FOR_EACH_ROW(&p->reversed, &p->y_reversed, &p->y_reversed,
               for (size_t i = 0; i < n; ++i) x[i] = y[i * step];);
}

TRIOT_KERNEL_3(update, double, x, const double, y, const double, z, *x += *y * *x - *z;)

static void with_kernel_update(problem *p) {
  must(triot_apply(update, NULL, p->x.rank, p->x.shape, 3, (triot_view[]){p->x, p->y, p->z}, NULL));
}

static void built_in_copy(problem *p) { must(triot_copy(&p->x, &p->y_window, NULL)); }
static void built_in_dot(problem *p) { must(triot_dot(&p->dot, &p->z_window, &p->y_window, NULL)); }
static void built_in_reverse(problem *p) { must(triot_copy(&p->reversed, &p->y_reversed, NULL)); }

typedef void (*method)(problem *);
static const struct {
  const char *name;
  method loops, triot;
} jobs[] = {{"x += y * x - z (kernel)", loops_update, with_kernel_update},
            {"copy out of y", loops_copy, built_in_copy},
            {"inner product", loops_dot, built_in_dot},
            {"reverse the axes", loops_reverse, built_in_reverse}};

static void refuse(const char *shape, const char *reason) {
  fprintf(stderr, "Bad shape '%s': %s.\n", shape, reason);
  exit(2);
}

static size_t parse_shape(size_t *shape, const char *text) {
  size_t rank = 0;
  for (const char *next = text;; ++next) {
    const size_t digits = strspn(next, "0123456789");
    if (digits == 0 || (next[digits] != 'x' && next[digits] != '\0'))
      refuse(text, "write lengths joined by x, such as 40x30x20x10");
    if (rank == triot_max_rank()) refuse(text, triot_status_message(TRIOT_ERROR_RANK_LIMIT));
    const unsigned long long len = strtoull(next, NULL, 10);
    if (len == 0) refuse(text, "an axis of length 0 leaves nothing to time");
    if (len > SIZE_MAX / 2) refuse(text, triot_status_message(TRIOT_ERROR_SIZE_OVERFLOW));
    shape[rank++] = (size_t)len;
    if (*(next += digits) == '\0') return rank;
  }
}

static problem make_problem(const char *text) {
  size_t shape[TRIOT_MAX_RANK], y_shape[TRIOT_MAX_RANK], z_shape[TRIOT_MAX_RANK];
  const size_t rank = parse_shape(shape, text), origin[TRIOT_MAX_RANK] = {0};
  double x_count = 1, y_count = 1, z_count = 1;
  for (size_t k = 0; k < rank; ++k) {
    x_count *= (double)shape[k];
    y_count *= (double)(y_shape[k] = shape[k] + (rank - k <= 3 ? (shape[k] + 1) / 2 : 0));
    z_count *= (double)(z_shape[k] = shape[k] + (rank - k <= 2 ? shape[k] : 0));
  }
  const double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  if ((2 * x_count + y_count + z_count) * sizeof(double) > memory * 0.8)
    refuse(text, "the arrays would not fit in this machine's memory");

  problem p = {.x = zeros(rank, shape), .y = zeros(rank, y_shape)};
  p.z = random_digits(rank, z_shape);
  /* With y of 0, -1 or -2, x stays a small whole number however often it is updated. */
  for (size_t i = 0; i < (size_t)y_count; ++i) ((double *)p.y.data)[i] = -(rand() % 3);
  must(triot_view_window(&p.y_window, &p.y, origin, shape));
  must(triot_view_window(&p.z_window, &p.z, origin, shape));
  must(triot_view_transpose(&p.y_reversed, &p.y_window));
  must(triot_view_init(&p.reversed, p.x.data, TRIOT_F64, rank, p.y_reversed.shape));
  return p;
}

static bool agree(problem *p, method loops, method triot, double *wanted) {
  const size_t count = element_count(p->x.rank, p->x.shape);
  double *x = p->x.data, dots[2];
  for (int pass = 0; pass < 2; ++pass) {
    for (size_t i = 0; i < count; ++i) x[i] = (double)(i % 7 + 1);
    p->dot = 1;
    (pass == 0 ? loops : triot)(p);
    dots[pass] = p->dot;
    if (pass == 0) memcpy(wanted, x, count * sizeof *x);
  }
  for (size_t i = 0; i < count; ++i)
    if (x[i] != wanted[i]) return false;
  return dots[0] == dots[1];
}

static double microseconds(method volatile run, problem *p, size_t repeats) {
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (size_t i = 0; i < repeats; ++i) run(p);
  clock_gettime(CLOCK_MONOTONIC, &end);
  const double seconds = (double)(end.tv_sec - start.tv_sec);
  return (seconds * 1e6 + (double)(end.tv_nsec - start.tv_nsec) / 1e3) / (double)repeats;
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *times) {
  qsort(times, ROUNDS, sizeof *times, ascending);
  return times[ROUNDS / 2];
}

int main(int argc, char **argv) {
  const char *text = argc > 1 && *argv[1] ? argv[1] : "129x32x13x16";
  problem p = make_problem(text);
  const triot_view wanted = zeros(p.x.rank, p.x.shape);
  const size_t count = element_count(p.x.rank, p.x.shape), repeats = 1 + 1000000 / (count + 100);

  printf("triot %s, shape %s, %zu doubles. Medians of %d rounds, on one thread.\n\n",
         triot_version_string(), text, count, ROUNDS);
  printf("%-24s %14s %14s %9s\n", "", "plain loops", "triot", "speed-up");
  for (size_t j = 0; j < sizeof jobs / sizeof *jobs; ++j) {
    if (!agree(&p, jobs[j].loops, jobs[j].triot, wanted.data)) {
      fprintf(stderr, "%s: the answers differ\n", jobs[j].name);
      return EXIT_FAILURE;
    }
    double loops[ROUNDS], triot[ROUNDS];
    for (int round = 0; round < ROUNDS; ++round) {
      loops[round] = microseconds(jobs[j].loops, &p, repeats);
      triot[round] = microseconds(jobs[j].triot, &p, repeats);
    }
    printf("%-24s %11.3f us %11.3f us %8.2fx\n", jobs[j].name, median(loops), median(triot),
           median(loops) / median(triot));
  }
  puts("\nAll answers agree.");
  free(p.x.data);
  free(p.y.data);
  free(p.z.data);
  free(wanted.data);
  return 0;
}
