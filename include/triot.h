/* triot: kernels over N-dimensional arrays whose rank and shapes are known only at run time.
 *
 * Describe each array with a triot_view. Then run a kernel over them with one of the six verbs,
 * such as triot_apply, or call a built-in operation, such as triot_copy or triot_convolve.
 * triot_kernels.h has the macros that write a kernel from one statement.
 *
 * These hold for every function:
 *
 * - Outputs come first. After an error, nothing has been written but the error's details.
 * - Each pointer must be NULL or valid. NULL is an error, except for options, contexts, lists of
 *   no entries, and where a comment allows it. A shape or an index tuple has one entry per axis.
 * - The elements of a view must be valid memory of its type, which no other thread writes during
 *   the call, nor reads if the call writes it. Everything else about a view is checked.
 * - Nothing is allocated, and no thread starts, unless the options ask for threads or an FFT.
 * - Calls may nest, and may run on several threads at once.
 *
 * This file is generated from the crate triot-capi by `make header`.
 * Licence: MIT OR Apache-2.0. */

#ifndef TRIOT_H
#define TRIOT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The dtype of elements of `size` bytes, at any alignment, that triot only moves.
#define TRIOT_OPAQUE(size) ((triot_dtype)(TRIOT_OPAQUE_BASE + (size)))

// The defaults: `triot_options options = TRIOT_OPTIONS_INIT;`
#define TRIOT_OPTIONS_INIT {sizeof(triot_options), 0, 1, 0, NULL, NULL, 0, 1, NULL}

// No evidence yet: `triot_evidence evidence = TRIOT_EVIDENCE_INIT;`
#define TRIOT_EVIDENCE_INIT {sizeof(triot_evidence), NULL, 0, NULL, 0, NULL, NULL, NULL, NULL, NULL, 0}

// Defined by dlpack.h, which may be included before this header, after it, or not at all.
struct DLManagedTensorVersioned;

// The version of this header.
#define TRIOT_VERSION_MAJOR 0

// The version of this header.
#define TRIOT_VERSION_MINOR 1

// The version of this header.
#define TRIOT_VERSION_PATCH 1

// The version of this header as one number, to compare with `triot_version()`.
#define TRIOT_VERSION (((TRIOT_VERSION_MAJOR * 1000000) + (TRIOT_VERSION_MINOR * 1000)) + TRIOT_VERSION_PATCH)

// The axes that a view has room for. See also `triot_max_rank`.
#define TRIOT_MAX_RANK 32

// The most operands in one call.
#define TRIOT_MAX_OPERANDS 8

// In `triot_view.flags`: triot refuses to write through the view. No option has its value.
#define TRIOT_READ_ONLY 256

// In `triot_options.flags`: the kernel accepts any order, so triot may reorder, flip and tile the
// axes. That is much faster when the operands are not row-major. Enumeration ignores it.
#define TRIOT_ANY_ORDER 1

// In `triot_options.flags`: where the overlap test reaches its work limit, go on. The caller then
// vouches that there is no harmful overlap.
#define TRIOT_ALLOW_UNDECIDED_OVERLAP 2

// In `triot_options.flags`: a sum-product convolution may allocate and use an FFT where that is
// faster. Its error is then relative to the norms of the two inputs, not to each result. A build without an FFT
// accepts the flag and works directly.
#define TRIOT_ALLOW_FFT 4

// For `triot_options.threads`: one for each core that the calling thread may use. An executor
// gets up to 64 parts.
#define TRIOT_ALL_CORES 2147483647

// For the bindings alone: the bytes of room that a stage works in.
#define TRIOT_STAGE_ROOM_ 16896

// What a call returns: `TRIOT_OK`, `TRIOT_STOPPED`, or an error, which is negative. After an
// error nothing has been written but its details. Later releases may add errors.
typedef int32_t triot_status;

// A set of vector instructions.
typedef int32_t triot_cpu;

// The type of a view's elements: one of the constants, or `TRIOT_OPAQUE(size)`.
typedef int32_t triot_dtype;

// An N-dimensional array in memory that the caller owns.
//
// A view is a plain value: copy it, and never free it. Its fields may be read, and may be set by
// hand, since every call checks them again. Entries from `rank` on are neither set nor read.
typedef struct triot_view {
  // The element whose indices are all 0. It may be anything if some axis has length 0.
  void *data;
  // The type of the elements.
  triot_dtype dtype;
  // `TRIOT_READ_ONLY`, or 0.
  uint32_t flags;
  // The number of axes. Rank 0 is one element.
  size_t rank;
  // The length of each axis.
  size_t shape[TRIOT_MAX_RANK];
  // The bytes between neighbours along each axis. A stride may be negative or 0.
  ptrdiff_t strides[TRIOT_MAX_RANK];
} triot_view;

// The details of an error. See `triot_options.error`.
typedef struct triot_error {
  // The status that the call returned.
  triot_status status;
  // The operand at fault, counting the call's views from 0, or -1.
  int32_t operand;
  // The axis at fault, or -1.
  int32_t axis;
} triot_error;

// The arguments of a call that has failed, for `triot_error_describe`. Start from
// `TRIOT_EVIDENCE_INIT`, and set those that the call had. Later releases may add fields at the end.
typedef struct triot_evidence {
  // The size of this struct, as the caller was compiled.
  size_t size;
  // A view that comes before `views`, as the destination of a contraction does.
  const struct triot_view *dst;
  // The number of `views`.
  size_t count;
  // The call's views, in the order of its arguments.
  const struct triot_view *views;
  // The number of entries in `shape`.
  size_t rank;
  // The shape of a verb or a plan, or the new one of a reshape or a broadcast.
  const size_t *shape;
  // The labels of `triot_einsum`.
  const char *text;
  // The labels of the destination of `triot_contract`.
  const int32_t *dst_labels;
  // The labels of its sources.
  const int32_t *source_labels;
  // The buffer of `triot_view_check_bounds`.
  const void *buffer;
  // The bytes in that buffer.
  size_t buffer_size;
} triot_evidence;

// How two views lie in memory.
typedef int32_t triot_overlap;

