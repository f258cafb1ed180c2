/* Macros that write a triot_kernel from one statement. triot.h includes this file.
 *
 * Your own compiler inlines the statement into the loops, and vectorises it for the processor
 * that you compile for. Each macro defines a static function, and takes no semicolon after it.
 *
 *   TRIOT_KERNEL_n(name, type, pointer, ..., statement)                         n = 1 to 8
 *   TRIOT_ENUMERATE_KERNEL_n(name, type, pointer, ..., statement)               n = 0 to 8
 *   TRIOT_FOLD_KERNEL_n(name, state type, state, type, pointer, ..., statement) n = 1 to 8
 *
 * There is a type and a pointer's name for each operand. The type should be const unless the verb
 * writes that operand. The statement may be several, and sees:
 *
 *   each pointer    at the current element of its operand
 *   context         as it was passed to the verb
 *   index, rank     the current tuple and its length; with the enumerating macros and verbs only
 *   the state       with the fold macros: a pointer to a copy of *context, which can stay in
 *                   registers, and is written back after each block
 *
 * `return 1;` stops the traversal. The statement must reach an operand that is written only through
 * these pointers, and never by another way, such as the context.
 *
 * A verb or plan that is given such a kernel returns an error, with nothing written, if:
 *
 *   a type has not the size of its view's elements, or is    TRIOT_ERROR_DTYPE_MISMATCH
 *     floating where those are integers or complex
 *   there are fewer views than operands                      TRIOT_ERROR_KERNEL_MISMATCH
 *   the kernel enumerates and the verb does not              TRIOT_ERROR_KERNEL_MISMATCH
 *   a fold macro has a NULL context                          TRIOT_ERROR_NULL_POINTER
 *   a fold macro changes a state that threads share          TRIOT_ERROR_SHARED_STATE
 *
 * Under a verb that writes, a fold macro stays on the calling thread instead. Your own code may
 * call such a kernel too, with a block that keeps the rule on overlap: one from triot, a copy of
 * one, or one that you fill in, starting from zeros. The kernel then cannot check types, and
 * returns 1 if the block lacks an operand or a tuple that it needs, or the state is NULL.
 */

#ifndef TRIOT_KERNELS_H
#define TRIOT_KERNELS_H

#include "triot.h"

#define TRIOT_KERNEL_1(name, T0, a, ...) TRIOT_KERNEL_(name, 1, (T0, a), __VA_ARGS__)
#define TRIOT_KERNEL_2(name, T0, a, T1, b, ...) TRIOT_KERNEL_(name, 2, (T0, a, T1, b), __VA_ARGS__)
#define TRIOT_KERNEL_3(name, T0, a, T1, b, T2, c, ...) \
  TRIOT_KERNEL_(name, 3, (T0, a, T1, b, T2, c), __VA_ARGS__)
#define TRIOT_KERNEL_4(name, T0, a, T1, b, T2, c, T3, d, ...) \
  TRIOT_KERNEL_(name, 4, (T0, a, T1, b, T2, c, T3, d), __VA_ARGS__)
#define TRIOT_KERNEL_5(name, T0, a, T1, b, T2, c, T3, d, T4, e, ...) \
  TRIOT_KERNEL_(name, 5, (T0, a, T1, b, T2, c, T3, d, T4, e), __VA_ARGS__)
#define TRIOT_KERNEL_6(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, ...) \
  TRIOT_KERNEL_(name, 6, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f), __VA_ARGS__)
#define TRIOT_KERNEL_7(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, ...) \
  TRIOT_KERNEL_(name, 7, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g), __VA_ARGS__)
#define TRIOT_KERNEL_8(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h, ...) \
  TRIOT_KERNEL_(name, 8, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h), __VA_ARGS__)

