! Includes the file TEMPLATE once for each kind of logical that bind(c) does not allow.

#define ELEMENT logical(2)
#define DTYPE TRIOT_OPAQUE_BASE + 2
#define VIEW_OF view_of_l16
#define GET get_l16
#define RESTRIDE restride_l16
#define FOLD fold_l16
#define ENUMERATE_FOLD enumerate_fold_l16
#define PLAN_FOLD plan_fold_l16
#define SUFFIX 'l16'
#include "one_type.inc"

#define ELEMENT logical(4)
#define DTYPE TRIOT_OPAQUE_BASE + 4
#define VIEW_OF view_of_l32
#define GET get_l32
#define RESTRIDE restride_l32
#define FOLD fold_l32
#define ENUMERATE_FOLD enumerate_fold_l32
#define PLAN_FOLD plan_fold_l32
#define SUFFIX 'l32'
#include "one_type.inc"

#define ELEMENT logical(8)
#define DTYPE TRIOT_OPAQUE_BASE + 8
#define VIEW_OF view_of_l64
#define GET get_l64
#define RESTRIDE restride_l64
#define FOLD fold_l64
#define ENUMERATE_FOLD enumerate_fold_l64
#define PLAN_FOLD plan_fold_l64
#define SUFFIX 'l64'
#include "one_type.inc"