// `rows` runs of `len` elements, so that one indirect call pays for many. Neither is ever 0.
//
// Element `i` of row `r` of operand `k` is at
// `(char *)data[k] + r * row_stride[k] + i * stride[k]`.
typedef struct triot_block {
  // The number of rows.
  size_t rows;
  // The elements in each row.
  size_t len;
  // When enumerating, the length of `index`; otherwise 0.
  size_t rank;
  // When enumerating, the first element's tuple: `i` advances its last axis and `r` the one
  // before. Otherwise NULL. It is valid until the kernel returns, or the cursor moves.
  const size_t *index;
  // The first element of each operand. Entries beyond the operands are NULL.
  void *data[TRIOT_MAX_OPERANDS];
  // The bytes between elements in a row.
  ptrdiff_t stride[TRIOT_MAX_OPERANDS];
  // The bytes between rows.
  ptrdiff_t row_stride[TRIOT_MAX_OPERANDS];
  // For the library and its macros alone. The macros read it, so start a block that you fill in
  // from zeros: `triot_block block = {0};`, or `= {}` in C++.
  void *batch_;
  // Likewise.
  size_t callee_;
} triot_block;

// Works on one block, and returns 0 to go on or anything else to stop. It may call triot. It must
// not unwind or `longjmp`. The `TRIOT_KERNEL` macros write one from a single statement.
typedef int (*triot_kernel)(const struct triot_block *block, void *context);

// One part of a job, for an executor to call.
typedef void (*triot_task)(void *job, size_t part);

// A scheduler of the caller's own. It must call `task(job, i)` exactly once for each `i` below
// `parts`, in any order and on any threads, and return when all those calls have returned.
typedef void (*triot_executor)(triot_task task, void *job, size_t parts, void *context);

// Start from `TRIOT_OPTIONS_INIT`, or pass NULL for the defaults. Later releases may add fields
// at the end.
typedef struct triot_options {
  // The size of this struct, as the caller was compiled.
  size_t size;
  // Any of `TRIOT_ANY_ORDER`, `TRIOT_ALLOW_UNDECIDED_OVERLAP` and `TRIOT_ALLOW_FFT`, or 0.
  uint32_t flags;
  // The most threads to use, the calling one included; 0 counts as 1. With more, a kernel is
  // called from several at once, with the same context. Built-in operations give the same bits
  // for any number. On x86 and AArch64 all work in the calling thread's floating-point mode.
  // Where threads cannot be had, the calling one does all the work.
  uint32_t threads;
  // The fewest elements that are worth a thread, or 0 for the default of 32768. That suits
  // cheap kernels; lower it for costly ones.
  size_t grain;
  // If not NULL, runs the parts in place of triot's own threads. It gets at most `threads`
  // parts at a time, so set that too.
  triot_executor executor;
  // Passed to `executor`.
  void *executor_context;
  // Visit only this part of a traversal, counting from 0.
  size_t part;
  // The number of such parts; 0 counts as 1. They are disjoint, cover everything, and differ by
  // one visit at most. Index tuples are those of the whole. Built-in operations take only 1.
  size_t parts;
  // If not NULL, gets the details when the call returns an error.
  struct triot_error *error;
} triot_options;

// Merges the state of a later part of a fold into that of an earlier one.
typedef void (*triot_merge)(void *into, const void *from);

// A checked traversal. It is a plain value that keeps no pointer to the views it was made from:
// copy it, and never free it. Several threads may run one plan at once.
typedef struct triot_plan {
  // For the library alone.
  size_t opaque[400];
} triot_plan;

// Which operands a traversal writes, and whether it enumerates.
typedef int32_t triot_verb;

// A place in a traversal. It is a plain value: copy it, and never free it. A cursor computes
// addresses and never reads through one.
typedef struct triot_cursor {
  // For the library alone.
  size_t opaque[464];
} triot_cursor;

// For the bindings alone: a plan whose short or strided rows are copied into long dense ones.
typedef struct triot_stage_ {
  // Whether that gains. If not, there are no stretches.
  bool is_staged;
  // The number of visits.
  size_t visits;
  // The number of operands that are written, which come first.
  size_t written;
  // The address of each operand's first visit.
  size_t start[TRIOT_MAX_OPERANDS];
  // For the library alone.
  size_t opaque[1480];
} triot_stage_;

// For the bindings alone: the loops of a plan, from the inside out, for a language that C cannot call
// cheaply. When enumerating, the first is the last axis.
typedef struct triot_loops_ {
  // The number of loops.
  size_t rank;
  // The length of each.
  size_t shape[TRIOT_MAX_RANK];
  // For each, the stride of each operand in bytes.
  ptrdiff_t strides[TRIOT_MAX_RANK][TRIOT_MAX_OPERANDS];
} triot_loops_;

// For the bindings alone: what a language's kernels can take.
typedef struct triot_stage_rules_ {
  // Whether a row may have any stride but 0, or must be dense.
  bool takes_strides;
  // Whether to copy only what is read.
  bool writes_in_place;
  // What it costs to start a row, in copies of one element.
  uint32_t row_cost;
  // The same for a block of rows.
  uint32_t block_cost;
  // A traversal of fewer visits keeps its own rows, if the kernel can take them.
  size_t fewest;
} triot_stage_rules_;

// For the bindings alone: consecutive visits that a kernel gets at once, as one row of each operand.
typedef struct triot_stretch_ {
  // The number of visits, or 0 for no stretch.
  size_t len;
  // Whether an operand's row is a copy.
  bool is_buffered[TRIOT_MAX_OPERANDS];
  // The bytes to the row: from the room if it is a copy, else from the operand's start.
  ptrdiff_t offsets[TRIOT_MAX_OPERANDS];
  // The bytes between its elements.
  ptrdiff_t strides[TRIOT_MAX_OPERANDS];
  // The bytes from the operand's start to the stretch's first visit.
  ptrdiff_t homes[TRIOT_MAX_OPERANDS];
} triot_stretch_;

// What "sum" and "product" mean in a contraction or a convolution.
typedef int32_t triot_semiring;

// The part of a convolution to compute. Shapes and centring are those of `scipy.signal.convolve`.
typedef int32_t triot_convolve_mode;

// What lies beyond the ends of `a b c d`, on every axis and as far as needed.
typedef int32_t triot_border;

// How `triot_reduce` combines elements: one of these, or `TRIOT_LOG_SUM_EXP`.
typedef int32_t triot_reduction;

