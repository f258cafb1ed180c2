/* The box around the nonzero values of a product of two arrays, which is never stored. */

#include "example.h"

typedef struct box {
  size_t start[TRIOT_MAX_RANK], end[TRIOT_MAX_RANK];
} box;

TRIOT_ENUMERATE_KERNEL_2(grow, const double, x, const double, y,
  box *b = context;
  if (*x * *y != 0) {
    for (size_t k = 0; k < rank; ++k) {
      if (index[k] < b->start[k]) b->start[k] = index[k];
      if (index[k] >= b->end[k]) b->end[k] = index[k] + 1;
    }
  }
)

static triot_view ones_in_window(size_t rank, const size_t *shape, const size_t *start,
                                 const size_t *window_shape) {
  const triot_view whole = zeros(rank, shape);
  triot_view window;
  must(triot_view_window(&window, &whole, start, window_shape));
  must(triot_fill(&window, &(double){1}, NULL));
  return whole;
}

int main(void) {
  const size_t rank = 3, shape[] = {20, 30, 10};
  const triot_view views[] = {
      ones_in_window(rank, shape, (size_t[]){2, 5, 0}, (size_t[]){9, 9, 9}),
      ones_in_window(rank, shape, (size_t[]){6, 0, 3}, (size_t[]){9, 9, 2})};

  box b = {{0}, {0}};
  for (size_t k = 0; k < rank; ++k) b.start[k] = shape[k];
  must(triot_enumerate_for_each(grow, &b, rank, shape, 2, views, NULL));

  const box wanted = {{6, 5, 3}, {11, 9, 5}};
  for (size_t k = 0; k < rank; ++k) {
    printf("axis %zu: from %zu to before %zu\n", k, b.start[k], b.end[k]);
    expect("a start", (double)b.start[k], (double)wanted.start[k]);
    expect("an end", (double)b.end[k], (double)wanted.end[k]);
  }
  free(views[0].data);
  free(views[1].data);
  return 0;
}
