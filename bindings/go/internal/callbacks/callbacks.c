/* Views and options are built here, on the C stack, where they may point to the arguments. */

#include "callbacks.h"

int goKernel(const triot_block *block, void *context);
int goElement(void *const *elements, const size_t *index, size_t rank, void *context);
int goSum(const triot_block *block, void *state);
void goMerge(void *into, const void *from);
void goExecutor(triot_task task, void *job, size_t parts, void *context);

typedef triot_status verb_function(triot_kernel, void *, size_t, const size_t *, size_t,
                                   const triot_view *, const triot_options *);

static verb_function *const verbs[] = {
    triot_for_each,           triot_apply,           triot_modify,
    triot_enumerate_for_each, triot_enumerate_apply, triot_enumerate_modify};

triot_status run_verb(triot_verb verb, uintptr_t handle, double *x, double *y, size_t rows,
                      size_t columns, size_t y_columns, uint32_t threads, bool per_element,
                      bool goroutines) {
  const size_t shape[] = {rows, columns}, y_shape[] = {rows, y_columns};
  triot_view views[2];
  triot_status status = triot_view_init(&views[0], x, TRIOT_F64, 2, shape);
  if (status == TRIOT_OK) status = triot_view_init(&views[1], y, TRIOT_F64, 2, y_shape);
  if (status != TRIOT_OK) return status;
  triot_options options = TRIOT_OPTIONS_INIT;
  options.threads = threads;
  options.grain = 1;
  options.executor = goroutines ? goExecutor : NULL;
  triot_element_callback callback = {goElement, &handle};
  return per_element ? verbs[verb](triot_per_element, &callback, 2, shape, 2, views, &options)
                     : verbs[verb](goKernel, &handle, 2, shape, 2, views, &options);
}

triot_status run_fold(double *states, size_t state_count, double *x, size_t len, uint32_t threads) {
  triot_view view;
  const triot_status status = triot_view_init(&view, x, TRIOT_F64, 1, &len);
  if (status != TRIOT_OK) return status;
  triot_options options = TRIOT_OPTIONS_INIT;
  options.threads = threads;
  options.grain = 1;
  return triot_fold(goSum, goMerge, states, sizeof *states, state_count, 1, &len, 1, &view,
                    &options);
}

void run_task(triot_task task, void *job, size_t part) { task(job, part); }