// Told of a fault in triot, just before the processor traps. It need not return.
typedef void (*triot_panic_hook)(void);

// Works on one position: `elements[k]` is the element of operand `k`. `index` and `rank` are as in
// a block. It returns 0 to go on, or anything else to stop.
typedef int (*triot_element_kernel)(void *const *elements,
                                    const size_t *index,
                                    size_t rank,
                                    void *context);

// The context for `triot_per_element`.
typedef struct triot_element_callback {
  // Called at each position.
  triot_element_kernel kernel;
  // Passed to `kernel`.
  void *context;
} triot_element_callback;

// For the library and the macros of `triot_kernels.h` alone.
typedef struct triot_batch_ {
  // The first plane.
  struct triot_block block;
  // The number of planes, that one included.
  size_t planes;
  // The bytes to the second plane, for each operand.
  const ptrdiff_t *steps;
  // The entries from those steps to the steps of the next plane.
  size_t steps_pitch;
  // NULL, or the bytes from each operand's elements to those that are worth prefetching.
  const ptrdiff_t *ahead;
  // When enumerating, the length of the last axis.
  const size_t *lens;
  // The entries from the length of an axis to that of the axis before.
  size_t lens_pitch;
  // The size of each operand's elements.
  const size_t *sizes;
  // A bit for each operand that a floating type of its size may stand for.
  uint8_t floats;
  // Whether other threads have the same context.
  bool shared;
  // Whether the verb writes an operand.
  bool writes;
  // From the kernel: 1 if it took every plane, or an error.
  int8_t reply;
  // From the kernel: the operand at fault, or -1.
  int8_t operand;
} triot_batch_;

// Success.
#define TRIOT_OK 0

// A kernel returned non-zero, and the traversal ended there.
#define TRIOT_STOPPED 1

// A pointer that is needed is NULL.
#define TRIOT_ERROR_NULL_POINTER -1

// The rank is above `triot_max_rank()`.
#define TRIOT_ERROR_RANK_LIMIT -2

// There are more than `TRIOT_MAX_OPERANDS` operands.
#define TRIOT_ERROR_OPERAND_LIMIT -3

// Ranks differ.
#define TRIOT_ERROR_RANK_MISMATCH -4

// The shapes do not fit the operation.
#define TRIOT_ERROR_SHAPE_MISMATCH -5

// An operand is shorter than the iteration shape on some axis.
#define TRIOT_ERROR_OPERAND_TOO_SMALL -6

// An index, window or slice reaches outside the view.
#define TRIOT_ERROR_OUT_OF_BOUNDS -7

// The view reaches outside its buffer.
#define TRIOT_ERROR_BUFFER_TOO_SMALL -8

// The array's size in bytes does not fit `ptrdiff_t`, or its addresses wrap around.
#define TRIOT_ERROR_SIZE_OVERFLOW -9

// An axis does not exist, or is named twice.
#define TRIOT_ERROR_INVALID_AXIS -10

// An argument has a value that the call does not accept.
#define TRIOT_ERROR_INVALID_ARGUMENT -11

// A written operand overlaps itself or another operand.
#define TRIOT_ERROR_OVERLAP -12

// The overlap test reached its work limit. See `TRIOT_ALLOW_UNDECIDED_OVERLAP`.
#define TRIOT_ERROR_OVERLAP_UNDECIDED -13

// Strides cannot express the new shape.
#define TRIOT_ERROR_NEEDS_COPY -14

// A minimum or maximum of no elements was asked for.
#define TRIOT_ERROR_EMPTY -15

// The processor lacks the instructions that were asked for.
#define TRIOT_ERROR_UNSUPPORTED_CPU -16

// A data pointer or a stride is not a multiple of the element type's alignment.
#define TRIOT_ERROR_MISALIGNED -17

// A read-only view would be written.
#define TRIOT_ERROR_READ_ONLY -18

// The element type does not exist, or the operation is not defined for it.
#define TRIOT_ERROR_UNSUPPORTED_DTYPE -19

// The element types differ.
#define TRIOT_ERROR_DTYPE_MISMATCH -20

// The options did not start as `TRIOT_OPTIONS_INIT`, or ask for what the call cannot do.
#define TRIOT_ERROR_INVALID_OPTIONS -21

// The plan or cursor was never initialised.
#define TRIOT_ERROR_UNINITIALIZED -22

// The array is on a GPU or another device, whose memory the processor cannot address.
#define TRIOT_ERROR_UNSUPPORTED_DEVICE -23

// The DLPack type is a vector: it does not have exactly one lane.
#define TRIOT_ERROR_VECTOR_LANES -24

// The array's descriptor is of a version that triot does not know.
#define TRIOT_ERROR_UNSUPPORTED_VERSION -25

// The exact result of a sum of integers does not fit its type.
#define TRIOT_ERROR_INTEGER_OVERFLOW -26

// A label of a result is repeated or in no source, or a string of labels is malformed.
#define TRIOT_ERROR_INVALID_LABEL -27

// A kernel macro has more operands than the call has views, or needs a verb that enumerates.
#define TRIOT_ERROR_KERNEL_MISMATCH -28

// A fold macro changed a state that several threads share. `triot_fold` gives each its own.
#define TRIOT_ERROR_SHARED_STATE -29

// What the compilation target guarantees: SSE2 on x86-64, NEON on AArch64.
#define TRIOT_CPU_BASELINE 0

// x86-64 with AVX2 and FMA.
#define TRIOT_CPU_AVX2 1

// x86-64 with AVX-512 F, BW, DQ and VL.
#define TRIOT_CPU_AVX512 2

// `float`
#define TRIOT_F32 1

// `double`
#define TRIOT_F64 2

// `int8_t`
#define TRIOT_I8 3

// `int16_t`
#define TRIOT_I16 4

// `int32_t`
#define TRIOT_I32 5

// `int64_t`
#define TRIOT_I64 6

// `uint8_t`
#define TRIOT_U8 7

// `uint16_t`
#define TRIOT_U16 8

// `uint32_t`
#define TRIOT_U32 9

// `uint64_t`
#define TRIOT_U64 10

// A pair of `float`, aligned as one of them.
#define TRIOT_COMPLEX_F32 11

// A pair of `double`, aligned as one of them.
#define TRIOT_COMPLEX_F64 12

