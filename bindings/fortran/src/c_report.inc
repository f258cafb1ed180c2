integer(c_int), intent(out), optional :: stat
! A character scalar. If it were declared so, gfortran 12 would crash on a caller that passes on an
! optional errmsg of its own.
type(*), intent(inout), target, optional :: errmsg(..)
