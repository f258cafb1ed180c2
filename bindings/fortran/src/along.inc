procedure(triot_kernel) :: kernel
integer, intent(in) :: written
type(triot_view), intent(in) :: views(:)
class(*), target, optional :: context
type(triot_options), intent(in), optional :: options
include 'report.inc'