// `TRIOT_OPAQUE(size)` is this plus the size.
#define TRIOT_OPAQUE_BASE 256

// They have no byte in common, though they may interleave.
#define TRIOT_DISJOINT 0

// They are the very same elements, position by position, so one can be written in place.
#define TRIOT_IDENTICAL 1

// They share memory in some other way, so neither can be written while the other is used.
#define TRIOT_OVERLAPPING 2

// As `triot_for_each`.
#define TRIOT_VERB_FOR_EACH 0

// As `triot_apply`.
#define TRIOT_VERB_APPLY 1

// As `triot_modify`.
#define TRIOT_VERB_MODIFY 2

// As `triot_enumerate_for_each`.
#define TRIOT_VERB_ENUMERATE_FOR_EACH 3

// As `triot_enumerate_apply`.
#define TRIOT_VERB_ENUMERATE_APPLY 4

// As `triot_enumerate_modify`.
#define TRIOT_VERB_ENUMERATE_MODIFY 5

// The sum of products: marginal probabilities, and matrix products.
#define TRIOT_SUM_PRODUCT 0

// The greatest product: the most probable assignment.
#define TRIOT_MAX_PRODUCT 1

// The greatest sum: the same on logarithms, and grey-scale dilation. In a convolution, a weight of
// `-INFINITY` leaves its place out.
#define TRIOT_MAX_PLUS 2

// The least sum: shortest paths, and grey-scale erosion. In a convolution, a weight of `INFINITY`
// leaves its place out.
#define TRIOT_MIN_PLUS 3

// The logarithm of the sum of the exponentials of sums: sum-product on logarithms.
#define TRIOT_LOG_SUM_EXP 4

// Wherever the operands meet: `a + b - 1` on each axis.
#define TRIOT_FULL 0

// The middle of the full result, with the shape of `a`.
#define TRIOT_SAME 1

// Wherever one operand lies wholly inside the other, which must be at least as large on every
// axis: `|a - b| + 1`.
#define TRIOT_VALID 2

// Nothing, as in `triot_convolve`.
#define TRIOT_BORDER_NONE 0

// `c d | a b c d | a b`
#define TRIOT_BORDER_WRAP 1

// `a a | a b c d | d d`
#define TRIOT_BORDER_NEAREST 2

// `b a | a b c d | d c`
#define TRIOT_BORDER_REFLECT 3

// `c b | a b c d | c b`
#define TRIOT_BORDER_MIRROR 4

// Their sum, which is 0 for none.
#define TRIOT_SUM 0

// The least. There must be some.
#define TRIOT_MIN 1

// The greatest. There must be some.
#define TRIOT_MAX 2

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// A sentence for any status, in static storage.
const char *triot_status_message(triot_status status);

// The version of the library that is linked, in the form of `TRIOT_VERSION`.
uint32_t triot_version(void);

// The version of the library that is linked, such as "1.2.3".
const char *triot_version_string(void);

// The largest rank that this build accepts: `TRIOT_MAX_RANK`, unless it was built with less.
size_t triot_max_rank(void);

// The instructions that built-in operations use: the best that are supported, unless set.
triot_cpu triot_cpu_level(void);

// Makes later calls, on all threads, use `level`. This is for tests and benchmarks.
triot_status triot_set_cpu_level(triot_cpu level);

// The bytes in one element, or 0 if there is no such type.
size_t triot_dtype_size(triot_dtype dtype);

// Views `data` as a dense row-major array of `shape`, which may be NULL at rank 0.
triot_status triot_view_init(struct triot_view *out,
                             void *data,
                             triot_dtype dtype,
                             size_t rank,
                             const size_t *shape);

// As `triot_view_init`, for a read-only view.
triot_status triot_view_init_const(struct triot_view *out,
                                   const void *data,
                                   triot_dtype dtype,
                                   size_t rank,
                                   const size_t *shape);

// Views an array with any strides. `data` is the element whose indices are all 0.
triot_status triot_view_init_strided(struct triot_view *out,
                                     void *data,
                                     triot_dtype dtype,
                                     size_t rank,
                                     const size_t *shape,
                                     const ptrdiff_t *byte_strides);

// As `triot_view_init_strided`, for a read-only view.
triot_status triot_view_init_strided_const(struct triot_view *out,
                                           const void *data,
                                           triot_dtype dtype,
                                           size_t rank,
                                           const size_t *shape,
                                           const ptrdiff_t *byte_strides);

// Checks that every element of `view` lies inside the `size` bytes at `buffer`.
triot_status triot_view_check_bounds(const struct triot_view *view,
                                     const void *buffer,
                                     size_t size);

// The number of elements in `view`.
triot_status triot_view_len(size_t *out, const struct triot_view *view);

// Writes a sentence that names the cause, the operand and the axis. As `snprintf` does, it writes
// at most `size` bytes, ends them with a zero, and returns the length of the whole sentence.
size_t triot_error_message(char *out, size_t size, const struct triot_error *error);

// As `triot_error_message`, and where ranks or lengths disagree, it adds the shapes.
//
// Pass the `count` views of the call that failed, in the order of its arguments. For a verb or a
// plan, also pass its `rank` and `shape`; otherwise 0 and NULL.
size_t triot_error_explain(char *out,
                           size_t size,
                           const struct triot_error *error,
                           size_t count,
                           const struct triot_view *views,
                           size_t rank,
                           const size_t *shape);

// As `triot_error_message`, and adds all that the call's arguments show: the shapes that disagree,
// the sizes of a view and its buffer, or what is wrong with the labels. A build for bare metal says
// nothing of labels. `evidence` may be NULL.
size_t triot_error_describe(char *out,
                            size_t size,
                            const struct triot_error *error,
                            const struct triot_evidence *evidence);

// For the bindings alone. As `triot_error_describe`, with their own `cause` unless that is NULL, and
// with shapes as their language writes them. They may number the operand and the axis as they like.
size_t triot_error_describe_(char *out,
                             size_t size,
                             const struct triot_error *error,
                             const struct triot_evidence *evidence,
                             const char *cause,
                             bool reverses_shapes,
                             bool uses_commas);

// The box of `shape` elements from the tuple `start` on.
triot_status triot_view_window(struct triot_view *out,
                               const struct triot_view *in,
                               const size_t *start,
                               const size_t *shape);

