! The pointer attribute makes the compiler refuse whatever could be a temporary.
type(triot_view) function VIEW_OF(array, stat, errmsg) &
    bind(c, name='triot_f_view_of_' // SUFFIX)
  import
  ELEMENT, pointer, intent(in) :: array(..)
  include 'c_report.inc'
end function
