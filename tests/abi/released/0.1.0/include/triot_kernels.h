/* Macros that write a triot_kernel from one statement. triot.h includes this file.
 *
 * Your own compiler inlines the statement into the loops, and vectorises it for the processor
 * that you compile for. Each macro defines a static function, and takes no semicolon after it.
 *
 *   TRIOT_KERNEL_n(name, type, pointer, ..., statement)                         n = 1 to 8
 *   TRIOT_ENUMERATE_KERNEL_n(name, type, pointer, ..., statement)               n = 0 to 8
 *   TRIOT_FOLD_KERNEL_n(name, state type, state, type, pointer, ..., statement) n = 1 to 8
 *
 * There is a type and a pointer's name for each operand. The type must match the view, and should
 * be const unless the verb writes that operand. The statement may be several, and sees:
 *
 *   each pointer    at the current element of its operand
 *   context         as it was passed to the verb
 *   index, rank     the current tuple and its length; with the enumerating macros and verbs only
 *   the state       with the fold macros: a pointer to a copy of *context, which can stay in
 *                   registers, and is written back after each block
 *
 * `return 1;` stops the traversal. The statement must reach an operand that is written only through
 * these pointers, and never by another way, such as the context.
 */

#ifndef TRIOT_KERNELS_H
#define TRIOT_KERNELS_H

#include "triot.h"

#define TRIOT_KERNEL_1(name, T0, a, ...) TRIOT_KERNEL_(name, (1, T0, a), __VA_ARGS__)
#define TRIOT_KERNEL_2(name, T0, a, T1, b, ...) TRIOT_KERNEL_(name, (2, T0, a, T1, b), __VA_ARGS__)
#define TRIOT_KERNEL_3(name, T0, a, T1, b, T2, c, ...) \
  TRIOT_KERNEL_(name, (3, T0, a, T1, b, T2, c), __VA_ARGS__)
#define TRIOT_KERNEL_4(name, T0, a, T1, b, T2, c, T3, d, ...) \
  TRIOT_KERNEL_(name, (4, T0, a, T1, b, T2, c, T3, d), __VA_ARGS__)
#define TRIOT_KERNEL_5(name, T0, a, T1, b, T2, c, T3, d, T4, e, ...) \
  TRIOT_KERNEL_(name, (5, T0, a, T1, b, T2, c, T3, d, T4, e), __VA_ARGS__)
#define TRIOT_KERNEL_6(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, ...) \
  TRIOT_KERNEL_(name, (6, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f), __VA_ARGS__)
#define TRIOT_KERNEL_7(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, ...) \
  TRIOT_KERNEL_(name, (7, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g), __VA_ARGS__)
#define TRIOT_KERNEL_8(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h, ...) \
  TRIOT_KERNEL_(name, (8, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h), __VA_ARGS__)

