! The constants of triot.h. Fortran ignores case, so the verbs and the reductions have a further
! word in their names, which sets them apart from the procedures.
module triot_m_constants
  use, intrinsic :: iso_c_binding, only: c_int
  implicit none
  private :: c_int

  integer(c_int), parameter :: TRIOT_VERSION_MAJOR = 0
  integer(c_int), parameter :: TRIOT_VERSION_MINOR = 1
  integer(c_int), parameter :: TRIOT_VERSION_PATCH = 1

  integer(c_int), parameter :: TRIOT_MAX_RANK = 32
  integer(c_int), parameter :: TRIOT_MAX_OPERANDS = 8
  integer(c_int), parameter :: TRIOT_ALL_CORES = 2147483647

  integer(c_int), parameter :: TRIOT_OK = 0
  integer(c_int), parameter :: TRIOT_STOPPED = 1
  integer(c_int), parameter :: TRIOT_ERROR_NULL_POINTER = -1
  integer(c_int), parameter :: TRIOT_ERROR_RANK_LIMIT = -2
  integer(c_int), parameter :: TRIOT_ERROR_OPERAND_LIMIT = -3
  integer(c_int), parameter :: TRIOT_ERROR_RANK_MISMATCH = -4
  integer(c_int), parameter :: TRIOT_ERROR_SHAPE_MISMATCH = -5
  integer(c_int), parameter :: TRIOT_ERROR_OPERAND_TOO_SMALL = -6
  integer(c_int), parameter :: TRIOT_ERROR_OUT_OF_BOUNDS = -7
  integer(c_int), parameter :: TRIOT_ERROR_BUFFER_TOO_SMALL = -8
  integer(c_int), parameter :: TRIOT_ERROR_SIZE_OVERFLOW = -9
  integer(c_int), parameter :: TRIOT_ERROR_INVALID_AXIS = -10
  integer(c_int), parameter :: TRIOT_ERROR_INVALID_ARGUMENT = -11
  integer(c_int), parameter :: TRIOT_ERROR_OVERLAP = -12
  integer(c_int), parameter :: TRIOT_ERROR_OVERLAP_UNDECIDED = -13
  integer(c_int), parameter :: TRIOT_ERROR_NEEDS_COPY = -14
  integer(c_int), parameter :: TRIOT_ERROR_EMPTY = -15
  integer(c_int), parameter :: TRIOT_ERROR_UNSUPPORTED_CPU = -16
  integer(c_int), parameter :: TRIOT_ERROR_MISALIGNED = -17
  integer(c_int), parameter :: TRIOT_ERROR_READ_ONLY = -18
  integer(c_int), parameter :: TRIOT_ERROR_UNSUPPORTED_DTYPE = -19
  integer(c_int), parameter :: TRIOT_ERROR_DTYPE_MISMATCH = -20
  integer(c_int), parameter :: TRIOT_ERROR_INVALID_OPTIONS = -21
  integer(c_int), parameter :: TRIOT_ERROR_UNINITIALIZED = -22
  integer(c_int), parameter :: TRIOT_ERROR_UNSUPPORTED_DEVICE = -23
  integer(c_int), parameter :: TRIOT_ERROR_VECTOR_LANES = -24
  integer(c_int), parameter :: TRIOT_ERROR_UNSUPPORTED_VERSION = -25
  integer(c_int), parameter :: TRIOT_ERROR_INTEGER_OVERFLOW = -26
  integer(c_int), parameter :: TRIOT_ERROR_INVALID_LABEL = -27
  integer(c_int), parameter :: TRIOT_ERROR_KERNEL_MISMATCH = -28
  integer(c_int), parameter :: TRIOT_ERROR_SHARED_STATE = -29

  integer(c_int), parameter :: TRIOT_F32 = 1
  integer(c_int), parameter :: TRIOT_F64 = 2
  integer(c_int), parameter :: TRIOT_I8 = 3
  integer(c_int), parameter :: TRIOT_I16 = 4
  integer(c_int), parameter :: TRIOT_I32 = 5
  integer(c_int), parameter :: TRIOT_I64 = 6
  integer(c_int), parameter :: TRIOT_U8 = 7
  integer(c_int), parameter :: TRIOT_U16 = 8
  integer(c_int), parameter :: TRIOT_U32 = 9
  integer(c_int), parameter :: TRIOT_U64 = 10
  integer(c_int), parameter :: TRIOT_COMPLEX_F32 = 11
  integer(c_int), parameter :: TRIOT_COMPLEX_F64 = 12
  integer(c_int), parameter :: TRIOT_OPAQUE_BASE = 256

  integer(c_int), parameter :: TRIOT_DISJOINT = 0
  integer(c_int), parameter :: TRIOT_IDENTICAL = 1
  integer(c_int), parameter :: TRIOT_OVERLAPPING = 2

  integer(c_int), parameter :: TRIOT_VERB_FOR_EACH = 0
  integer(c_int), parameter :: TRIOT_VERB_APPLY = 1
  integer(c_int), parameter :: TRIOT_VERB_MODIFY = 2
  integer(c_int), parameter :: TRIOT_VERB_ENUMERATE_FOR_EACH = 3
  integer(c_int), parameter :: TRIOT_VERB_ENUMERATE_APPLY = 4
  integer(c_int), parameter :: TRIOT_VERB_ENUMERATE_MODIFY = 5

  integer(c_int), parameter :: TRIOT_FULL = 0
  integer(c_int), parameter :: TRIOT_SAME = 1
  integer(c_int), parameter :: TRIOT_VALID = 2

  integer(c_int), parameter :: TRIOT_BORDER_NONE = 0
  integer(c_int), parameter :: TRIOT_BORDER_WRAP = 1
  integer(c_int), parameter :: TRIOT_BORDER_NEAREST = 2
  integer(c_int), parameter :: TRIOT_BORDER_REFLECT = 3
  integer(c_int), parameter :: TRIOT_BORDER_MIRROR = 4

  integer(c_int), parameter :: TRIOT_REDUCE_SUM = 0
  integer(c_int), parameter :: TRIOT_REDUCE_MIN = 1
  integer(c_int), parameter :: TRIOT_REDUCE_MAX = 2

  integer(c_int), parameter :: TRIOT_SUM_PRODUCT = 0
  integer(c_int), parameter :: TRIOT_MAX_PRODUCT = 1
  integer(c_int), parameter :: TRIOT_MAX_PLUS = 2
  integer(c_int), parameter :: TRIOT_MIN_PLUS = 3
  integer(c_int), parameter :: TRIOT_LOG_SUM_EXP = 4
end module
