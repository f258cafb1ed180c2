#ifdef TRIOT_GFORTRAN
module subroutine RESTRIDE(array, strides)
#else
subroutine RESTRIDE(array, strides) bind(c, name='triot_f_restride_' // SUFFIX)
  import
#endif
  ELEMENT, pointer, intent(inout) :: array(:, :)
  integer(c_ptrdiff_t), intent(in) :: strides(2)
end subroutine
