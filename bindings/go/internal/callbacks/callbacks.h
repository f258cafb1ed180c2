#include <triot.h>

/* Runs a verb over two row-major matrices of doubles, with the Go kernel that `handle` names. With
 * `per_element` it goes through triot_per_element. With `goroutines`, Go is the executor. */
triot_status run_verb(triot_verb verb, uintptr_t handle, double *x, double *y, size_t rows,
                      size_t columns, size_t y_columns, uint32_t threads, bool per_element,
                      bool goroutines);

/* Sums a list by triot_fold, with a Go kernel and a Go merge, into states[0]. */
triot_status run_fold(double *states, size_t state_count, double *x, size_t len, uint32_t threads);

/* Go cannot call through a C function pointer. */
void run_task(triot_task task, void *job, size_t part);