// The `len` elements at `start`, `start + step` and so on along `axis`. The step may be negative.
triot_status triot_view_slice(struct triot_view *out,
                              const struct triot_view *in,
                              size_t axis,
                              size_t start,
                              size_t len,
                              ptrdiff_t step);

// The elements at `index` along `axis`, without that axis.
triot_status triot_view_select(struct triot_view *out,
                               const struct triot_view *in,
                               size_t axis,
                               size_t index);

// The view whose axis `k` is the old axis `axes[k]`.
triot_status triot_view_permute(struct triot_view *out,
                                const struct triot_view *in,
                                const size_t *axes);

// The view with its axes in reverse order.
triot_status triot_view_transpose(struct triot_view *out, const struct triot_view *in);

// The view with `axis` running backwards.
triot_status triot_view_flip(struct triot_view *out, const struct triot_view *in, size_t axis);

// The view repeated to fill `shape`, for reading. Axes are matched from the last; each has its
// length in `shape` already, or has length 1, or is missing.
triot_status triot_view_broadcast(struct triot_view *out,
                                  const struct triot_view *in,
                                  size_t rank,
                                  const size_t *shape);

// The view with a new axis of length 1 at `axis`.
triot_status triot_view_insert_axis(struct triot_view *out,
                                    const struct triot_view *in,
                                    size_t axis);

// The view without `axis`, which must have length 1.
triot_status triot_view_remove_axis(struct triot_view *out,
                                    const struct triot_view *in,
                                    size_t axis);

// The view without any of its axes of length 1.
triot_status triot_view_squeeze(struct triot_view *out, const struct triot_view *in);

// The same elements in the same row-major order, with another shape, where strides can express that.
triot_status triot_view_reshape(struct triot_view *out,
                                const struct triot_view *in,
                                size_t rank,
                                const size_t *shape);

// The elements before `index` along `axis`, and those from it on. Either result may be `in`.
triot_status triot_view_split_at(struct triot_view *before,
                                 struct triot_view *onwards,
                                 const struct triot_view *in,
                                 size_t axis,
                                 size_t index);

// The address of the element at `index`. Do not write through it if the view is read-only.
triot_status triot_view_get(void **out, const struct triot_view *view, const size_t *index);

// The largest shape that fits inside each of `count` views, from 1 to 8, which have one rank.
triot_status triot_common_shape(size_t *out, size_t count, const struct triot_view *views);

// Crops `count` views with different origins, from 1 to 8, to the part that all of them cover, as
// a product of distributions needs. `origins` has one tuple per view, one after another: the
// coordinates of that view's first element.
//
// The results have one shape, which is empty if the views do not meet. Their origin is the
// largest of the origins on each axis. `out` may be `views`.
triot_status triot_view_intersect(struct triot_view *out,
                                  size_t count,
                                  const struct triot_view *views,
                                  const ptrdiff_t *origins);

// Views the elements of a DLPack `DLTensor`, or of the older `DLManagedTensor`, which starts with
// one. The view keeps no pointer to the struct. It is writable, since these have no flags.
//
// The memory must be the processor's own, pinned, or managed by CUDA. NULL strides mean row-major.
// A type of whole bytes that triot has no name for, such as float16 or bool, becomes
// `TRIOT_OPAQUE`.
triot_status triot_view_from_dlpack(struct triot_view *out, const void *tensor);

// As `triot_view_from_dlpack`, for DLPack 1.x, whose read-only flag the view takes on. The tensor
// stays the caller's, who calls its deleter when done with the view, and after an error too.
triot_status triot_view_from_dlpack_versioned(struct triot_view *out,
                                              const struct DLManagedTensorVersioned *tensor);

// Describes `view` in the `DLTensor` at `out`. That points to `shape` and `strides`, which get an
// entry per axis and must live as long as it does.
//
// DLPack cannot express opaque elements, nor a stride that is not a whole number of elements. A
// read-only view is an error too, since only the versioned struct can say that it is one.
triot_status triot_view_to_dlpack(void *out,
                                  int64_t *shape,
                                  int64_t *strides,
                                  const struct triot_view *view);

// As `triot_view_to_dlpack`, for DLPack 1.x, and for read-only views too. It sets `manager_ctx`
// and `deleter` to NULL: set them afterwards to learn when the consumer is done.
triot_status triot_view_to_dlpack_versioned(struct DLManagedTensorVersioned *out,
                                            int64_t *shape,
                                            int64_t *strides,
                                            const struct triot_view *view);

// Gives triot's own threads at least `bytes` of stack in all calls that start later, from any
// thread. With 0 they have the default: as much as the platform gives the main thread or a new one,
// and at least 8 MiB. If the system refuses that much, the calling thread does all the work. The
// threads of an executor are not affected.
void triot_set_thread_stack_size(size_t bytes);

// Tells how two views lie in memory, by the exact test that every call which writes makes. It
// returns `TRIOT_ERROR_OVERLAP_UNDECIDED` at its work limit.
triot_status triot_view_overlap(triot_overlap *out,
                                const struct triot_view *a,
                                const struct triot_view *b);

// Tells whether two elements of a view share memory, in which case it cannot be written.
triot_status triot_view_overlaps_itself(bool *out, const struct triot_view *view);

// A ready-made kernel that calls a plain function at each position, for where a macro cannot be
// used. Pass it to any verb, with a `triot_element_callback` as the context. It stops if that is
// NULL or has no kernel.
int triot_per_element(const struct triot_block *block, void *callback);

// Hands `kernel` every index tuple of `shape`, in blocks, and writes no operand.
//
// There are `count` views, from 0 to 8, of any element types. Each has the rank of `shape` and is
// at least as large on every axis. The order is row-major, unless the options say otherwise. A
// shape with an axis of length 0 has no tuples; rank 0 has one, and `shape` may then be NULL.
triot_status triot_for_each(triot_kernel kernel,
                            void *context,
                            size_t rank,
                            const size_t *shape,
                            size_t count,
                            const struct triot_view *views,
                            const struct triot_options *options);

