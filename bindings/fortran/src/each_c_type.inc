! Includes the file TEMPLATE once for each type of a view that C has too.

#define ELEMENT real(c_float)
#define DTYPE TRIOT_F32
#define VIEW_OF view_of_f32
#define GET get_f32
#define RESTRIDE restride_f32
#define SUFFIX 'f32'
#define FOLD fold_f32
#define ENUMERATE_FOLD enumerate_fold_f32
#define PLAN_FOLD plan_fold_f32
#include "one_type.inc"

#define ELEMENT real(c_double)
#define DTYPE TRIOT_F64
#define VIEW_OF view_of_f64
#define GET get_f64
#define RESTRIDE restride_f64
#define SUFFIX 'f64'
#define FOLD fold_f64
#define ENUMERATE_FOLD enumerate_fold_f64
#define PLAN_FOLD plan_fold_f64
#include "one_type.inc"

#define ELEMENT integer(c_int8_t)
#define DTYPE TRIOT_I8
#define VIEW_OF view_of_i8
#define GET get_i8
#define RESTRIDE restride_i8
#define SUFFIX 'i8'
#define FOLD fold_i8
#define ENUMERATE_FOLD enumerate_fold_i8
#define PLAN_FOLD plan_fold_i8
#include "one_type.inc"

#define ELEMENT integer(c_int16_t)
#define DTYPE TRIOT_I16
#define VIEW_OF view_of_i16
#define GET get_i16
#define RESTRIDE restride_i16
#define SUFFIX 'i16'
#define FOLD fold_i16
#define ENUMERATE_FOLD enumerate_fold_i16
#define PLAN_FOLD plan_fold_i16
#include "one_type.inc"

#define ELEMENT integer(c_int32_t)
#define DTYPE TRIOT_I32
#define VIEW_OF view_of_i32
#define GET get_i32
#define RESTRIDE restride_i32
#define SUFFIX 'i32'
#define FOLD fold_i32
#define ENUMERATE_FOLD enumerate_fold_i32
#define PLAN_FOLD plan_fold_i32
#include "one_type.inc"

#define ELEMENT integer(c_int64_t)
#define DTYPE TRIOT_I64
#define VIEW_OF view_of_i64
#define GET get_i64
#define RESTRIDE restride_i64
#define SUFFIX 'i64'
#define FOLD fold_i64
#define ENUMERATE_FOLD enumerate_fold_i64
#define PLAN_FOLD plan_fold_i64
#include "one_type.inc"

#define ELEMENT complex(c_float_complex)
#define DTYPE TRIOT_COMPLEX_F32
#define VIEW_OF view_of_complex_f32
#define GET get_complex_f32
#define RESTRIDE restride_complex_f32
#define SUFFIX 'complex_f32'
#define FOLD fold_complex_f32
#define ENUMERATE_FOLD enumerate_fold_complex_f32
#define PLAN_FOLD plan_fold_complex_f32
#include "one_type.inc"

#define ELEMENT complex(c_double_complex)
#define DTYPE TRIOT_COMPLEX_F64
#define VIEW_OF view_of_complex_f64
#define GET get_complex_f64
#define RESTRIDE restride_complex_f64
#define SUFFIX 'complex_f64'
#define FOLD fold_complex_f64
#define ENUMERATE_FOLD enumerate_fold_complex_f64
#define PLAN_FOLD plan_fold_complex_f64
#include "one_type.inc"

#define ELEMENT logical(c_bool)
#define DTYPE TRIOT_OPAQUE_BASE + 1
#define VIEW_OF view_of_bool
#define GET get_bool
#define RESTRIDE restride_bool
#define SUFFIX 'bool'
#define FOLD fold_bool
#define ENUMERATE_FOLD enumerate_fold_bool
#define PLAN_FOLD plan_fold_bool
#include "one_type.inc"
