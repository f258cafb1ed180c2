! What Fortran cannot do with a descriptor. For gfortran the shim works on the compiler's own, which
! is faster, says more, and serves the logicals that bind(c) does not allow.
module triot_m_native
  use, intrinsic :: iso_c_binding
  implicit none

  interface
    ! Each sets the strides of a pointer, which are given in bytes.
#define TEMPLATE "restride.inc"
#include "each_c_type.inc"
#include "each_mask_type.inc"

#ifdef TRIOT_GFORTRAN
    ! False for components of a derived type, and for any rank but 1.
    logical(c_bool) module function finds_states(states)
      class(*), intent(in) :: states(..)
    end function
#endif
  end interface
end module