// As `triot_for_each`, for a kernel that writes the first operand.
//
// Inside `shape`, a written operand must not overlap itself. It must be disjoint from each other
// operand, or be the very same elements, position by position.
triot_status triot_apply(triot_kernel kernel,
                         void *context,
                         size_t rank,
                         const size_t *shape,
                         size_t count,
                         const struct triot_view *views,
                         const struct triot_options *options);

// As `triot_apply`, for a kernel that writes every operand.
triot_status triot_modify(triot_kernel kernel,
                          void *context,
                          size_t rank,
                          const size_t *shape,
                          size_t count,
                          const struct triot_view *views,
                          const struct triot_options *options);

// As `triot_for_each`, with an index tuple in each block.
triot_status triot_enumerate_for_each(triot_kernel kernel,
                                      void *context,
                                      size_t rank,
                                      const size_t *shape,
                                      size_t count,
                                      const struct triot_view *views,
                                      const struct triot_options *options);

// As `triot_apply`, with an index tuple in each block.
triot_status triot_enumerate_apply(triot_kernel kernel,
                                   void *context,
                                   size_t rank,
                                   const size_t *shape,
                                   size_t count,
                                   const struct triot_view *views,
                                   const struct triot_options *options);

// As `triot_modify`, with an index tuple in each block.
triot_status triot_enumerate_modify(triot_kernel kernel,
                                    void *context,
                                    size_t rank,
                                    const size_t *shape,
                                    size_t count,
                                    const struct triot_view *views,
                                    const struct triot_options *options);

// As `triot_for_each`, in parts that each have their own state, so that threads can share a sum.
//
// `states` is an array of `state_count` initial states of `state_size` bytes. The traversal is
// cut into as many parts, and each part's kernel gets its state as the context. Then `merge`
// folds the others into the first, in order, even after a stop. So the result depends on
// `state_count`, and not on the threads.
triot_status triot_fold(triot_kernel kernel,
                        triot_merge merge,
                        void *states,
                        size_t state_size,
                        size_t state_count,
                        size_t rank,
                        const size_t *shape,
                        size_t count,
                        const struct triot_view *views,
                        const struct triot_options *options);

// As `triot_fold`, with an index tuple in each block.
triot_status triot_enumerate_fold(triot_kernel kernel,
                                  triot_merge merge,
                                  void *states,
                                  size_t state_size,
                                  size_t state_count,
                                  size_t rank,
                                  const size_t *shape,
                                  size_t count,
                                  const struct triot_view *views,
                                  const struct triot_options *options);

// Hands `kernel` blocks in which each row is a whole lane along `axis`, as a softmax, a running sum
// or a sort needs. The lanes come in row-major order, unless the options say otherwise.
//
// There are 1 to 8 views, of which the first `written` are written, under the rules of
// `triot_apply`. They have one shape, except that any may have length 1 on `axis`, as the destination
// of a median does. Its stride in the block is then 0. If a view is empty there is no call.
//
// Threads and `triot_options.parts` share out whole lanes, in parts that may differ in size.
triot_status triot_lanes(triot_kernel kernel,
                         void *context,
                         size_t axis,
                         size_t written,
                         size_t count,
                         const struct triot_view *views,
                         const struct triot_options *options);

// Runs a reduction of your own: `kernel` gets every position of the sources, beside the element of
// each destination that it falls into. A `TRIOT_KERNEL` macro will do.
//
// Of the `count` views, the first `written` are destinations, which you have initialised, and the
// rest are sources of one shape. There is at least one of each. A destination lacks the
// `axis_count` `axes`, or has them all with length 1, and is disjoint from every other view. In a
// block, its strides along those axes are 0.
//
// An element of a destination gets all its terms on one thread, in row-major order or, with
// `TRIOT_ANY_ORDER`, in that of the sources' memory. So the result is the same for any threads. They,
// and `triot_options.parts`, share out the destination, in parts that may differ in size.
triot_status triot_accumulate(triot_kernel kernel,
                              void *context,
                              size_t axis_count,
                              const size_t *axes,
                              size_t written,
                              size_t count,
                              const struct triot_view *views,
                              const struct triot_options *options);

// Checks a traversal once, as `verb` would. `TRIOT_ANY_ORDER` becomes part of the plan.
triot_status triot_plan_init(struct triot_plan *out,
                             triot_verb verb,
                             size_t rank,
                             const size_t *shape,
                             size_t count,
                             const struct triot_view *views,
                             const struct triot_options *options);

// Runs a plan, or the part of it that the options name.
triot_status triot_plan_run(triot_kernel kernel,
                            void *context,
                            const struct triot_plan *plan,
                            const struct triot_options *options);

// Runs a plan as `triot_fold` does, whatever its verb.
triot_status triot_plan_fold(triot_kernel kernel,
                             triot_merge merge,
                             void *states,
                             size_t state_size,
                             size_t state_count,
                             const struct triot_plan *plan,
                             const struct triot_options *options);

// Moves a plan to other arrays of the same layout. `data[k]` takes the place of the `data` field
// of view `k`, for each of the plan's `count` operands. Alignment and overlap are checked again.
// The arrays that the plan writes must be writable, though the pointers are const.
triot_status triot_plan_set_data(struct triot_plan *plan,
                                 size_t count,
                                 const void *const *data,
                                 const struct triot_options *options);

// Checks a traversal as `verb` would, and stands before its first block, or before that of the
// part which the options name.
triot_status triot_cursor_init(struct triot_cursor *out,
                               triot_verb verb,
                               size_t rank,
                               const size_t *shape,
                               size_t count,
                               const struct triot_view *views,
                               const struct triot_options *options);

// As `triot_cursor_init`, from a plan, which the cursor copies.
triot_status triot_cursor_init_plan(struct triot_cursor *out,
                                    const struct triot_plan *plan,
                                    const struct triot_options *options);

// Gives the next block and returns true, or returns false at the end. It also returns false for
// NULL, and for a cursor that was never initialised.
bool triot_cursor_next(struct triot_block *out, struct triot_cursor *cursor);

// For the bindings alone. Makes the stage of a plan, and lists its `loops` unless they are NULL. A plan
// that has moved needs a new stage.
triot_status triot_stage_init_(struct triot_stage_ *out,
                               struct triot_loops_ *loops,
                               const struct triot_plan *plan,
                               struct triot_stage_rules_ rules);