#define TRIOT_ENUMERATE_KERNEL_0(name, ...) TRIOT_ENUMERATE_(name, 0, (none), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_1(name, T0, a, ...) TRIOT_ENUMERATE_(name, 1, (T0, a), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_2(name, T0, a, T1, b, ...) \
  TRIOT_ENUMERATE_(name, 2, (T0, a, T1, b), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_3(name, T0, a, T1, b, T2, c, ...) \
  TRIOT_ENUMERATE_(name, 3, (T0, a, T1, b, T2, c), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_4(name, T0, a, T1, b, T2, c, T3, d, ...) \
  TRIOT_ENUMERATE_(name, 4, (T0, a, T1, b, T2, c, T3, d), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_5(name, T0, a, T1, b, T2, c, T3, d, T4, e, ...) \
  TRIOT_ENUMERATE_(name, 5, (T0, a, T1, b, T2, c, T3, d, T4, e), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_6(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, ...) \
  TRIOT_ENUMERATE_(name, 6, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_7(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, ...) \
  TRIOT_ENUMERATE_(name, 7, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_8(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h, ...) \
  TRIOT_ENUMERATE_(name, 8, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h), __VA_ARGS__)

#define TRIOT_FOLD_KERNEL_1(name, S, s, T0, a, ...) TRIOT_FOLD_(name, S, s, 1, (T0, a), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_2(name, S, s, T0, a, T1, b, ...) \
  TRIOT_FOLD_(name, S, s, 2, (T0, a, T1, b), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_3(name, S, s, T0, a, T1, b, T2, c, ...) \
  TRIOT_FOLD_(name, S, s, 3, (T0, a, T1, b, T2, c), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_4(name, S, s, T0, a, T1, b, T2, c, T3, d, ...) \
  TRIOT_FOLD_(name, S, s, 4, (T0, a, T1, b, T2, c, T3, d), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_5(name, S, s, T0, a, T1, b, T2, c, T3, d, T4, e, ...) \
  TRIOT_FOLD_(name, S, s, 5, (T0, a, T1, b, T2, c, T3, d, T4, e), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_6(name, S, s, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, ...) \
  TRIOT_FOLD_(name, S, s, 6, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_7(name, S, s, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, ...) \
  TRIOT_FOLD_(name, S, s, 7, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_8(name, S, s, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h, ...) \
  TRIOT_FOLD_(name, S, s, 8, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h), __VA_ARGS__)

/* Names that end in an underscore are private, and may change in any release. */

/* What differs between compilers. */

#if defined(__GNUC__) || defined(__clang__)
#define TRIOT_INLINE_ static inline __attribute__((always_inline))
#define TRIOT_APART_ static __attribute__((noinline))
#define TRIOT_RESTRICT_ __restrict
#define TRIOT_RARE_(condition) __builtin_expect(!!(condition), 0)
#define TRIOT_PREFETCH_(address) __builtin_prefetch(address, 0, 2)
#else
#if defined(_MSC_VER)
#define TRIOT_INLINE_ static __forceinline
#define TRIOT_APART_ static __declspec(noinline)
#define TRIOT_RESTRICT_ __restrict
#else
#define TRIOT_INLINE_ static inline
#define TRIOT_APART_ static
#ifdef __cplusplus
#define TRIOT_RESTRICT_
#else
#define TRIOT_RESTRICT_ restrict
#endif
#endif
#define TRIOT_RARE_(condition) (condition)
#define TRIOT_PREFETCH_(address) (void)(address)
#endif

/* Without optimisation, in a build for size, or on a microcontroller without vectors, there are only
 * plain loops: one for adjacent elements, and one for any strides. */
#if defined(__OPTIMIZE_SIZE__) || (defined(__GNUC__) && !defined(__OPTIMIZE__))
#define TRIOT_SPECIALISE_ 0
#elif defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M' && !defined(__ARM_FEATURE_MVE)
#define TRIOT_SPECIALISE_ 0
#elif defined(__riscv) && __riscv_xlen == 32 && !defined(__riscv_vector)
#define TRIOT_SPECIALISE_ 0
#else
#define TRIOT_SPECIALISE_ 1
#endif

/* GCC would turn the rows of a copy into calls of memcpy, or into narrow moves. Before GCC 12,
 * the attribute also dropped options of the command line. */
#if TRIOT_SPECIALISE_ && defined(__GNUC__) && __GNUC__ >= 12 && !defined(__clang__) && \
    !defined(__CUDACC__)
#define TRIOT_TUNED_ __attribute__((optimize("no-tree-loop-distribute-patterns", "align-loops=32")))
#else
#define TRIOT_TUNED_
#endif

/* Clang would also unroll a loop of stretches until few rows are long enough for it. */
#if defined(__clang__) && !defined(__CUDACC__)
#define TRIOT_AS_WRITTEN_ __asm__ __volatile__("")
#else
#define TRIOT_AS_WRITTEN_ (void)0
#endif

/* GCC vectorises a short loop well only if it has not unrolled it first. */
#if defined(__GNUC__) && __GNUC__ >= 8 && !defined(__clang__) && !defined(__CUDACC__)
#define TRIOT_ROLLED_ _Pragma("GCC unroll 1")
#else
#define TRIOT_ROLLED_
#endif

/* It then leaves a loop of four vectors, so where they have 16 bytes a stretch goes in halves. */
#if defined(__GNUC__) && !defined(__clang__) && \
    ((defined(__SSE2__) && !defined(__AVX__)) || defined(__ARM_NEON))
#define TRIOT_HALVES_(n) (!TRIOT_HAS_SMALL_(n))
#else
#define TRIOT_HALVES_(n) 0
#endif

#ifdef __cplusplus
#define TRIOT_CAST_(T, value) static_cast<T>(value)
#define TRIOT_REINTERPRET_(T, value) reinterpret_cast<T>(value)
#define TRIOT_IS_FLOATING_(T) triot_is_floating_(static_cast<T *>(nullptr))
extern "C++" {
TRIOT_INLINE_ bool triot_is_floating_(const volatile void *) { return false; }
TRIOT_INLINE_ bool triot_is_floating_(const volatile float *) { return true; }
TRIOT_INLINE_ bool triot_is_floating_(const volatile double *) { return true; }
}
#else
#define TRIOT_CAST_(T, value) ((T)(value))
#define TRIOT_REINTERPRET_(T, value) ((T)(value))
#if defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 5)
#define TRIOT_IS_FLOATING_(T) (__extension__ _Generic(*(T *)0, float: 1, double: 1, default: 0))
#elif defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L
#define TRIOT_IS_FLOATING_(T) _Generic(*(T *)0, float: 1, double: 1, default: 0)
#else
#define TRIOT_IS_FLOATING_(T) 0
#endif
#endif

/* The operands. MSVC's traditional preprocessor hands __VA_ARGS__ on as one argument, so they come
 * as a count and a list in brackets, and only the statement is ever variadic. */

#define TRIOT_EACH_(n, M) TRIOT_EACH_##n##_(M)
#define TRIOT_EACH_0_(M)
#define TRIOT_EACH_1_(M) M(0)
#define TRIOT_EACH_2_(M) TRIOT_EACH_1_(M) M(1)
#define TRIOT_EACH_3_(M) TRIOT_EACH_2_(M) M(2)
#define TRIOT_EACH_4_(M) TRIOT_EACH_3_(M) M(3)
#define TRIOT_EACH_5_(M) TRIOT_EACH_4_(M) M(4)
#define TRIOT_EACH_6_(M) TRIOT_EACH_5_(M) M(5)
#define TRIOT_EACH_7_(M) TRIOT_EACH_6_(M) M(6)
#define TRIOT_EACH_8_(M) TRIOT_EACH_7_(M) M(7)

#define TRIOT_TYPES_0_(none)
#define TRIOT_TYPES_1_(T0, a) typedef T0 triot_type_0;
#define TRIOT_TYPES_2_(T0, a, T1, b) TRIOT_TYPES_1_(T0, a) typedef T1 triot_type_1;
#define TRIOT_TYPES_3_(T0, a, T1, b, T2, c) TRIOT_TYPES_2_(T0, a, T1, b) typedef T2 triot_type_2;
#define TRIOT_TYPES_4_(T0, a, T1, b, T2, c, T3, d) \
  TRIOT_TYPES_3_(T0, a, T1, b, T2, c) typedef T3 triot_type_3;
#define TRIOT_TYPES_5_(T0, a, T1, b, T2, c, T3, d, T4, e) \
  TRIOT_TYPES_4_(T0, a, T1, b, T2, c, T3, d) typedef T4 triot_type_4;
#define TRIOT_TYPES_6_(T0, a, T1, b, T2, c, T3, d, T4, e, T5, f) \
  TRIOT_TYPES_5_(T0, a, T1, b, T2, c, T3, d, T4, e) typedef T5 triot_type_5;
#define TRIOT_TYPES_7_(T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g) \
  TRIOT_TYPES_6_(T0, a, T1, b, T2, c, T3, d, T4, e, T5, f) typedef T6 triot_type_6;
#define TRIOT_TYPES_8_(T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h) \
  TRIOT_TYPES_7_(T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g) typedef T7 triot_type_7;

#define TRIOT_NAME_(k, T, p) T *p = TRIOT_CAST_(T *, triot_at_##k); (void)p;
#define TRIOT_NAMES_0_(none)
#define TRIOT_NAMES_1_(T0, a) TRIOT_NAME_(0, T0, a)
#define TRIOT_NAMES_2_(T0, a, T1, b) TRIOT_NAMES_1_(T0, a) TRIOT_NAME_(1, T1, b)
#define TRIOT_NAMES_3_(T0, a, T1, b, T2, c) TRIOT_NAMES_2_(T0, a, T1, b) TRIOT_NAME_(2, T2, c)
#define TRIOT_NAMES_4_(T0, a, T1, b, T2, c, T3, d) \
  TRIOT_NAMES_3_(T0, a, T1, b, T2, c) TRIOT_NAME_(3, T3, d)
#define TRIOT_NAMES_5_(T0, a, T1, b, T2, c, T3, d, T4, e) \
  TRIOT_NAMES_4_(T0, a, T1, b, T2, c, T3, d) TRIOT_NAME_(4, T4, e)
#define TRIOT_NAMES_6_(T0, a, T1, b, T2, c, T3, d, T4, e, T5, f) \
  TRIOT_NAMES_5_(T0, a, T1, b, T2, c, T3, d, T4, e) TRIOT_NAME_(5, T5, f)
#define TRIOT_NAMES_7_(T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g) \
  TRIOT_NAMES_6_(T0, a, T1, b, T2, c, T3, d, T4, e, T5, f) TRIOT_NAME_(6, T6, g)
#define TRIOT_NAMES_8_(T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h) \
  TRIOT_NAMES_7_(T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g) TRIOT_NAME_(7, T7, h)

/* Checks. The library lays a triot_batch_ around its blocks. */

/* The batch, if the library has called this very kernel with a block of its own. Zeros are not the
 * only values that say no, as triot 0.1.1 let a program leave these fields unset. */
TRIOT_INLINE_ triot_batch_ *triot_batch_of_(const triot_block *block, triot_kernel kernel) {
  const bool own = block->batch_ == block && ~block->callee_ == TRIOT_REINTERPRET_(size_t, kernel);
  return own ? TRIOT_CAST_(triot_batch_ *, block->batch_) : NULL;
}

TRIOT_INLINE_ int triot_refuse_(triot_batch_ *batch, triot_status status, int operand) {
  if (batch) {
    batch->reply = TRIOT_CAST_(int8_t, status);
    batch->operand = TRIOT_CAST_(int8_t, operand);
  }
  return 1;
}

#define TRIOT_CHECK_OPERAND_(k) \
  if (!triot_b->data[k]) return triot_refuse_(triot_batch, TRIOT_ERROR_KERNEL_MISMATCH, k); \
  if (triot_batch && (triot_batch->sizes[k] != sizeof(triot_type_##k) || \
                      (TRIOT_IS_FLOATING_(triot_type_##k) && !(triot_batch->floats >> k & 1)))) \
    return triot_refuse_(triot_batch, TRIOT_ERROR_DTYPE_MISMATCH, k);

/* Begins a kernel: declares triot_batch, and checks the operands at the first block. */
#define TRIOT_OPEN_(name, n, operands) \
  TRIOT_TYPES_##n##_ operands \
  triot_batch_ *const triot_batch = triot_batch_of_(triot_b, name); \
  if (!triot_batch || !triot_batch->reply) { \
    TRIOT_EACH_(n, TRIOT_CHECK_OPERAND_) \
    if (triot_batch) triot_batch->reply = 1; \
  }

/* The loops over planes and rows. Pointers are stepped only to elements that exist. */

#define TRIOT_FIRST_(k) TRIOT_CAST_(char *, triot_b->data[k]),
#define TRIOT_ROW_(k) triot_row_##k,
#define TRIOT_UNALIASED_PARAMETER_(k) char *TRIOT_RESTRICT_ triot_row_##k,
#define TRIOT_ELEMENT_(k) triot_at_##k,
#define TRIOT_ELEMENT_PARAMETER_(k) void *triot_at_##k,
#define TRIOT_ROW_PARAMETER_(k) char *triot_row_##k,
#define TRIOT_READ_STRIDE_(k) const ptrdiff_t triot_stride_##k = triot_b->stride[k];
#define TRIOT_READ_ROW_STRIDE_(k) const ptrdiff_t triot_row_stride_##k = triot_b->row_stride[k];
#define TRIOT_START_ROW_(k) char *triot_at_##k = triot_row_##k;
#define TRIOT_NEXT_ELEMENT_(k) triot_at_##k += triot_stride_##k;
#define TRIOT_NEXT_ADJACENT_(k) triot_at_##k += sizeof(triot_type_##k);
#define TRIOT_NEXT_ROW_(k) triot_row_##k += triot_row_stride_##k;
#define TRIOT_NEXT_PLANE_(k) \
  triot_row_##k += triot_steps[k] - TRIOT_CAST_(ptrdiff_t, triot_rows - 1) * triot_row_stride_##k;

/* Between these two stands the work on one row. The second takes the work between two rows, and
 * that between two planes. */
#define TRIOT_BEGIN_ROWS_(n) \
  TRIOT_EACH_(n, TRIOT_READ_ROW_STRIDE_) \
  const size_t triot_rows = triot_b->rows; \
  const ptrdiff_t *triot_steps = triot_batch ? triot_batch->steps : NULL; \
  (void)triot_steps; \
  for (size_t triot_planes = triot_batch ? triot_batch->planes : 1;;) { \
    for (size_t triot_rows_left = triot_rows;;) {
#define TRIOT_END_ROWS_(n, next_row, next_plane) \
      if (--triot_rows_left == 0) break; \
      TRIOT_EACH_(n, TRIOT_NEXT_ROW_) \
      next_row; \
    } \
    if (--triot_planes == 0) return 0; \
    TRIOT_EACH_(n, TRIOT_NEXT_PLANE_) \
    triot_steps += triot_batch->steps_pitch; \
    next_plane; \
  }

/* Kernels that do not enumerate. */

#define TRIOT_SIZE_(k) sizeof(triot_type_##k) |
#define TRIOT_HAS_SMALL_(n) (((TRIOT_EACH_(n, TRIOT_SIZE_) 0) & 3) != 0)
#define TRIOT_IS_DENSE_(k) triot_b->stride[k] == TRIOT_CAST_(ptrdiff_t, sizeof(triot_type_##k)) &&
#define TRIOT_ALONG_(k) triot_row_##k + triot_i * sizeof(triot_type_##k),
/* The same for an accumulation, whose first operand stands still. */
#define TRIOT_STEP_INTO_(k) (k ? sizeof(triot_type_##k) : 0)
#define TRIOT_IS_INTO_(k) triot_b->stride[k] == TRIOT_CAST_(ptrdiff_t, TRIOT_STEP_INTO_(k)) &&
#define TRIOT_INTO_(k) triot_row_##k + triot_i * TRIOT_STEP_INTO_(k),

/* Whether no two operands are the same elements. triot has ruled out any other harmful overlap. */
TRIOT_INLINE_ int triot_all_distinct_(const triot_block *block, int count) {
  int distinct = 1;
  for (int k = 1; k < count; ++k)
    for (int earlier = 0; earlier < k; ++earlier)
      distinct &= block->data[k] != block->data[earlier];
  return distinct;
}

/* Prefetches the start of the row that lies `distance` from `row`. Hardware follows from there. */
TRIOT_INLINE_ void triot_prefetch_(const char *row, ptrdiff_t distance, size_t bytes) {
  const uintptr_t start = TRIOT_REINTERPRET_(uintptr_t, row) + TRIOT_CAST_(uintptr_t, distance);
  const size_t last = bytes < 512 ? bytes - 1 : 511;
  TRIOT_ROLLED_ for (size_t done = 0; done < last; done += 64)
    TRIOT_PREFETCH_(TRIOT_REINTERPRET_(const void *, start + done));
  TRIOT_PREFETCH_(TRIOT_REINTERPRET_(const void *, start + last));
}

#define TRIOT_FETCH_(k) \
  triot_prefetch_(triot_row_##k, triot_ahead[k], triot_len * sizeof(triot_type_##k));

#define TRIOT_RUN_(name, n, length) \
  { \
    if (name##_run_(TRIOT_EACH_(n, TRIOT_ALONG_) length, triot_state, triot_context)) return 1; \
    triot_i += length; \
  }

#define TRIOT_ROWS_OF_(name, n, form) \
  case form: \
    if (form <= 8 || !TRIOT_HAS_SMALL_(n)) \
      triot_stop = name##_rows_(TRIOT_EACH_(n, TRIOT_ROW_) triot_b, triot_batch, form, \
                                triot_state, triot_context); \
    break;

/* Defines name##_block_, which hands each position of a block to the statement. `folds` says
 * whether there is a state, and STATE is a macro that declares triot_state as a copy of
 * *triot_home, or as a dummy. KEEP copies it back.
 *
 * A dense row is stretches of eight elements, or of 32 small ones, and a run for each bit of the rest.
 * Their lengths are constants, which compilers vectorise even at -O2. Each form of row has loops of
 * its own, so that no row branches on its rest: the form is its length below 8, and else 8 plus the
 * rest. Small elements have one form for all long rows, as theirs are slow to compile. In form 16,
 * for very long rows, the stretches begin where the first operand is aligned for them.
 *
 * A fold takes all its stretches in one loop, so that its sums stay in vectors. So does a row that
 * goes into one element of the first operand. */
#define TRIOT_BLOCK_(name, S, s, folds, STATE, KEEP, n, operands, ...) \
  TRIOT_INLINE_ int name##_at_(TRIOT_EACH_(n, TRIOT_ELEMENT_PARAMETER_) S *s, void *context) { \
    TRIOT_NAMES_##n##_ operands \
    (void)s; \
    (void)context; \
    { __VA_ARGS__; } \
    return 0; \
  } \
  TRIOT_INLINE_ int name##_run_(TRIOT_EACH_(n, TRIOT_ROW_PARAMETER_) size_t triot_len, \
                                S *triot_state, void *triot_context) { \
    TRIOT_TYPES_##n##_ operands \
    TRIOT_ROLLED_ for (size_t triot_i = 0; triot_i < triot_len; ++triot_i) \
      if (name##_at_(TRIOT_EACH_(n, TRIOT_ALONG_) triot_state, triot_context)) return 1; \
    return 0; \
  } \
  TRIOT_INLINE_ int name##_rows_(TRIOT_EACH_(n, TRIOT_ROW_PARAMETER_) const triot_block *triot_b, \
                                 const triot_batch_ *triot_batch, size_t triot_form, \
                                 S *triot_state, void *triot_context) { \
    TRIOT_TYPES_##n##_ operands \
    const size_t triot_width = TRIOT_HAS_SMALL_(n) ? 32 : 8; \
    const size_t triot_len = triot_form < 8 ? triot_form : triot_b->len; \
    const ptrdiff_t *const triot_ahead = triot_batch ? triot_batch->ahead : NULL; \
    TRIOT_BEGIN_ROWS_(n) \
      size_t triot_i = 0; \
      if (TRIOT_RARE_(triot_ahead)) { TRIOT_EACH_(n, TRIOT_FETCH_) } \
      if (triot_form == 16) { \
        const size_t triot_head = \
            0 - TRIOT_REINTERPRET_(uintptr_t, triot_row_0) / sizeof(triot_type_0); \
        if (triot_head & 1) TRIOT_RUN_(name, n, 1) \
        if (triot_head & 2) TRIOT_RUN_(name, n, 2) \
        if (triot_head & 4) TRIOT_RUN_(name, n, 4) \
      } \
      const size_t triot_rest = \
          TRIOT_HAS_SMALL_(n) || triot_form == 16 ? triot_len - triot_i : triot_form; \
      const size_t triot_bulk = triot_i + ((triot_len - triot_i) & ~(triot_width - 1)); \
      if (folds) TRIOT_RUN_(name, n, triot_bulk) \
      else if (triot_form >= 8 && (triot_width == 8 || triot_bulk)) \
        do { \
          TRIOT_AS_WRITTEN_; \
          TRIOT_RUN_(name, n, triot_width / (1 + TRIOT_HALVES_(n))) \
          if (TRIOT_HALVES_(n)) TRIOT_RUN_(name, n, triot_width / 2) \
        } while (triot_i != triot_bulk); \
      if (triot_width > 16 && (triot_len & 16)) TRIOT_RUN_(name, n, 16) \
      if (triot_width > 8 && (triot_len & 8)) TRIOT_RUN_(name, n, 8) \
      if (triot_rest & 4) TRIOT_RUN_(name, n, 4) \
      if (triot_rest & 2) TRIOT_RUN_(name, n, 2) \
      if (triot_rest & 1) TRIOT_RUN_(name, n, 1) \
    TRIOT_END_ROWS_(n, (void)0, (void)0) \
  } \
  TRIOT_TUNED_ \
  TRIOT_APART_ int name##_dense_(TRIOT_EACH_(n, TRIOT_UNALIASED_PARAMETER_) \
                                 const triot_block *triot_b, const triot_batch_ *triot_batch, \
                                 S *triot_home, void *triot_context) { \
    STATE(S) \
    TRIOT_TYPES_##n##_ operands \
    int triot_stop = 0; \
    const size_t triot_len = triot_b->len; \
    if (!folds && !TRIOT_HAS_SMALL_(n) && triot_len >= 64) \
      triot_stop = name##_rows_(TRIOT_EACH_(n, TRIOT_ROW_) triot_b, triot_batch, 16, triot_state, \
                                triot_context); \
    else switch (triot_len < 8 ? triot_len : TRIOT_HAS_SMALL_(n) ? 8 : 8 + triot_len % 8) { \
      TRIOT_ROWS_OF_(name, n, 2) TRIOT_ROWS_OF_(name, n, 3) TRIOT_ROWS_OF_(name, n, 4) \
      TRIOT_ROWS_OF_(name, n, 5) TRIOT_ROWS_OF_(name, n, 6) TRIOT_ROWS_OF_(name, n, 7) \
      TRIOT_ROWS_OF_(name, n, 8) TRIOT_ROWS_OF_(name, n, 9) TRIOT_ROWS_OF_(name, n, 10) \
      TRIOT_ROWS_OF_(name, n, 11) TRIOT_ROWS_OF_(name, n, 12) TRIOT_ROWS_OF_(name, n, 13) \
      TRIOT_ROWS_OF_(name, n, 14) TRIOT_ROWS_OF_(name, n, 15) \
    } \
    KEEP(triot_home); \
    return triot_stop; \
  } \
  TRIOT_INLINE_ int name##_still_(TRIOT_EACH_(n, TRIOT_ROW_PARAMETER_) \
                                  const triot_block *triot_b, const triot_batch_ *triot_batch, \
                                  S *triot_state, void *triot_context) { \
    TRIOT_TYPES_##n##_ operands \
    const size_t triot_len = triot_b->len, triot_bulk = triot_len & ~TRIOT_CAST_(size_t, 7); \
    TRIOT_BEGIN_ROWS_(n) \
      for (size_t triot_i = 0; triot_i < triot_bulk; ++triot_i) \
        if (name##_at_(TRIOT_EACH_(n, TRIOT_INTO_) triot_state, triot_context)) return 1; \
      for (size_t triot_i = triot_bulk; triot_i < triot_len; ++triot_i) \
        if (name##_at_(TRIOT_EACH_(n, TRIOT_INTO_) triot_state, triot_context)) return 1; \
    TRIOT_END_ROWS_(n, (void)0, (void)0) \
  } \
  TRIOT_TUNED_ \
  TRIOT_APART_ int name##_into_(TRIOT_EACH_(n, TRIOT_UNALIASED_PARAMETER_) \
                                const triot_block *triot_b, const triot_batch_ *triot_batch, \
                                S *triot_home, void *triot_context) { \
    STATE(S) \
    const int triot_stop = name##_still_(TRIOT_EACH_(n, TRIOT_ROW_) triot_b, triot_batch, \
                                         triot_state, triot_context); \
    KEEP(triot_home); \
    return triot_stop; \
  } \
  TRIOT_INLINE_ int name##_spaced_(TRIOT_EACH_(n, TRIOT_ROW_PARAMETER_) \
                                   const triot_block *triot_b, const triot_batch_ *triot_batch, \
                                   S *triot_state, void *triot_context) { \
    TRIOT_EACH_(n, TRIOT_READ_STRIDE_) \
    const size_t triot_len = triot_b->len; \
    TRIOT_BEGIN_ROWS_(n) \
      TRIOT_EACH_(n, TRIOT_START_ROW_) \
      for (size_t triot_left = triot_len;;) { \
        if (name##_at_(TRIOT_EACH_(n, TRIOT_ELEMENT_) triot_state, triot_context)) return 1; \
        if (--triot_left == 0) break; \
        TRIOT_EACH_(n, TRIOT_NEXT_ELEMENT_) \
      } \
    TRIOT_END_ROWS_(n, (void)0, (void)0) \
  } \
  TRIOT_INLINE_ int name##_adjacent_(TRIOT_EACH_(n, TRIOT_ROW_PARAMETER_) \
                                     const triot_block *triot_b, const triot_batch_ *triot_batch, \
                                     S *triot_state, void *triot_context) { \
    TRIOT_TYPES_##n##_ operands \
    const size_t triot_bytes = triot_b->len * sizeof(triot_type_0); \
    TRIOT_BEGIN_ROWS_(n) \
      TRIOT_EACH_(n, TRIOT_START_ROW_) \
      const char *const triot_row_end = triot_at_0 + triot_bytes; \
      do { \
        if (name##_at_(TRIOT_EACH_(n, TRIOT_ELEMENT_) triot_state, triot_context)) return 1; \
        TRIOT_EACH_(n, TRIOT_NEXT_ADJACENT_) \
      } while (triot_at_0 != triot_row_end); \
    TRIOT_END_ROWS_(n, (void)0, (void)0) \
  } \
  TRIOT_APART_ int name##_strided_(const triot_block *triot_b, const triot_batch_ *triot_batch, \
                                   S *triot_home, void *triot_context) { \
    STATE(S) \
    TRIOT_TYPES_##n##_ operands \
    const int triot_stop = \
        !TRIOT_SPECIALISE_ && TRIOT_EACH_(n, TRIOT_IS_DENSE_) 1 \
            ? name##_adjacent_(TRIOT_EACH_(n, TRIOT_FIRST_) triot_b, triot_batch, triot_state, \
                               triot_context) \
            : name##_spaced_(TRIOT_EACH_(n, TRIOT_FIRST_) triot_b, triot_batch, triot_state, \
                             triot_context); \
    KEEP(triot_home); \
    return triot_stop; \
  } \
  TRIOT_INLINE_ int name##_block_(const triot_block *triot_b, const triot_batch_ *triot_batch, \
                                  S *triot_home, void *triot_context) { \
    TRIOT_TYPES_##n##_ operands \
    if (TRIOT_SPECIALISE_ && triot_b->len > 1 && \
        TRIOT_EACH_(n, TRIOT_IS_DENSE_) triot_all_distinct_(triot_b, n)) \
      return name##_dense_(TRIOT_EACH_(n, TRIOT_FIRST_) triot_b, triot_batch, triot_home, \
                           triot_context); \
    if (TRIOT_SPECIALISE_ && n > 1 && triot_batch && \
        TRIOT_EACH_(n, TRIOT_IS_INTO_) triot_all_distinct_(triot_b, n)) \
      return name##_into_(TRIOT_EACH_(n, TRIOT_FIRST_) triot_b, triot_batch, triot_home, \
                          triot_context); \
    return name##_strided_(triot_b, triot_batch, triot_home, triot_context); \
  }

#define TRIOT_NO_STATE_(S) S *const triot_state = triot_home;
#define TRIOT_KEEP_NOTHING_(home) (void)0

#define TRIOT_KERNEL_(name, n, operands, ...) \
  TRIOT_BLOCK_(name, void, triot_no_state, 0, TRIOT_NO_STATE_, TRIOT_KEEP_NOTHING_, n, operands, \
               __VA_ARGS__) \
  TRIOT_APART_ int name(const triot_block *triot_b, void *triot_context) { \
    TRIOT_OPEN_(name, n, operands) \
    return name##_block_(triot_b, triot_batch, NULL, triot_context); \
  }

/* Folds. A state that threads share is never written: they work on a copy, and see if it changes.
 * The reads are volatile so that even its padding has a value. */

#define TRIOT_COPY_STATE_(S) S triot_copy_ = *triot_home; S *const triot_state = &triot_copy_;
#define TRIOT_KEEP_STATE_(home) *home = triot_copy_

/* Assignment may leave a copy's padding undefined, and a memory checker objects to comparing that.
 * In C++ a state need not be plain bytes. */
#ifdef __cplusplus
#define TRIOT_WITH_PADDING_(copy, original)
#else
#define TRIOT_WITH_PADDING_(copy, original) \
  for (size_t triot_i = 0; triot_i < sizeof(copy); ++triot_i) \
    ((volatile unsigned char *)&(copy))[triot_i] = ((const unsigned char *)(original))[triot_i];
#endif

#define TRIOT_FOLD_(name, S, s, n, operands, ...) \
  TRIOT_BLOCK_(name, S, s, 1, TRIOT_COPY_STATE_, TRIOT_KEEP_STATE_, n, operands, __VA_ARGS__) \
  TRIOT_APART_ int name##_shared_(const triot_block *triot_b, triot_batch_ *triot_batch, \
                                  void *triot_context) { \
    S triot_own = *TRIOT_CAST_(S *, triot_context); \
    TRIOT_WITH_PADDING_(triot_own, triot_context) \
    const volatile unsigned char *const triot_now = \
        TRIOT_REINTERPRET_(const volatile unsigned char *, &triot_own); \
    unsigned char triot_before[sizeof(S)]; \
    for (size_t triot_i = 0; triot_i < sizeof(S); ++triot_i) \
      triot_before[triot_i] = triot_now[triot_i]; \
    const int triot_stop = name##_block_(triot_b, triot_batch, &triot_own, triot_context); \
    for (size_t triot_i = 0; triot_i < sizeof(S); ++triot_i) \
      if (triot_before[triot_i] != triot_now[triot_i]) \
        return triot_refuse_(triot_batch, TRIOT_ERROR_SHARED_STATE, -1); \
    return triot_stop; \
  } \
  TRIOT_APART_ int name(const triot_block *triot_b, void *triot_context) { \
    TRIOT_OPEN_(name, n, operands) \
    if (!triot_context) return triot_refuse_(triot_batch, TRIOT_ERROR_NULL_POINTER, -1); \
    if (!triot_batch || !triot_batch->shared) \
      return name##_block_(triot_b, triot_batch, TRIOT_CAST_(S *, triot_context), triot_context); \
    if (triot_batch->writes) return triot_refuse_(triot_batch, TRIOT_ERROR_SHARED_STATE, -1); \
    return name##_shared_(triot_b, triot_batch, triot_context); \
  }

/* Kernels that enumerate. */

/* Moves a tuple from the last row of a plane to the first of the next. */
TRIOT_INLINE_ void triot_carry_(size_t *tuple, size_t rank, const triot_batch_ *batch) {
  tuple[rank] = 0;
  for (size_t depth = 2; depth < rank; ++depth) {
    if (++tuple[rank + 1 - depth] < batch->lens[depth * batch->lens_pitch]) return;
    tuple[rank + 1 - depth] = 0;
  }
}

#define TRIOT_AT_RANK_(name, n, rank) \
  name##_block_(TRIOT_EACH_(n, TRIOT_FIRST_) triot_b, triot_batch, rank, triot_context)

/* The tuple has two spare entries in front, which take the counting at ranks 0 and 1. Low ranks
 * are constants, so that the statement's loops over the tuple unroll. Their unused entries are set,
 * or GCC would warn of a statement that is written for a higher rank. */
#define TRIOT_ENUMERATE_(name, n, operands, ...) \
  TRIOT_INLINE_ int name##_at_(TRIOT_EACH_(n, TRIOT_ELEMENT_PARAMETER_) const size_t *index, \
                               const size_t rank, void *context) { \
    TRIOT_NAMES_##n##_ operands \
    (void)index; \
    (void)rank; \
    (void)context; \
    { __VA_ARGS__; } \
    return 0; \
  } \
  TRIOT_INLINE_ int name##_block_(TRIOT_EACH_(n, TRIOT_ROW_PARAMETER_) \
                                  const triot_block *triot_b, const triot_batch_ *triot_batch, \
                                  size_t triot_rank, void *triot_context) { \
    size_t triot_tuple[2 + TRIOT_MAX_RANK]; \
    triot_tuple[0] = triot_tuple[1] = 0; \
    if (TRIOT_SPECIALISE_ && triot_rank <= 4) \
      for (size_t triot_k = 0; triot_k < TRIOT_MAX_RANK; ++triot_k) triot_tuple[2 + triot_k] = 0; \
    for (size_t triot_k = 0; triot_k < triot_rank; ++triot_k) \
      triot_tuple[2 + triot_k] = triot_b->index[triot_k]; \
    const size_t triot_len = triot_b->len, triot_column = triot_tuple[triot_rank + 1]; \
    TRIOT_EACH_(n, TRIOT_READ_STRIDE_) \
    TRIOT_BEGIN_ROWS_(n) \
      TRIOT_EACH_(n, TRIOT_START_ROW_) \
      for (size_t triot_left = triot_len;; ++triot_tuple[triot_rank + 1]) { \
        if (name##_at_(TRIOT_EACH_(n, TRIOT_ELEMENT_) triot_tuple + 2, triot_rank, triot_context)) \
          return 1; \
        if (--triot_left == 0) break; \
        TRIOT_EACH_(n, TRIOT_NEXT_ELEMENT_) \
      } \
      triot_tuple[triot_rank + 1] = triot_column; \
    TRIOT_END_ROWS_(n, ++triot_tuple[triot_rank], \
                    triot_carry_(triot_tuple, triot_rank, triot_batch)) \
  } \
  TRIOT_APART_ int name(const triot_block *triot_b, void *triot_context) { \
    TRIOT_OPEN_(name, n, operands) \
    if (!triot_b->index || triot_b->rank > TRIOT_MAX_RANK) \
      return triot_refuse_(triot_batch, TRIOT_ERROR_KERNEL_MISMATCH, -1); \
    switch (TRIOT_SPECIALISE_ ? triot_b->rank : 0) { \
      case 1: return TRIOT_AT_RANK_(name, n, 1); \
      case 2: return TRIOT_AT_RANK_(name, n, 2); \
      case 3: return TRIOT_AT_RANK_(name, n, 3); \
      case 4: return TRIOT_AT_RANK_(name, n, 4); \
      default: return TRIOT_AT_RANK_(name, n, triot_b->rank); \
    } \
  }

/* The library's symbol leaves the private fields alone, as older callers have no room for them. */
TRIOT_INLINE_ bool triot_cursor_next_(triot_block *out, triot_cursor *cursor) {
  if (!triot_cursor_next(out, cursor)) return false;
  out->batch_ = NULL;
  out->callee_ = 0;
  return true;
}
#define triot_cursor_next(out, cursor) triot_cursor_next_(out, cursor)

#endif /* TRIOT_KERNELS_H */
