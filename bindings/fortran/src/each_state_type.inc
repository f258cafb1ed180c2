! Includes the file TEMPLATE once for each intrinsic type, for the folds.
#include "each_c_type.inc"
#include "each_mask_type.inc"

#define ELEMENT character(*)
#define FOLD fold_text
#define ENUMERATE_FOLD enumerate_fold_text
#define PLAN_FOLD plan_fold_text
#include "one_type.inc"

#ifdef __GFC_REAL_10__
#define ELEMENT real(10)
#define FOLD fold_real_10
#define ENUMERATE_FOLD enumerate_fold_real_10
#define PLAN_FOLD plan_fold_real_10
#include "one_type.inc"

#define ELEMENT complex(10)
#define FOLD fold_complex_10
#define ENUMERATE_FOLD enumerate_fold_complex_10
#define PLAN_FOLD plan_fold_complex_10
#include "one_type.inc"
#endif

#ifdef __GFC_REAL_16__
#define ELEMENT real(16)
#define FOLD fold_real_16
#define ENUMERATE_FOLD enumerate_fold_real_16
#define PLAN_FOLD plan_fold_real_16
#include "one_type.inc"

#define ELEMENT complex(16)
#define FOLD fold_complex_16
#define ENUMERATE_FOLD enumerate_fold_complex_16
#define PLAN_FOLD plan_fold_complex_16
#include "one_type.inc"
#endif

#ifdef __GFC_INT_16__
#define ELEMENT integer(16)
#define FOLD fold_i128
#define ENUMERATE_FOLD enumerate_fold_i128
#define PLAN_FOLD plan_fold_i128
#include "one_type.inc"
#endif