// For the bindings alone. Stores what has been written to `stretch`, which the last call gave, unless its
// length is 0. Then makes it the first stretch of the visits from `first` up to `end`. `start` has as
// many entries as the stage's, and says where those operands are now.
triot_status triot_stage_next_(struct triot_stretch_ *stretch,
                               const struct triot_stage_ *stage,
                               size_t first,
                               size_t end,
                               char *const *start,
                               char *room);

// `dst = a + b` at each position, for `float` or `double`.
triot_status triot_add(const struct triot_view *dst,
                       const struct triot_view *a,
                       const struct triot_view *b,
                       const struct triot_options *options);

// `dst = a - b` at each position, for `float` or `double`.
triot_status triot_subtract(const struct triot_view *dst,
                            const struct triot_view *a,
                            const struct triot_view *b,
                            const struct triot_options *options);

// `dst = a * b` at each position, for `float` or `double`.
triot_status triot_multiply(const struct triot_view *dst,
                            const struct triot_view *a,
                            const struct triot_view *b,
                            const struct triot_options *options);

// `dst = a / b` at each position, for `float` or `double`.
triot_status triot_divide(const struct triot_view *dst,
                          const struct triot_view *a,
                          const struct triot_view *b,
                          const struct triot_options *options);

// As `triot_divide`, except that 0/0 is 0, as tables of probabilities need. Any other number over 0 is
// infinite, and NaN propagates.
triot_status triot_divide_or_zero(const struct triot_view *dst,
                                  const struct triot_view *a,
                                  const struct triot_view *b,
                                  const struct triot_options *options);

// `dst = src * factor` at each position, for `float` or `double`. The factor is first rounded to that type.
triot_status triot_scale(const struct triot_view *dst,
                         const struct triot_view *src,
                         double factor,
                         const struct triot_options *options);

// `y += alpha * x` at each position, for `float` or `double`. `alpha` is first rounded to that type.
triot_status triot_axpy(const struct triot_view *y,
                        double alpha,
                        const struct triot_view *x,
                        const struct triot_options *options);

// Multiplies 1 to 8 `sources`, of `float` or `double`, and sums over each label that `dst` lacks.
// Their joint table is never stored. `dst` is disjoint from them.
//
// Each axis has a label, which is any number. `source_labels` holds those of all sources, one source
// after another. Axes with one label have one length and run together, also within a source, where
// they are a diagonal. Each label of `dst` appears once in it, and in some source. There are at most
// `triot_max_rank()` different labels.
//
// Over an empty axis a sum is 0 and a log-sum-exp is minus infinity, while a maximum or a minimum is
// `TRIOT_ERROR_EMPTY`. Errors count `dst` as operand 0, and the sources from 1.
triot_status triot_contract(const struct triot_view *dst,
                            const int32_t *dst_labels,
                            size_t count,
                            const struct triot_view *sources,
                            const int32_t *source_labels,
                            triot_semiring semiring,
                            const struct triot_options *options);

// As `triot_contract`, with letters as labels, written as in NumPy: `"ab,bc->ac"`.
//
// Without the arrow, the result has the letters that appear once, in the order of ASCII. `...` stands
// for the axes that have no letter, matched from the last. Spaces count for nothing.
triot_status triot_einsum(const struct triot_view *dst,
                          const char *labels,
                          size_t count,
                          const struct triot_view *sources,
                          triot_semiring semiring,
                          const struct triot_options *options);

// The convolution of `a` and `b`, of `float` or `double`: at each tuple `t` of the full result, the
// sum of `a[i] * b[j]` over all `i + j = t`. Only products of real elements count, so an infinity
// makes no NaN at the edges. `dst` has the shape that `triot_convolve_shape` gives, and must be
// disjoint from both.
triot_status triot_convolve(const struct triot_view *dst,
                            const struct triot_view *a,
                            const struct triot_view *b,
                            triot_convolve_mode mode,
                            const struct triot_options *options);

// As `triot_convolve`, with `b` reversed on every axis, like `scipy.signal.correlate`.
triot_status triot_correlate(const struct triot_view *dst,
                             const struct triot_view *a,
                             const struct triot_view *b,
                             triot_convolve_mode mode,
                             const struct triot_options *options);

// As `triot_convolve`, with the greatest product in place of the sum.
triot_status triot_max_convolve(const struct triot_view *dst,
                                const struct triot_view *a,
                                const struct triot_view *b,
                                triot_convolve_mode mode,
                                const struct triot_options *options);

// As `triot_convolve`, in any semiring, with `a` continued as far as needed by `border`. With an
// empty `b`, a sum is 0 and a log-sum-exp is minus infinity, while a maximum or minimum is
// `TRIOT_ERROR_EMPTY`.
triot_status triot_convolve_with(const struct triot_view *dst,
                                 const struct triot_view *a,
                                 const struct triot_view *b,
                                 triot_convolve_mode mode,
                                 triot_semiring semiring,
                                 triot_border border,
                                 const struct triot_options *options);

// The shape of the convolution of arrays with shapes `a` and `b`. An empty axis in either gives an
// empty axis, except that `TRIOT_SAME` always gives `a`.
triot_status triot_convolve_shape(size_t *out,
                                  size_t rank,
                                  const size_t *a,
                                  const size_t *b,
                                  triot_convolve_mode mode);

// Copies `src` into `dst`, for any element type. From a permuted view, this reorders axes.
//
// In every built-in operation, shapes must fit exactly and element types must agree: crop with
// `triot_view_window`, and repeat with `triot_view_broadcast`. Unless it says otherwise, a source
// may be the very same elements as the destination.
triot_status triot_copy(const struct triot_view *dst,
                        const struct triot_view *src,
                        const struct triot_options *options);

// Sets every element of `dst` to the one at `value`, which has its type. A value of more than 16
// bytes must lie outside `dst`.
triot_status triot_fill(const struct triot_view *dst,
                        const void *value,
                        const struct triot_options *options);

// Copies `src` into `dst` at the tuple `start`, and sets all the rest of `dst` to `padding`, which
// is as the value of `triot_fill`.
triot_status triot_embed(const struct triot_view *dst,
                         const struct triot_view *src,
                         const size_t *start,
                         const void *padding,
                         const struct triot_options *options);