#define TRIOT_ENUMERATE_KERNEL_0(name, ...) TRIOT_ENUMERATE_(name, (0, none), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_1(name, T0, a, ...) TRIOT_ENUMERATE_(name, (1, T0, a), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_2(name, T0, a, T1, b, ...) \
  TRIOT_ENUMERATE_(name, (2, T0, a, T1, b), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_3(name, T0, a, T1, b, T2, c, ...) \
  TRIOT_ENUMERATE_(name, (3, T0, a, T1, b, T2, c), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_4(name, T0, a, T1, b, T2, c, T3, d, ...) \
  TRIOT_ENUMERATE_(name, (4, T0, a, T1, b, T2, c, T3, d), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_5(name, T0, a, T1, b, T2, c, T3, d, T4, e, ...) \
  TRIOT_ENUMERATE_(name, (5, T0, a, T1, b, T2, c, T3, d, T4, e), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_6(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, ...) \
  TRIOT_ENUMERATE_(name, (6, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_7(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, ...) \
  TRIOT_ENUMERATE_(name, (7, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g), __VA_ARGS__)
#define TRIOT_ENUMERATE_KERNEL_8(name, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h, ...) \
  TRIOT_ENUMERATE_(name, (8, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h), __VA_ARGS__)

#define TRIOT_FOLD_KERNEL_1(name, S, s, T0, a, ...) TRIOT_FOLD_(name, S, s, (1, T0, a), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_2(name, S, s, T0, a, T1, b, ...) \
  TRIOT_FOLD_(name, S, s, (2, T0, a, T1, b), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_3(name, S, s, T0, a, T1, b, T2, c, ...) \
  TRIOT_FOLD_(name, S, s, (3, T0, a, T1, b, T2, c), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_4(name, S, s, T0, a, T1, b, T2, c, T3, d, ...) \
  TRIOT_FOLD_(name, S, s, (4, T0, a, T1, b, T2, c, T3, d), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_5(name, S, s, T0, a, T1, b, T2, c, T3, d, T4, e, ...) \
  TRIOT_FOLD_(name, S, s, (5, T0, a, T1, b, T2, c, T3, d, T4, e), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_6(name, S, s, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, ...) \
  TRIOT_FOLD_(name, S, s, (6, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_7(name, S, s, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, ...) \
  TRIOT_FOLD_(name, S, s, (7, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g), __VA_ARGS__)
#define TRIOT_FOLD_KERNEL_8(name, S, s, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h, ...) \
  TRIOT_FOLD_(name, S, s, (8, T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h), __VA_ARGS__)

/* Names that end in an underscore are private, and may change in any release. */

#if defined(__GNUC__)
#define TRIOT_INLINE_ static inline __attribute__((always_inline))
#else
#define TRIOT_INLINE_ static inline
#endif

#if defined(__GNUC__) || defined(_MSC_VER)
#define TRIOT_RESTRICT_ __restrict
#elif defined(__cplusplus)
#define TRIOT_RESTRICT_
#else
#define TRIOT_RESTRICT_ restrict
#endif

#ifdef __cplusplus
#define TRIOT_CAST_(T, value) static_cast<T>(value)
#else
#define TRIOT_CAST_(T, value) ((T)(value))
#endif

/* A build for size gets one plain loop, without the versions for dense rows and constant ranks. */
#ifdef __OPTIMIZE_SIZE__
#define TRIOT_SPECIALISE_ 0
#else
#define TRIOT_SPECIALISE_ 1
#endif

/* Expands M(number, type, pointer) for each operand of a list (count, type, pointer, ...). */
#define TRIOT_EACH_(M, operands) TRIOT_APPLY_(TRIOT_COUNTED_, (M, TRIOT_OPEN_ operands))
#define TRIOT_OPEN_(...) __VA_ARGS__
#define TRIOT_APPLY_(macro, arguments) macro arguments
#define TRIOT_COUNTED_(M, count, ...) TRIOT_EACH_##count##_(M, 0, __VA_ARGS__)
#define TRIOT_COUNT_(count, ...) count
#define TRIOT_EACH_0_(M, k, none)
#define TRIOT_EACH_1_(M, k, T, p) M(k, T, p)
#define TRIOT_EACH_2_(M, k, T, p, ...) M(k, T, p) TRIOT_EACH_1_(M, k + 1, __VA_ARGS__)
#define TRIOT_EACH_3_(M, k, T, p, ...) M(k, T, p) TRIOT_EACH_2_(M, k + 1, __VA_ARGS__)
#define TRIOT_EACH_4_(M, k, T, p, ...) M(k, T, p) TRIOT_EACH_3_(M, k + 1, __VA_ARGS__)
#define TRIOT_EACH_5_(M, k, T, p, ...) M(k, T, p) TRIOT_EACH_4_(M, k + 1, __VA_ARGS__)
#define TRIOT_EACH_6_(M, k, T, p, ...) M(k, T, p) TRIOT_EACH_5_(M, k + 1, __VA_ARGS__)
#define TRIOT_EACH_7_(M, k, T, p, ...) M(k, T, p) TRIOT_EACH_6_(M, k + 1, __VA_ARGS__)
#define TRIOT_EACH_8_(M, k, T, p, ...) M(k, T, p) TRIOT_EACH_7_(M, k + 1, __VA_ARGS__)

#define TRIOT_PARAMETER_(k, T, p) T *p,
#define TRIOT_UNALIASED_(k, T, p) T *TRIOT_RESTRICT_ p,
#define TRIOT_USE_(k, T, p) (void)p;
#define TRIOT_ADJACENT_(k, T, p) p + triot_i + triot_j,
#define TRIOT_IS_DENSE_(k, T, p) triot_b->stride[k] == TRIOT_CAST_(ptrdiff_t, sizeof(T)) &&
#define TRIOT_CURRENT_(k, T, p) TRIOT_CAST_(T *, TRIOT_CAST_(void *, triot_at_##p)),
#define TRIOT_START_ROW_(k, T, p) char *triot_at_##p = triot_row_##p;
#define TRIOT_NEXT_ELEMENT_(k, T, p) triot_at_##p += triot_step_##p;
#define TRIOT_NEXT_ROW_(k, T, p) triot_row_##p += triot_jump_##p;
#define TRIOT_START_BLOCK_(k, T, p) \
  char *triot_row_##p = TRIOT_CAST_(char *, triot_b->data[k]); \
  const ptrdiff_t triot_step_##p = triot_b->stride[k], triot_jump_##p = triot_b->row_stride[k]; \
  (void)triot_step_##p;

/* Whether no two operands are the same elements. triot has ruled out any other harmful overlap. */
TRIOT_INLINE_ int triot_all_distinct_(const triot_block *block, int count) {
  int distinct = 1;
  for (int k = 1; k < count; ++k)
    for (int earlier = 0; earlier < k; ++earlier)
      distinct &= block->data[k] != block->data[earlier];
  return distinct;
}

/* Runs `row` for each row of the block. Pointers are stepped only to elements that exist. */
#define TRIOT_ROWS_(operands, row) \
  { \
    const size_t triot_len = triot_b->len; \
    size_t triot_rows = triot_b->rows; \
    TRIOT_EACH_(TRIOT_START_BLOCK_, operands) \
    for (;;) { \
      TRIOT_EACH_(TRIOT_START_ROW_, operands) \
      row \
      if (--triot_rows == 0) return 0; \
      TRIOT_EACH_(TRIOT_NEXT_ROW_, operands) \
    } \
  }

#define TRIOT_ELEMENTS_(operands, visit, step) \
  for (size_t triot_left = triot_len;;) { \
    if (visit) return 1; \
    if (--triot_left == 0) break; \
    TRIOT_EACH_(TRIOT_NEXT_ELEMENT_, operands) \
    step; \
  }

/* A run of constant length, which compilers vectorise even at -O2. */
#define TRIOT_RUN_(name, operands, length) \
  { \
    for (size_t triot_j = 0; triot_j < length; ++triot_j) \
      if (name##_at_(TRIOT_EACH_(TRIOT_ADJACENT_, operands) triot_state, triot_context)) \
        return 1; \
    triot_i += length; \
  }

/* Defines name##_block_, which hands each position and a state to the statement. */
#define TRIOT_BLOCK_(name, S, s, operands, ...) \
  TRIOT_INLINE_ int name##_at_(TRIOT_EACH_(TRIOT_PARAMETER_, operands) S *s, void *context) { \
    TRIOT_EACH_(TRIOT_USE_, operands)(void)s; \
    (void)context; \
    { __VA_ARGS__; } \
    return 0; \
  } \
  static inline int name##_dense_(TRIOT_EACH_(TRIOT_UNALIASED_, operands) size_t triot_len, \
                                  S *triot_state, void *triot_context) { \
    size_t triot_i = 0; \
    while (triot_len - triot_i >= 16) TRIOT_RUN_(name, operands, 16) \
    if (triot_len & 8) TRIOT_RUN_(name, operands, 8) \
    if (triot_len & 4) TRIOT_RUN_(name, operands, 4) \
    if (triot_len & 2) TRIOT_RUN_(name, operands, 2) \
    if (triot_len & 1) TRIOT_RUN_(name, operands, 1) \
    return 0; \
  } \
  TRIOT_INLINE_ int name##_block_(const triot_block *triot_b, S *triot_state, \
                                  void *triot_context) { \
    if (TRIOT_SPECIALISE_ && triot_b->len >= 4 && TRIOT_EACH_(TRIOT_IS_DENSE_, operands) \
        triot_all_distinct_(triot_b, TRIOT_COUNT_ operands)) \
      TRIOT_ROWS_(operands, if (name##_dense_(TRIOT_EACH_(TRIOT_CURRENT_, operands) triot_len, \
                                              triot_state, triot_context)) return 1;) \
    TRIOT_ROWS_(operands, TRIOT_ELEMENTS_( \
        operands, name##_at_(TRIOT_EACH_(TRIOT_CURRENT_, operands) triot_state, triot_context), \
        (void)0)) \
  }

#define TRIOT_KERNEL_(name, operands, ...) \
  TRIOT_BLOCK_(name, void, triot_no_state, operands, __VA_ARGS__) \
  static int name(const triot_block *triot_b, void *triot_context) { \
    return name##_block_(triot_b, triot_context, triot_context); \
  }

#define TRIOT_FOLD_(name, S, s, operands, ...) \
  TRIOT_BLOCK_(name, S, s, operands, __VA_ARGS__) \
  static int name(const triot_block *triot_b, void *triot_context) { \
    S triot_state = *TRIOT_CAST_(S *, triot_context); \
    const int triot_stop = name##_block_(triot_b, &triot_state, triot_context); \
    *TRIOT_CAST_(S *, triot_context) = triot_state; \
    return triot_stop; \
  }

/* The tuple has two spare entries in front, which take the counting at ranks 0 and 1. Low ranks
 * are constants, so that the statement's loops over the tuple unroll. Their unused entries are set,
 * or GCC would warn of a statement that is written for a higher rank. A block without a tuple, from
 * a verb that does not enumerate, stops the traversal. */
#define TRIOT_ENUMERATE_(name, operands, ...) \
  TRIOT_INLINE_ int name##_at_(TRIOT_EACH_(TRIOT_PARAMETER_, operands) const size_t *index, \
                               const size_t rank, void *context) { \
    TRIOT_EACH_(TRIOT_USE_, operands)(void)index; \
    (void)rank; \
    (void)context; \
    { __VA_ARGS__; } \
    return 0; \
  } \
  TRIOT_INLINE_ int name##_block_(const triot_block *triot_b, size_t triot_rank, \
                                  void *triot_context) { \
    size_t triot_tuple[2 + TRIOT_MAX_RANK]; \
    triot_tuple[0] = triot_tuple[1] = 0; \
    if (TRIOT_SPECIALISE_ && triot_rank <= 4) \
      for (size_t triot_k = 0; triot_k < TRIOT_MAX_RANK; ++triot_k) triot_tuple[2 + triot_k] = 0; \
    for (size_t triot_k = 0; triot_k < triot_rank; ++triot_k) \
      triot_tuple[2 + triot_k] = triot_b->index[triot_k]; \
    const size_t triot_column = triot_tuple[triot_rank + 1]; \
    TRIOT_ROWS_(operands, TRIOT_ELEMENTS_( \
        operands, \
        name##_at_(TRIOT_EACH_(TRIOT_CURRENT_, operands) triot_tuple + 2, triot_rank, \
                   triot_context), \
        ++triot_tuple[triot_rank + 1]) \
      triot_tuple[triot_rank + 1] = triot_column; \
      ++triot_tuple[triot_rank];) \
  } \
  static int name(const triot_block *triot_b, void *triot_context) { \
    if (!triot_b->index || triot_b->rank > TRIOT_MAX_RANK) return 1; \
    switch (TRIOT_SPECIALISE_ ? triot_b->rank : 0) { \
      case 1: return name##_block_(triot_b, 1, triot_context); \
      case 2: return name##_block_(triot_b, 2, triot_context); \
      case 3: return name##_block_(triot_b, 3, triot_context); \
      case 4: return name##_block_(triot_b, 4, triot_context); \
      default: return name##_block_(triot_b, triot_b->rank, triot_context); \
    } \
  }

#endif /* TRIOT_KERNELS_H */