// Copies `src` into `dst`, each of any real type. Conversion to an integer rounds towards zero and
// saturates, and NaN becomes 0. Conversion to a float rounds to nearest, and overflows to infinity.
triot_status triot_convert(const struct triot_view *dst,
                           const struct triot_view *src,
                           const struct triot_options *options);

// The sum of all elements. For `float` or `double` it is computed in that type, and its rounding
// error, like that of every built-in sum, grows with the logarithm of its length. For integers it is
// exact, or `TRIOT_ERROR_INTEGER_OVERFLOW` if `double` does not have that value.
triot_status triot_sum(double *out,
                       const struct triot_view *src,
                       const struct triot_options *options);

// The inner product: the sum of `a * b` over all positions, as `triot_sum` would compute it.
triot_status triot_dot(double *out,
                       const struct triot_view *a,
                       const struct triot_view *b,
                       const struct triot_options *options);

// The exact sum of a view of any integer type, or `TRIOT_ERROR_INTEGER_OVERFLOW`.
triot_status triot_integer_sum(int64_t *out,
                               const struct triot_view *src,
                               const struct triot_options *options);

// The exact inner product of two views of one integer type, or `TRIOT_ERROR_INTEGER_OVERFLOW`.
triot_status triot_integer_dot(int64_t *out,
                               const struct triot_view *a,
                               const struct triot_view *b,
                               const struct triot_options *options);

// Reduces `src` over each axis on which `dst` has length 1. On the others their lengths agree. NaN
// propagates. The two must be disjoint if any axis is reduced.
//
// Both have one real type, which for `TRIOT_LOG_SUM_EXP` is `float` or `double`. A sum of integers
// may go into any real type, and is exact or `TRIOT_ERROR_INTEGER_OVERFLOW`.
triot_status triot_reduce(const struct triot_view *dst,
                          const struct triot_view *src,
                          triot_reduction how,
                          const struct triot_options *options);

// As `triot_reduce`, by the p-norm of `float` or `double`, for `p` from 1 to infinity. Nothing
// overflows or underflows on the way.
triot_status triot_reduce_norm(const struct triot_view *dst,
                               const struct triot_view *src,
                               double p,
                               const struct triot_options *options);

// Sums `src`, of `float` or `double`, over each axis on which `sums` has length 1, and sets `dst` to
// `src` divided by those sums. Weights that are all 0 stay so, and finite ones are normalised
// even if their sum is infinite. `dst` may be the very elements of `src`, and `sums` is disjoint from both.
triot_status triot_normalize(const struct triot_view *dst,
                             const struct triot_view *sums,
                             const struct triot_view *src,
                             const struct triot_options *options);

// The shape of the destination that reduces `count` `axes` of an array: `shape`, with 1 on each.
triot_status triot_reduce_shape(size_t *out,
                                size_t rank,
                                const size_t *shape,
                                size_t count,
                                const size_t *axes);

// Sets `out[k]`, for each axis `k`, to the sum over all tuples `t` of `t[k]` times the product of
// the weights at `t`. If that product sums to 1, this is the mean tuple. Divided by the sum, it is
// the centre of mass.
//
// There are 1 to 8 weights, of one real type. The arithmetic is in `double`, or for `float`
// weights in `float` if the build has left `double` out.
triot_status triot_expected_index(double *out,
                                  size_t count,
                                  const struct triot_view *weights,
                                  const struct triot_options *options);

// As `triot_reduce`, over the `axis_count` `axes` of `src`. `dst` lacks those, or has them all with
// length 1.
triot_status triot_reduce_axes(const struct triot_view *dst,
                               const struct triot_view *src,
                               size_t axis_count,
                               const size_t *axes,
                               triot_reduction how,
                               const struct triot_options *options);

// As `triot_reduce_norm`, with the axes named as for `triot_reduce_axes`.
triot_status triot_reduce_norm_axes(const struct triot_view *dst,
                                    const struct triot_view *src,
                                    size_t axis_count,
                                    const size_t *axes,
                                    double p,
                                    const struct triot_options *options);

// The least element of a view of any real type, or NaN if there is one. `out` has that same type.
// -0 is less than +0. An empty view is an error.
triot_status triot_min(void *out,
                       const struct triot_view *src,
                       const struct triot_options *options);

// The greatest element of a view of any real type, or NaN if there is one. `out` has that same type.
// -0 is less than +0. An empty view is an error.
triot_status triot_max(void *out,
                       const struct triot_view *src,
                       const struct triot_options *options);

// The index tuple of the first element, in row-major order, that `triot_min` could give.
triot_status triot_argmin(size_t *out,
                          const struct triot_view *src,
                          const struct triot_options *options);

// The index tuple of the first element, in row-major order, that `triot_max` could give.
triot_status triot_argmax(size_t *out,
                          const struct triot_view *src,
                          const struct triot_options *options);

// As `triot_reduce_argmax`, for the least elements.
triot_status triot_reduce_argmin(const struct triot_view *indices,
                                 const struct triot_view *values,
                                 const struct triot_view *src,
                                 size_t count,
                                 const size_t *axes,
                                 const struct triot_options *options);

// `triot_argmax` over `count` `axes` of `src`, at each position on the other axes.
//
// `values`, which may be NULL, has just those other axes and the type of `src`, and gets the greatest
// elements. `indices` has them too, and then one more, along which it gets an index for each of
// `axes`. It is of any integer type that holds them all. The three views are disjoint.
triot_status triot_reduce_argmax(const struct triot_view *indices,
                                 const struct triot_view *values,
                                 const struct triot_view *src,
                                 size_t count,
                                 const size_t *axes,
                                 const struct triot_options *options);

// The smallest window that holds every element that is NaN or has a magnitude above `threshold`,
// for any real type. If there is none, `found` is false, and `start` and `shape` are all zeros. A
// threshold of NaN is an error.
triot_status triot_bounding_box(bool *found,
                                size_t *start,
                                size_t *shape,
                                const struct triot_view *src,
                                double threshold,
                                const struct triot_options *options);

// Sets the hook, or removes it with NULL. No input leads to it: it is for firmware that must reach
// a safe state whatever happens. It is called only by a library without Rust's standard library
// and with triot's panic handler; any other leaves a panic to Rust.
void triot_set_panic_hook(triot_panic_hook hook);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* TRIOT_H */

#include "triot_kernels.h"
